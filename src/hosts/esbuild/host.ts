import { bundlerResolverOptions, NODE_COMMONJS, NODE_ESM, type Host } from '../../targets/host';

/** The options of a build that decide how a library is loaded. */
export interface ResolutionOptions {
  alias?: Record<string, string>;
  bundle?: boolean;
  conditions?: string[];
  external?: string[];
  format?: string;
  mainFields?: string[];
  packages?: string;
  platform?: 'browser' | 'node' | 'neutral';
}

export function hostFromOptions(options: ResolutionOptions, libraryName: string): Host {
  const { platform = 'browser', conditions, bundle, format = bundle && platform === 'node' ? 'cjs' : 'esm' } = options;
  const isExternal = !bundle || options.packages === 'external' || options.external?.includes(libraryName);
  if (isExternal && platform === 'node')
    return format === 'esm'
      ? { resolverOptions: NODE_ESM, emitsEsm: true }
      : { resolverOptions: NODE_COMMONJS, emitsEsm: false, copiesNamespaces: true };
  const usual = bundlerResolverOptions(platform);
  const resolverOptions = {
    ...usual,
    // esbuild drops "module" as soon as any condition is configured.
    conditions: conditions
      ? [...usual.conditions.filter((name) => name !== 'module'), ...conditions]
      : usual.conditions,
    mainFields: options.mainFields ?? { browser: usual.mainFields, node: ['main', 'module'], neutral: [] }[platform],
    aliases: options.alias,
  };
  return { resolverOptions, emitsEsm: true };
}
