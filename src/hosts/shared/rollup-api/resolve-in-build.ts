// @rollup/plugin-commonjs, which Vite uses up to 7, loads every module that is resolved through it. Asking for a barrel
// would load the whole library, and two files that import each other would wait for each other. It has no option
// against that, so its resolver is made to pass over our questions.

import type { PluginContext, ResolvedId } from './context';

interface ResolveOptions {
  custom?: { onDemand?: boolean };
}

export interface BuildOptions {
  plugins?: {
    name?: string;
    resolveId?: (source: string, importer: string | undefined, options?: ResolveOptions) => unknown;
  }[];
}

/** Call it in `buildStart`. The CommonJS plugin makes a new resolver for each build, so the user's objects are kept. */
export function prepareResolving(context: PluginContext, options: BuildOptions | undefined): void {
  if (context.meta.rolldownVersion) return;
  for (const plugin of options?.plugins ?? []) {
    const { name, resolveId } = plugin;
    if (name !== 'commonjs--resolver' || typeof resolveId !== 'function') continue;
    plugin.resolveId = function (source, importer, given): unknown {
      return given?.custom?.onDemand ? null : resolveId.call(this, source, importer, given);
    };
  }
}

/** Resolves a specifier as the build will, without loading it. */
export function resolveInBuild(
  context: PluginContext,
  specifier: string,
  importer: string,
  isRequire: boolean,
): Promise<ResolvedId | null> {
  if (!context.meta.rolldownVersion) return context.resolve(specifier, importer, { custom: { onDemand: true } });
  return context.resolve(specifier, importer, isRequire ? { kind: 'require-call' } : undefined);
}
