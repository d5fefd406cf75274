import type { ResolverOptions } from '../../resolve/resolver-options';

export type Pattern = [source: string, flags: string];

/** Plain data apart from the user's callbacks, since a worker loader passes it on as JSON. */
export interface LoaderOptions {
  libraries: object;
  /** Of `libraries` as they were given. It differs from theirs if a callback has been lost on the way. */
  fingerprint: string;
  /** Which of the rules this use of the loader applies. */
  applies: 'named' | 'catch-all' | 'all';
  directory: string;
  /** `SelectionPatterns`, with each regular expression as its source and flags. */
  selection: { included?: Pattern[]; excluded: Pattern[]; askedFor: Pattern[] };
  resolverOptions: ResolverOptions;
  followsSymlinks: boolean;
}

export function fingerprintOf(libraries: object): string {
  return JSON.stringify(libraries, (_key, value: unknown) => (typeof value === 'function' ? String(value) : value));
}
