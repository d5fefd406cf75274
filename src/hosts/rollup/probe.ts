// @rollup/plugin-commonjs loads every module that is resolved through it. Asking for a barrel would load the whole
// library, and two files that import each other would wait for each other. It does not load an external, so a
// plugin right behind it notes the answer to our question and calls the module external.

import type { PluginContext, ResolvedId } from './context';

interface Probe {
  answer?: ResolvedId | null;
}

export interface InputOptions {
  plugins?: unknown;
}

const probePlugin = {
  name: 'on-demand:probe',
  resolveId(
    this: PluginContext,
    source: string,
    importer: string | undefined,
    options: { custom?: { onDemand?: Probe } },
  ): Promise<ResolvedId | null> | null {
    const probe = options.custom?.onDemand;
    if (!probe) return null;
    return this.resolve(source, importer, { ...options, skipSelf: true }).then((resolved) => {
      if (!resolved) return null;
      // An alias or a resolver asks again with its result, and gets the stand-in of that inner call.
      if (!resolved.external || resolved.id !== probe.answer?.id) probe.answer = resolved;
      return { id: resolved.id, external: true };
    });
  },
};

export const pluginsOf = ({ plugins }: InputOptions): unknown[] => [plugins ?? []].flat();

export function withProbe<Options extends InputOptions>(context: PluginContext, input: Options): Options {
  const plugins = pluginsOf(input);
  if (context.meta.rolldownVersion || plugins.includes(probePlugin)) return input;
  // If its resolver is not there yet, the CommonJS plugin will put it at the front.
  const index = plugins.findIndex((plugin) => (plugin as { name?: string } | null)?.name === 'commonjs--resolver');
  plugins.splice(index + 1, 0, probePlugin);
  return { ...input, plugins };
}

/** Resolves a specifier as the build will, without loading it. */
export async function resolveInBuild(
  context: PluginContext,
  specifier: string,
  importer: string,
): Promise<ResolvedId | null> {
  if (context.meta.rolldownVersion) return context.resolve(specifier, importer);
  const probe: Probe = {};
  const resolved = await context.resolve(specifier, importer, { custom: { onDemand: probe } });
  return probe.answer ?? resolved;
}
