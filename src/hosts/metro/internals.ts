// All of Metro's private API that we use. Its configuration offers only a transformer, which runs in workers that have
// no resolver, and whose cache and dev server follow no file but the one that is compiled.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { DiagnosticError, PACKAGE_NAME } from '../../diagnostics/diagnostic';
import { isOlder, tooOld } from '../shared/version';
import { HELPERS, metroFoldersFor } from './find-metro';
import type { MetroConfig, ResolveDependency, TransformFile, TransformOptions } from './types';

interface Bundler {
  transformFile: TransformFile;
}

interface Graph {
  dependencies: ReadonlyMap<string, unknown>;
  /** The very object that `getTransformFn` got for this graph. */
  transformOptions: TransformOptions;
}

interface DeltaBundler {
  _deltaCalculators?: Map<Graph, { _modifiedFiles?: Set<string> }>;
  getDelta(graph: Graph, options: object): Promise<unknown>;
}

/** Metro's src/lib/transformHelpers.js. It calls both functions once for each graph, with the final configuration. */
interface TransformHelpers {
  getResolveDependencyFn(
    bundler: Bundler,
    platform: string | null | undefined,
    options: object,
  ): Promise<ResolveDependency>;
  getTransformFn(
    entryFiles: readonly string[],
    bundler: Bundler,
    deltaBundler: DeltaBundler,
    config: MetroConfig,
    options: TransformOptions,
    resolverOptions: object,
  ): Promise<object>;
}

/** What Metro builds one graph with. */
export interface GraphSettings {
  config: MetroConfig;
  platform: string | undefined;
  /** The same for all the graphs of one server. */
  bundler: object;
  /** Equal for graphs that resolve and compile alike. */
  key: string;
  transformFile: TransformFile;
  resolve: ResolveDependency;
  /** Has a cache of its own, so that an answer for a made-up importer never reaches the build. */
  resolveApart: ResolveDependency;
}

export interface GraphHooks {
  transformFile: TransformFile;
  /** Called before each update: which of the graph's files have to be compiled again, though they were not edited. */
  staleFiles(files: Iterable<string>): Promise<string[]>;
}

const IS_WRAPPED = Symbol.for(`${PACKAGE_NAME}.metro`);
const HOOKS = Symbol('hooks');

const unknownMetro = (): DiagnosticError =>
  new DiagnosticError({
    code: 'unknown-metro',
    message: 'withOnDemand does not know how this version of Metro builds a graph.',
    hint: `Upgrade ${PACKAGE_NAME}, or use it as a Babel plugin instead.`,
  });

type HooksByOptions = WeakMap<TransformOptions, GraphHooks[]>;

function wrapGetDelta(deltaBundler: DeltaBundler & { [HOOKS]?: HooksByOptions }): HooksByOptions {
  if (deltaBundler[HOOKS]) return deltaBundler[HOOKS];
  const hooksByOptions: HooksByOptions = (deltaBundler[HOOKS] = new WeakMap());
  const { getDelta, _deltaCalculators } = deltaBundler;
  if (!_deltaCalculators) throw unknownMetro();
  deltaBundler.getDelta = async (graph, options) => {
    const calculator = deltaBundler._deltaCalculators?.get(graph);
    if (calculator && graph.transformOptions.type !== 'script') {
      const candidates = hooksByOptions.get(graph.transformOptions);
      // To go on would serve old code after an edit to a barrel.
      if (!candidates || !calculator._modifiedFiles) throw unknownMetro();
      for (const hooks of candidates)
        for (const file of await hooks.staleFiles(graph.dependencies.keys())) calculator._modifiedFiles.add(file);
    }
    return getDelta.call(deltaBundler, graph, options);
  };
  return hooksByOptions;
}

/** Metro's methods use private fields, so they have to be called on the bundler itself. */
const withTransformFile = (bundler: Bundler, transformFile: TransformFile): Bundler =>
  new Proxy(bundler, {
    get(target, key): unknown {
      if (key === 'transformFile') return transformFile;
      const value: unknown = Reflect.get(target, key);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });

type HooksFor = (config: MetroConfig) => ((settings: GraphSettings) => GraphHooks) | undefined;

function wrapHelpers(helpers: TransformHelpers & { [IS_WRAPPED]?: true }, version: string, hooksFor: HooksFor): void {
  if (helpers[IS_WRAPPED]) return;
  const { getTransformFn, getResolveDependencyFn } = helpers;
  if (!getTransformFn || !getResolveDependencyFn) throw unknownMetro();
  helpers[IS_WRAPPED] = true;
  helpers.getTransformFn = async (...args) => {
    const [entryFiles, bundler, deltaBundler, config, options, resolverOptions, ...rest] = args;
    const createHooks = hooksFor(config);
    // Polyfills are scripts, which import nothing.
    if (!createHooks || options.type === 'script') return getTransformFn(...args);
    if (isOlder(version, '0.81')) throw tooOld('Metro 0.81', `, and this is ${version}`);
    const { platform } = options;
    const hooks = createHooks({
      config,
      bundler,
      platform: platform ?? undefined,
      key: JSON.stringify([options, resolverOptions]),
      transformFile: (...file) => bundler.transformFile(...file),
      resolve: await getResolveDependencyFn(bundler, platform, resolverOptions),
      resolveApart: await getResolveDependencyFn(bundler, platform, { ...resolverOptions, [PACKAGE_NAME]: true }),
    });
    const splitting = withTransformFile(bundler, hooks.transformFile);
    const hooksByOptions = wrapGetDelta(deltaBundler);
    // A caller may build several graphs with one object of options.
    hooksByOptions.set(options, [...(hooksByOptions.get(options) ?? []), hooks]);
    return getTransformFn(entryFiles, splitting, deltaBundler, config, options, resolverOptions, ...rest);
  };
}

/** Has Metro ask `hooksFor` about each graph that it builds. Tells whether there is a Metro. */
export function hookIntoMetro(projectRoot: string, hooksFor: HooksFor): boolean {
  const folders = metroFoldersFor(projectRoot);
  for (const folder of folders) {
    const load = createRequire(join(folder, 'package.json'));
    if (!existsSync(join(folder, HELPERS))) throw unknownMetro();
    const { version } = load('./package.json') as { version: string };
    wrapHelpers(load(join(folder, HELPERS)) as TransformHelpers, version, hooksFor);
  }
  return folders.size > 0;
}
