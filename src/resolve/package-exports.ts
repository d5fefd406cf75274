// Node's algorithm for `exports` and `imports`: https://nodejs.org/api/esm.html#resolution-algorithm-specification

type Fields = Readonly<Record<string, unknown>>;

/** Null is a target that the package withholds, and undefined means that no condition matched. */
function targetUnder(target: unknown, conditions: readonly string[]): string | null | undefined {
  if (typeof target === 'string' || target === null) return target;
  const isList = Array.isArray(target);
  for (const [condition, value] of Object.entries(Object(target) as Fields)) {
    if (!isList && condition !== 'default' && !conditions.includes(condition)) continue;
    // webpack rejects a list in a list.
    const found = isList && Array.isArray(value) ? null : targetUnder(value, conditions);
    // In a list, Node passes over a null and webpack stops at it.
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The keys with a `*`, split there, the most specific first. */
const patternsOf = (map: Fields): string[][] =>
  Object.keys(map)
    .filter((key) => key.includes('*'))
    .sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length)
    .map((key) => key.split('*'));

/** Looks up a key such as `./button` or `#utils`. */
export function lookUpSubpath(field: unknown, key: string, conditions: readonly string[]): string | undefined {
  const map = Object(field) as Fields;
  if (key.endsWith('/')) return undefined;
  if (key in map) return targetUnder(map[key], conditions) ?? undefined;
  // webpack still reads a folder's key such as "./lib/", and Node no longer does.
  if (Object.keys(map).some((folder) => folder.endsWith('/') && key.startsWith(folder) && !(`${folder}*` in map)))
    return undefined;
  for (const [before = '', after = ''] of patternsOf(map)) {
    if (!key.startsWith(before) || !key.endsWith(after) || key.length <= before.length + after.length) continue;
    const matched = key.slice(before.length, key.length - after.length);
    return targetUnder(map[`${before}*${after}`], conditions)?.split('*').join(matched);
  }
  return undefined;
}

/** `exports` may be the entry's target alone, without the key `.`. */
export function subpathsOf(exports: unknown): Fields {
  for (const key in typeof exports === 'object' ? exports : {}) if (key.startsWith('.')) return exports as Fields;
  return { '.': exports };
}

/** Every path that a target names, under any condition. */
export function targetsIn(target: unknown): string[] {
  if (typeof target === 'string') return [target];
  return typeof target === 'object' && target !== null ? Object.values(target).flatMap(targetsIn) : [];
}

/** The conditions that lead to a path, for each place where a target names it. */
export function conditionsLeadingTo(target: unknown, path: string): string[][] {
  if (typeof target !== 'object' || target === null) return target === path ? [[]] : [];
  return Object.entries(target).flatMap(([key, value]) => {
    const isCondition = !Array.isArray(target) && key !== 'default' && !key.startsWith('.');
    return conditionsLeadingTo(value, path).map((inner) => (isCondition ? [key, ...inner] : inner));
  });
}
