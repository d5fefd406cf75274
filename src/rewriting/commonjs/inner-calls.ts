// A function may be turned into a string and run elsewhere, as in `new Worker(`(${job})()`, { eval: true })`. So a
// `require` call in a function keeps its text, and the file's `require` is replaced by one that knows the request.
import type { Request } from '../../deciding/split';
import type { RequireCall } from './require-calls';

const COMPUTED_REQUIRE = /(?<![\w$.])require\s*\((?!\s*["'] *["']\s*\))/;

/** The specifiers that are required in a function. A block counts as one, which does no harm. */
export function specifiersInFunctions(masked: string, calls: readonly RequireCall[]): Set<string> {
  const specifiers = new Set<string>();
  let [index, depth] = [0, 0];
  for (const { start, specifier } of calls) {
    for (; index < start; index++) depth += Number(masked[index] === '{') - Number(masked[index] === '}');
    const statement = masked.slice(masked.lastIndexOf(';', start) + 1, start);
    if (depth > 0 || /=>|\bfunction\b/.test(statement)) specifiers.add(specifier);
  }
  return specifiers;
}

/** One call that stands for all calls of a specifier. Undefined if `require(name)` might want more of the same module. */
export function mergedCall(masked: string, calls: readonly RequireCall[], specifier: string): Request | undefined {
  if (COMPUTED_REQUIRE.test(masked)) return undefined;
  const same = calls.filter((call) => call.specifier === specifier);
  return {
    specifier,
    exportNames: [...new Set(same.flatMap(({ exportNames }) => exportNames))],
    membersOfDefault: [...new Set(same.flatMap(({ membersOfDefault }) => membersOfDefault))],
    isWhole: same.some(({ isWhole }) => isWhole),
  };
}
