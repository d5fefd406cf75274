import { types } from 'node:util';
import { isRecord, isString } from '../../options/schema';

const ANSWER_MILLISECONDS = 1000;

/** A function in `externals` answers through a callback or a promise. webpack 4 passes it three arguments. */
function askExternals(decide: (...args: unknown[]) => unknown, request: string): Promise<boolean> {
  const context = process.cwd();
  return new Promise<unknown>((answer) => {
    const callback = (_error: unknown, result: unknown): void => answer(result);
    const returned =
      decide.length === 3
        ? decide(context, request, callback)
        : decide({ context, request, contextInfo: { issuer: '' }, dependencyType: 'esm' }, callback);
    if (types.isPromise(returned)) answer(returned);
    // A function that never answers would otherwise end the process without a word.
    else setTimeout(answer, ANSWER_MILLISECONDS);
  }).then(Boolean, () => false);
}

export async function isExternal(externals: unknown, request: string): Promise<boolean> {
  if (Array.isArray(externals))
    return (await Promise.all(externals.map((item) => isExternal(item, request)))).includes(true);
  if (types.isRegExp(externals)) return request.search(externals) >= 0;
  if (typeof externals === 'function') return askExternals(externals as (...args: unknown[]) => unknown, request);
  return isRecord(externals) ? Boolean(externals[request]) : externals === request;
}

export function sharedNames({ plugins }: Record<string, unknown>): string[] {
  return [plugins ?? []].flat().flatMap((plugin: unknown) => {
    if (!isRecord(plugin) || !/Federation/.test(plugin.constructor?.name ?? '')) return [];
    const options = plugin._options ?? plugin.options;
    const shared: unknown[] = isRecord(options) ? [options.shared].flat() : [];
    return shared.flatMap((item) => (isString(item) ? [item] : isRecord(item) ? Object.keys(item) : []));
  });
}

export const isRollupExternal = async (external: unknown, specifier: string): Promise<boolean> =>
  typeof external === 'function' ? Boolean(external(specifier, undefined, false)) : isExternal(external, specifier);

/** Reads an object of aliases, webpack's list of `{ name, alias }`, or Vite's of `{ find, replacement }`. */
export function aliasesOf(aliases: unknown): [name: unknown, target: unknown][] {
  if (!Array.isArray(aliases)) return Object.entries(isRecord(aliases) ? aliases : {});
  return aliases
    .filter(isRecord)
    .map(({ find, replacement, name, alias, onlyModule }) =>
      find ? [find, replacement] : [onlyModule ? `${String(name)}$` : name, alias],
    );
}
