import { basename, dirname, isAbsolute, normalize } from 'node:path';
import { entryUnder } from '../targets/context';
import type { ResolverOptions } from '../targets/host';

/** The first of the profiles that leads to the entry that the host itself resolved. */
export function resolverOptionsLeadingTo(
  entry: string | undefined,
  candidates: readonly [ResolverOptions, ...ResolverOptions[]],
  libraryName: string,
  filename: string,
): ResolverOptions {
  const [first] = candidates;
  if (entry === undefined || !isAbsolute(entry)) return first;
  const file = normalize(entry.replace(/\?.*$/, ''));
  const match = candidates.find((resolverOptions) => entryUnder(resolverOptions, libraryName, filename) === file);
  if (match) return match;
  // A plugin or tsconfig.json led the host elsewhere. Starting from its entry rules out a second copy.
  const isOwnFolder =
    basename(file).startsWith('index.') &&
    !file.includes('node_modules') &&
    entryUnder(first, libraryName, filename) === undefined;
  return {
    ...first,
    aliases: { [`${libraryName}$`]: file, ...(isOwnFolder && { [libraryName]: dirname(file) }), ...first.aliases },
  };
}

/** Asks once for each library and folder. */
export function oncePerFolder<Answer>(): (libraryName: string, filename: string, ask: () => Answer) => Answer {
  const answers = new Map<string, Answer>();
  return (libraryName, filename, ask) => {
    const key = `${libraryName}\0${dirname(filename)}`;
    const answer = answers.get(key) ?? ask();
    answers.set(key, answer);
    return answer;
  };
}

/** The aliases that replace one text by another. */
export function textAliases(entries: readonly (readonly [unknown, unknown])[]): Record<string, string> {
  return Object.fromEntries(
    entries.filter((entry): entry is [string, string] => entry.every((part) => typeof part === 'string')),
  );
}
