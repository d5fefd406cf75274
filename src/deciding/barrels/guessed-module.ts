// A convention guesses an export's module from its name. These functions hold the guess against the entry.
import { escapeRegExp } from '../../options/escape-regexp';
import { ifReadable } from '../../project/records';
import { isScript } from '../../resolve/extensions';
import type { Library } from '../library/library';
import { isNamedAfter } from '../library/specifier';
import { isLargeBundle } from './entry';
import { traceExport, type Provider } from './trace';

/** A larger entry is a bundle or a generated list, and reading it would cost more than the rest of the check. */
const MAX_ENTRY_BYTES = 256 * 1024;

/** A bundle's exports cannot be read, but a name that its text lacks is surely none of them. */
const mentions = ({ files }: Library, file: string, name: string): boolean =>
  new RegExp(`(?<![\\w$])${escapeRegExp(name)}(?![\\w$])`).test(files.readText(file));

/** A file's path within its build, so that `es/button/index.js` and `lib/button/index.js` compare equal. */
export const withinBuild = (library: Library, file: string): string | undefined =>
  library
    .subpathOf(file)
    ?.replace(/^[^/]+\//, '')
    .replace(/\.\w+$/, '');

/** The providers of an export, or none if they cannot be told. */
export function providersOf({ graph }: Library, file: string, exportName: string): readonly Provider[] {
  const trace = ifReadable(() =>
    isScript(file) && !isLargeBundle(graph, file) ? traceExport(graph, file, exportName) : undefined,
  );
  return typeof trace === 'object' ? trace : [];
}

/** Whether the entry's export is surely not what `file` exports as `imported`: `Theme` beside a module for `theme`. */
export function holdsAnotherExport(
  library: Library,
  entry: string,
  exportName: string,
  { file, imported }: { file: string; imported: string },
): boolean {
  if (!isScript(entry) || library.files.sizeOf(entry) > MAX_ENTRY_BYTES) return false;
  const importsNamesake = ifReadable(() => library.graph.records.importsOf(entry))?.some(({ source }) =>
    isNamedAfter(source, exportName),
  );
  if (importsNamesake && mentions(library, entry, exportName)) return false;

  const pathsOf = (module: string, name: string): string[] =>
    providersOf(library, module, name).flatMap((provider) => withinBuild(library, provider.file) ?? []);
  const fromEntry = pathsOf(entry, exportName).slice(1);
  const guessed = withinBuild(library, file) ?? '';
  if (!fromEntry.length || fromEntry.includes(guessed)) return false;
  const fromGuess = pathsOf(file, imported);
  if (!fromGuess.length || fromGuess.some((path) => fromEntry.includes(path))) return false;

  // A module elsewhere under the same name is a variant that the user chose, unless it is another export's.
  const isVariant = fromEntry.some((path) => path.split('/').some((segment) => isNamedAfter(segment, exportName)));
  const otherCase = exportName.replace(/^./, (first) =>
    /[a-z]/.test(first) ? first.toUpperCase() : first.toLowerCase(),
  );
  return !isVariant || pathsOf(entry, otherCase).includes(guessed);
}

/** The one module of the library that a bundled entry loads under the export's name, as `lib/transitions/fade` for Fade. */
export function namesakeImportedBy(library: Library, entry: string, exportName: string): string | undefined {
  const sources = (isScript(entry) && ifReadable(() => library.graph.records.importsOf(entry))) || [];
  const namesakes = sources.filter(({ source }) => library.contains(source) && isNamedAfter(source, exportName));
  const [first, second] = new Set(namesakes.map(({ source }) => source));
  return second === undefined && mentions(library, entry, exportName) ? first : undefined;
}
