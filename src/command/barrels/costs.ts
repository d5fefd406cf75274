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
export interface Use {
  importer: string;
  library: FileLibrary;
  /** Only the catch-all reaches the specifier. */
  isCatchAll: boolean;
}

/** Some use takes the barrel as a whole, such as a namespace that is passed on, so no list of names covers it. */
const isUsedWhole = ({ exports, entryUses }: LibraryReport): boolean =>
  entryUses.length > exports.filter(({ module }) => !module).length;

/** The files that the names come from, whether or not the plugin may go straight to them. */
function filesNeeded({ importer, library }: Use, files: ProjectFiles): string[] {
  const resolve = (specifier: string): string[] => [files.resolve(specifier, importer) ?? []].flat();
  const barrel = library.barrel ? [library.barrel] : resolve(library.libraryName);
  const needed = library.exports.flatMap(({ module, moduleFile, carried }) => [
    ...(moduleFile ? [moduleFile] : module ? resolve(module.path) : barrel),
    ...carried.flatMap(resolve),
  ]);
  return isUsedWhole(library) || !needed.length ? [...needed, ...barrel] : needed;
}

/** Counts, for each list of files, the modules that importing them loads. */
function countModules(starts: readonly string[][], importsOf: (path: string) => string[]): number[] {
  const numbers = new Map<string, number>();
  const numberOf = (path: string): number => numbers.get(path) ?? numbers.set(path, numbers.size).size - 1;
  const numbered = starts.map((paths) => paths.map(numberOf));
  const graph: number[][] = [];
  // The map grows while it is walked.
  for (const path of numbers.keys()) graph.push(importsOf(path).map(numberOf));
  return countReachable(graph, numbered);
}

/** A barrel that passes on all of another is no importer to mend: it is skipped along with that one. */
const isListed = ({ importer, library, isCatchAll }: Use, files: ProjectFiles): boolean =>
  isCatchAll &&
  (library.exports.length > 0 ||
    library.entryUses.some(({ code }) => code !== 'export-all' || !files.isBarrel(importer)));

function describeImport({ importer, library }: Use, modulesNeeded: number, files: ProjectFiles): BarrelImport {
  const { file, libraryName: specifier, exports, entryUses } = library;
  const written = files.read(importer).imports.find((candidate) => candidate.specifier === specifier);
  return {
    file,
    ...(written ?? exports[0] ?? entryUses[0])?.position,
    specifier,
    names: [...new Set(exports.map(({ name }) => name))],
    modulesNeeded,
    skipped: !entryUses.length && exports.every(({ module }) => module),
    entryUses: entryUsesOf(library),
  };
}

/** The barrels that the catch-all reaches. First come those whose imports load the most modules that they do not need. */
export function summariseBarrels(uses: readonly Use[], files: ProjectFiles, progress: Progress): BarrelSummary[] {
  const needed = new Map(uses.map((use) => [use, filesNeeded(use, files)]));
  const byImporter = groupBy(uses, ({ importer }) => importer);
  const listed = uses.filter((use) => isListed(use, files));
  const byBarrel = [...groupBy(listed, ({ library }) => library.barrel ?? '')];

  const asWritten = (path: string): string[] => (progress.advance(), files.eagerImportsOf(path));
  // A module that is needed may import barrels too, and needs only a part of each.
  const onceSplit = (path: string): string[] => {
    const own = byImporter.get(path);
    if (!own) return files.eagerImportsOf(path);
    const bySpecifier = new Map(own.map((use) => [use.library.libraryName, needed.get(use)]));
    const eager = files.read(path).imports.filter(({ isEager }) => isEager);
    return eager.flatMap(({ specifier, file }) => bySpecifier.get(specifier) ?? file ?? []);
  };
  const loaded = countModules(
    byBarrel.map(([barrel]) => [barrel]),
    asWritten,
  );
  const neededBy = (use: Use): string[] => needed.get(use) ?? [];
  const counts = countModules(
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
