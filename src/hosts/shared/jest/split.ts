import type { Split } from '../../../deciding/split';

/** What a decision in Jest's cache was read from, so that the running test can tell whether it still holds. */
export interface Basis {
  cacheDirectory: string;
  token: string;
  isOutsideCacheKey: boolean;
  /** Of the skipped barrels and their manifests, by path. */
  hashes: Record<string, string>;
}

/** `basis` is set for the decisions that sit in Jest's cache. */
export type CachedSplit = Split & { basis?: Basis };

/** What the Babel plugin writes into a compiled file about the `require` calls that it has added. */
export interface SplitCalls {
  rootDir: string;
  splits: CachedSplit[];
  /** `split` is an index of `splits`, and `exports` holds indexes of that split's exports. */
  calls: { split: number; path: string; exports: number[]; hasInterop: boolean }[];
}
