import { types } from 'node:util';

/** JSON for a cache key or a report, with the source text of functions and regular expressions. */
export const asText = (value: unknown): string =>
  JSON.stringify(value, (_key, part: unknown) =>
    typeof part === 'function' || types.isRegExp(part) ? String(part) : part,
  );

/** JSON for another process. Regular expressions survive it, and functions are left out. */
export const serialize = (value: object): string =>
  JSON.stringify(value, (_key, part: unknown) => (types.isRegExp(part) ? { regExp: [part.source, part.flags] } : part));

export const deserialize = <Value>(text: string): Value =>
  JSON.parse(text, (_key, part: { regExp?: [string, string] } | null) =>
    Array.isArray(part?.regExp) ? new RegExp(...part.regExp) : part,
  ) as Value;
