import type { Diagnostic } from '../diagnostics/diagnostic';
import type { LibraryReport } from '../diagnostics/report';
import { firstOfEach, groupBy } from './lists';
import { byPosition, type Location } from './location';

export type Finding = Omit<Diagnostic, 'position'>;

export interface LibrarySummary {
  libraryName: string;
  /** The names of the exports that were split, and the number of files in which any was. */
  split: string[];
  splitFiles: number;
  entryUses: (Location & Finding)[];
  /** `to` is null where the export stays on the entry. Each is listed at its first use. */
  corrected: (Location & { name: string; from: string; to: string | null })[];
  skippedStyles: (Location & { name: string; path: string })[];
}

/** What one file does with one specifier. */
export interface FileLibrary extends LibraryReport {
  file: string;
}

export const entryUsesOf = ({ file, entryUses }: FileLibrary): (Location & Finding)[] =>
  entryUses.map(({ position, ...finding }) => ({ file, ...position, ...finding })).sort(byPosition);

/**
 * The reason to show for a file. "Loaded anyway" only follows from another one, and no edit helps while the file
 * takes a name that the barrel defines.
 */
export const mainCauseOf = ({ entryUses }: { entryUses: readonly Finding[] }): Finding | undefined =>
  entryUses.find(({ code }) => code === 'defined-in-entry') ??
  entryUses.find(({ code }) => code !== 'beside-barrel' && code !== 'second-copy') ??
  entryUses[0];

/** A file that mocks a library has to keep its entry, so nothing is wrong with it. */
export const isLoadedWhole = ({ entryUses }: LibrarySummary): boolean =>
  entryUses.some(({ code }) => code !== 'mocked');

function summarise(libraryName: string, reports: readonly FileLibrary[]): LibrarySummary {
  const used = reports.flatMap(({ file, exports }) =>
    exports.map((report) => ({ ...report, location: { file, ...report.position } })),
  );
  const split = used.filter(({ module, origin }) => module && origin !== 'whole');
  const corrected = used.flatMap(({ location, name, wrongPath, module }) =>
    wrongPath ? [{ ...location, name, from: wrongPath, to: module?.path ?? null }] : [],
  );
  const skippedStyles = used.flatMap(({ location, name, skippedStyles }) =>
    skippedStyles.map((path) => ({ ...location, name, path })),
  );
  return {
    libraryName,
    split: [...new Set(split.map(({ name }) => name))].sort(),
    splitFiles: new Set(split.map(({ location }) => location.file)).size,
    entryUses: reports.flatMap(entryUsesOf),
    corrected: firstOfEach(corrected, ({ from, to }) => `${from}\0${to}`),
    skippedStyles: firstOfEach(skippedStyles, ({ path }) => path),
  };
}

export const summariseLibraries = (reports: readonly FileLibrary[]): LibrarySummary[] =>
  [...groupBy(reports, ({ libraryName }) => libraryName)].map(([name, group]) => summarise(name, group));
