import { bundlerResolverOptions } from '../../../resolve/resolver-options';
import type { Loading } from './loading';

type Resolutions = Loading['resolutions'];

export interface RolldownResolve {
  conditionNames?: string[];
  mainFields?: string[];
  extensions?: string[];
  symlinks?: boolean;
}

/** In Rollup, resolution is up to plugins whose settings cannot be read. These are the usual ones. */
export const ROLLUP_RESOLUTIONS: Resolutions = [
  bundlerResolverOptions('neutral'),
  bundlerResolverOptions('browser'),
  bundlerResolverOptions('node'),
  { ...bundlerResolverOptions('neutral'), mainFields: ['main'] },
];

const MAIN_FIELDS: Record<string, string[]> = { browser: ['browser', 'module', 'main'], node: ['main', 'module'] };

export function rolldownResolutions(platform = 'browser', resolve: RolldownResolve = {}): Resolutions {
  const options = {
    conditions: ['import', ...(resolve.conditionNames ?? (platform === 'neutral' ? [] : [platform]))],
    mainFields: resolve.mainFields ?? MAIN_FIELDS[platform] ?? [],
    aliasFields: platform === 'browser' ? ['browser'] : [],
    extensions: resolve.extensions ?? ['.tsx', '.ts', '.jsx', '.js', '.json'],
  };
  return [options];
}
