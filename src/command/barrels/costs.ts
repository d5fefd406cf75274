import type { LibraryReport } from '../../diagnostics/report';
import { isInstalled } from '../../files/paths';
import { entryUsesOf, groupBy, type FileLibrary, type Finding, type Location } from '../libraries';
import type { ProjectFiles } from '../project-files';
import { shortPath } from '../source-files';
import type { Progress } from '../terminal';
import { countReachable } from './reachable';

/** What one file takes from one barrel. The location is that of its first import of it. */
export interface BarrelImport extends Location {
  specifier: string;
  names: string[];
  modulesNeeded: number;
  skipped: boolean;
  /** Why the file still loads the barrel. */
  entryUses: (Location & Finding)[];
}

export interface BarrelSummary {
  file: string;
  /** It lies in an installed package. */
  installed: boolean;
  /** The modules that importing it loads without the plugin, itself included. */
  modulesLoaded: number;
  /** The modules that all its imports together need. */
  modulesNeeded: number;
  /** No file loads it any more. */
  skipped: boolean;
  imports: BarrelImport[];
}

/** What the plugin recorded of one specifier in the file with this real path. */
export interface SpecifierUse {
  importer: string;
  library: FileLibrary;
  /** Only the catch-all reaches the specifier. */
  isCatchAll: boolean;
}

/** Some use takes the barrel as a whole, such as a namespace that is passed on, so no list of names covers it. */
const isUsedWhole = ({ exports, entryUses }: LibraryReport): boolean =>
  entryUses.length > exports.filter(({ module }) => !module).length;

/** The files that the names come from, whether or not the plugin may go straight to them. */
function filesNeeded({ importer, library }: SpecifierUse, files: ProjectFiles): string[] {
  const resolve = (specifier: string): string[] => [files.resolve(specifier, importer) ?? []].flat();
  const barrel = library.barrel ? [library.barrel] : resolve(library.libraryName);
  const needed = library.exports.flatMap(({ module, moduleFile, carried }) => [
    ...(moduleFile ? [moduleFile] : module ? resolve(module.path) : barrel),
    ...carried.flatMap(resolve),
  ]);
  return isUsedWhole(library) || !needed.length ? [...needed, ...barrel] : needed;
}

/** A barrel that passes on all of another is no importer to mend: it is skipped along with that one. */
const isListed = ({ importer, library, isCatchAll }: SpecifierUse, files: ProjectFiles): boolean =>
  isCatchAll &&
  (library.exports.length > 0 ||
    library.entryUses.some(({ code }) => code !== 'export-all' || !files.isBarrel(importer)));

function describeImport({ importer, library }: SpecifierUse, modulesNeeded: number, files: ProjectFiles): BarrelImport {
  const { file, libraryName: specifier, exports, entryUses } = library;
  const { line, column } = files.statementOf(importer, specifier) ?? (exports[0] ?? entryUses[0])?.position ?? {};
  return {
    file,
    line,
    column,
    specifier,
    names: [...new Set(exports.map(({ name }) => name))],
    modulesNeeded,
    skipped: !entryUses.length && exports.every(({ module }) => module),
    entryUses: entryUsesOf(library),
  };
}

/** The barrels that the catch-all reaches. First come those whose imports load the most modules that they do not need. */
export function summariseBarrels(
  uses: readonly SpecifierUse[],
  files: ProjectFiles,
  progress: Progress,
): BarrelSummary[] {
  const needed = new Map(uses.map((use) => [use, filesNeeded(use, files)]));
  const byImporter = groupBy(uses, ({ importer }) => importer);
  const listed = uses.filter((use) => isListed(use, files));
  const byBarrel = [...groupBy(listed, ({ library }) => library.barrel ?? '')];

  const asWritten = (path: string): string[] => (progress.advance(), files.loadedBy(path).map(({ file }) => file));
  // A module that is needed may import barrels too, and needs only a part of each.
  const onceSplit = (path: string): string[] => {
    const bySpecifier = new Map(byImporter.get(path)?.map((use) => [use.library.libraryName, needed.get(use)]));
    return files.loadedBy(path).flatMap(({ source, file }) => bySpecifier.get(source) ?? file);
  };
  const loaded = countReachable(
    byBarrel.map(([barrel]) => [barrel]),
    asWritten,
  );
  const neededBy = (use: SpecifierUse): string[] => needed.get(use) ?? [];
  const counts = countReachable(
    byBarrel.flatMap(([, group]) => [group.flatMap(neededBy), ...group.map(neededBy)]),
    onceSplit,
  );

  let next = 0;
  const ranked = byBarrel.map(([barrel, group], index) => {
    const modulesLoaded = loaded[index] ?? 0;
    const modulesNeeded = counts[next++] ?? 0;
    let cost = 0;
    const imports = group.map((use) => {
      const count = counts[next++] ?? 0;
      // How little a use of the whole barrel could do with is not known, so all of it counts.
      cost += isUsedWhole(use.library) ? modulesLoaded : modulesLoaded - count;
      return describeImport(use, count, files);
    });
    const skipped = imports.every((one) => one.skipped);
    const file = shortPath(barrel);
    return { cost, summary: { file, installed: isInstalled(barrel), modulesLoaded, modulesNeeded, skipped, imports } };
  });
  return ranked.sort((a, b) => b.cost - a.cost).map(({ summary }) => summary);
}
