// No ES module is edited, so stack positions, source maps and coverage hold. The import resolves to the module that
// has the names, or to a few lines that re-export them.
import { pathToFileURL } from 'node:url';
import type { Split, SplitExport } from '../../../deciding/split';
import { TEXT } from '../../../files/facts';
import { keyText, UNWRAPPED } from '../../../rewriting/uses/expression-text';
import { resolveRequire } from '../resolve-in-node';
import type { Decisions } from './decisions';
import { nodeModule, type NextResolve, type ResolveContext, type Resolved } from './internals';
import type { OwnFiles } from './own-files';

interface Import {
  specifier: string;
  importer: string;
  context: ResolveContext;
  /** What the import means without us. */
  resolved: Resolved;
  next: NextResolve;
}

const urlOf = (file: string): string => pathToFileURL(file).href;

function reExports({ exports }: Split, urls: ReadonlyMap<string, string>): string {
  const from = (path: string): string => JSON.stringify(urls.get(path));
  const statements = exports.map(({ exportName, path, imported, unwrap }, index) => {
    const clause = imported === '*' ? `* as m${index}` : `{ ${keyText(imported)} as m${index} }`;
    const value = unwrap ? `const v${index} = ${UNWRAPPED[unwrap](`m${index}`)};` : '';
    return `import ${clause} from ${from(path)}; ${value} export { ${unwrap ? 'v' : 'm'}${index} as ${keyText(exportName)} };`;
  });
  return [...[...urls.keys()].map((path) => `import ${from(path)};`), ...statements].join('\n');
}

/** The URLs of a split's paths, if Node and the other hooks resolve every step as our resolver did. */
function urlsOf(split: Split, { importer, context, resolved, next }: Import): Map<string, string> | undefined {
  const resolve = (specifier: string, from: string): string =>
    next(specifier, { ...context, parentURL: urlOf(from) }).url;
  const followed = split.exports.flatMap((one) => one.followed);
  if (resolved.url !== urlOf(split.barrel ?? '')) return undefined;
  try {
    const urls = new Map(split.paths.map((path) => [path, resolve(path, importer)]));
    const isAsRead = split.exports.every(({ path, file }) => !file || urls.get(path) === urlOf(file));
    // A barrel that is CommonJS has its imports resolved by `require`, which adds extensions.
    const isFollowed = ({ specifier, importer: barrel, file }: (typeof followed)[number]): boolean => {
      try {
        return resolve(specifier, barrel) === urlOf(file);
      } catch {
        return resolveRequire(specifier, barrel) === file;
      }
    };
    return isAsRead && followed.every(isFollowed) ? urls : undefined;
  } catch {
    return undefined;
  }
}

/** What an `import` resolves to in its barrel's place, if the barrel may be skipped. */
export function resolveImport(decisions: Decisions, ownFiles: OwnFiles, given: Import): Resolved | undefined {
  const { specifier, importer, context } = given;
  const split = decisions.splitFor('import', specifier, importer, () => TEXT.read(importer, ''));
  // A CommonJS barrel that has loaded may have had a member replaced.
  const hasLoaded = ({ followed }: SplitExport): boolean =>
    followed.some((step) => nodeModule._cache[step.importer]?.loaded);
  if (split?.skipsCommonJs && (ownFiles.mayPatchCommonJs || split.exports.some(hasLoaded))) return undefined;
  const urls = split && urlsOf(split, given);
  if (!split || !urls) return undefined;
  const [only, second] = urls.values();
  const hasSameNames = split.exports.every(({ exportName, imported, unwrap }) => exportName === imported && !unwrap);
  if (only && !second && hasSameNames) return given.next(only, context);
  // Each importer has its own, so that a cycle is entered where it would be by imports in the importer itself.
  const code = `${reExports(split, urls)}\n// ${context.parentURL}`;
  return { url: `data:text/javascript,${encodeURIComponent(code)}`, shortCircuit: true };
}
