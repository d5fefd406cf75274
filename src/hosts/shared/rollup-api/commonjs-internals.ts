// All that we use of @rollup/plugin-commonjs (and of Vite up to 7, which has it built in) beyond its options.
// It loads every module that is resolved through it, so asking for a barrel would load the whole library, and two files
// that import each other would wait for each other. Its resolver is therefore made to pass over our questions.

import type { PluginContext, ResolvedId } from './context';

export interface BuildOptions {
  plugins?: {
    name?: string;
    version?: string;
    resolveId?: (
      source: string,
      importer: string | undefined,
      options?: { custom?: { onDemand?: boolean } },
    ) => unknown;
  }[];
}

export type Resolve = (specifier: string, importer: string, isRequire: boolean) => Promise<ResolvedId | null>;

/**
 * Call it in `buildStart`. Gives a way to resolve as the build will, without loading, through the context of any hook.
 * The CommonJS plugin makes a new resolver for each build, so the user's objects are not changed.
 */
export function prepareResolving({ plugins = [] }: BuildOptions = {}): (context: PluginContext) => Resolve {
  const resolvers = plugins.filter(
    ({ name, resolveId }) => name === 'commonjs--resolver' && typeof resolveId === 'function',
  );
  for (const plugin of resolvers) {
    const { resolveId } = plugin;
    plugin.resolveId = function (source, importer, options): unknown {
      return options?.custom?.onDemand ? null : resolveId?.call(this, source, importer, options);
    };
  }
  // The versions that load as they resolve also give their number.
  const isUnknown = !resolvers.length && plugins.some(({ name, version }) => name === 'commonjs' && version);
  return (context) => async (specifier, importer, isRequire) => {
    if (context.meta.rolldownVersion)
      return context.resolve(specifier, importer, isRequire ? { kind: 'require-call' } : undefined);
    if (isUnknown) throw new Error("The CommonJS plugin's resolver was not found.");
    return context.resolve(specifier, importer, { custom: { onDemand: true } });
  };
}
