export interface LoadResult {
  contents?: string | Uint8Array;
  loader?: string;
  errors?: object[];
  warnings?: object[];
  watchFiles?: string[];
}

type OnLoad = (file: { path: string }) => LoadResult | null | undefined | Promise<LoadResult | null | undefined>;
type Revise = (path: string, result: LoadResult) => Promise<LoadResult>;

interface Build {
  initialOptions: object;
  onLoad(options: object, callback: OnLoad): void;
}

export interface Neighbour {
  setup(build: Build): unknown;
}

const wrapped = new WeakSet<Neighbour>();
/** By the options of a build, since builds may share a plugin. */
const revisers = new WeakMap<object, Revise[]>();

/** esbuild has no hook for what another plugin has loaded, so the plugins that are yet to be set up get theirs wrapped. */
export function reviseLoadsOf(neighbours: readonly Neighbour[], initialOptions: object, revise: Revise): void {
  revisers.set(initialOptions, [...(revisers.get(initialOptions) ?? []), revise]);
  for (const neighbour of neighbours.filter((candidate) => !wrapped.has(candidate))) {
    wrapped.add(neighbour);
    const { setup } = neighbour;
    // A frozen plugin stays as it is.
    Reflect.set(neighbour, 'setup', (build: Build): unknown => {
      const onLoad: Build['onLoad'] = (options, callback) =>
        build.onLoad(options, async (file) => {
          let result = await callback(file);
          for (const each of revisers.get(build.initialOptions) ?? []) result &&= await each(file.path, result);
          return result;
        });
      return setup({ ...build, onLoad });
    });
  }
}
