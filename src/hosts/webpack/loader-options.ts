import type { ResolverOptions } from '../../targets/host';

/** Plain data apart from the user's callbacks, since a worker loader passes it on as JSON. */
export interface LoaderOptions {
  libraries: object;
  /** Of `libraries` as they were given. It differs from theirs if a callback has been lost on the way. */
  fingerprint: string;
  directory: string;
  resolverOptions: ResolverOptions;
}

export function fingerprintOf(libraries: object): string {
  return JSON.stringify(libraries, (_key, value: unknown) => (typeof value === 'function' ? String(value) : value));
}
