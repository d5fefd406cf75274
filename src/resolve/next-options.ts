import { bundlerResolverOptions, type ResolverOptions } from './resolver-options';

/** Next does not say whether a server's file is for the Pages Router, a server component or the edge runtime. */
export const nextServerAlternatives = (options: ResolverOptions): ResolverOptions[] => [
  { ...options, mainFields: ['main', 'module'] },
  { ...options, conditions: [...options.conditions, 'react-server'] },
  bundlerResolverOptions('browser', ['import', 'edge-light', 'worker']),
];
