import type { LibraryReport } from '../../diagnostics/report';
import { isInstalled } from '../../files/paths';
import { ifReadable } from '../../project/records';
import { entryUsesOf, type FileLibrary, type Finding } from '../libraries';
import { groupBy } from '../lists';
import { shortPath, type Location } from '../location';
import type { ProjectFiles } from '../project-files';
import type { Progress } from '../terminal';
import { countReachable } from './reachable';

/** What one file takes from one barrel. The location is that of its first import of it. */
export interface BarrelImport extends Location {
  specifier: string;
  names: string[];
  modulesNeeded: number;
  skipped: boolean;
  /** Set where nothing declares the side effects: whether `sideEffects: "infer"` would skip it. */
  skippedIfInferred?: boolean;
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
  /** The modules that they load with the options as they are. */
  modulesWithPlugin: number;
  /** No file loads it any more. */
  skipped: boolean;
  imports: BarrelImport[];
}

/** What the plugin recorded of one specifier in the file with this real path. */
export interface SpecifierUse {
  importer: string;
  library: FileLibrary;
  /** Where nothing declares the side effects: what `sideEffects: "infer"` would give. */
  inferred?: LibraryReport;
  /** Only the catch-all reaches the specifier. */
  byCatchAll: boolean;
}

/** Some use takes the barrel as a whole, such as a namespace that is passed on, so no list of names covers it. */
const isUsedWhole = ({ exports, entryUses }: LibraryReport): boolean =>
  entryUses.length > exports.filter(({ module }) => !module).length;

const isSkipped = ({ exports, entryUses }: LibraryReport): boolean =>
  !entryUses.length && exports.every(({ module }) => module);

/** The files that the names come from, whether or not the plugin may go straight to them. */
function filesNeeded(importer: string, library: LibraryReport, files: ProjectFiles): string[] {
  const resolve = (specifier: string): string[] => [files.resolve(specifier, importer) ?? []].flat();
  const barrel = library.barrel ? [library.barrel] : resolve(library.libraryName);
  const needed = library.exports.flatMap(({ module, moduleFile, carried }) => [
    ...(moduleFile ? [moduleFile] : module ? resolve(module.path) : barrel),
    ...carried.flatMap(resolve),
  ]);
  return isUsedWhole(library) || !needed.length ? [...needed, ...barrel] : needed;
}

/** Leaves out `export * from './forms'` in a barrel: it needs no edit, since the importers skip both barrels. */
const isListed = ({ importer, library, byCatchAll }: SpecifierUse, files: ProjectFiles): boolean =>
  byCatchAll &&
  // The Babel plugin may have read another build than the one that Jest maps the specifier to.
  (files.resolve(library.libraryName, importer) ?? library.barrel) === library.barrel &&
  (library.exports.length > 0 ||
    library.entryUses.some(({ code }) => code !== 'export-all' || !files.isBarrel(importer)));

function describeImport(
  { importer, library, inferred }: SpecifierUse,
  modulesNeeded: number,
  files: ProjectFiles,
): BarrelImport {
  const { file, libraryName: specifier, exports, entryUses } = library;
  const { line, column } = files.statementOf(importer, specifier) ?? (exports[0] ?? entryUses[0])?.position ?? {};
  return {
    file,
    line,
    column,
    specifier,
    names: [...new Set(exports.map(({ name }) => name))],
    modulesNeeded,
    skipped: isSkipped(library),
    skippedIfInferred: inferred && isSkipped(inferred),
    entryUses: entryUsesOf(library),
  };
}

/** False for a module with ten functions and one re-export, which is fine to import as a whole. */
function isMostlyReExports(file: string, files: ProjectFiles): boolean {
  const { exports = [], stars = [], forwardsTo } = ifReadable(() => files.project.records.exportsOf(file)) ?? {};
  const own = exports.filter(([, value]) => value === 'own').length;
  return stars.length > 0 || forwardsTo !== undefined || own * 2 < exports.length;
}

/**
 * The barrels that the catch-all reaches, and whose imports load modules that they do not need. Those with the most
 * come first.
 */
export function summariseBarrels(
  uses: readonly SpecifierUse[],
  files: ProjectFiles,
  progress: Progress,
): BarrelSummary[] {
  const byImporter = groupBy(uses, ({ importer }) => importer);
  const byBarrel = [
    ...groupBy(
      uses.filter((use) => isListed(use, files)),
      ({ library }) => library.barrel ?? '',
    ),
  ];

  /** Counts what some files load, where each import that the plugin has seen leads to the files that `filesOf` gives. */
  function count(starts: readonly string[][], filesOf?: (use: SpecifierUse) => string[] | undefined): number[] {
    return countReachable(starts, (path) => {
      progress.advance();
      const bySpecifier = new Map(byImporter.get(path)?.map((use) => [use.library.libraryName, filesOf?.(use)]));
      return files.loadedBy(path).flatMap(({ source, file }) => bySpecifier.get(source) ?? file);
    });
  }
  // The modules that "infer" keeps are needed too, so the figure is the same once that advice has been followed.
  const needed = ({ importer, library, inferred }: SpecifierUse): string[] =>
    filesNeeded(importer, inferred ?? library, files);
  const withPlugin = ({ importer, library }: SpecifierUse): string[] | undefined =>
    isSkipped(library) ? filesNeeded(importer, library, files) : undefined;
  const loaded = count(byBarrel.map(([barrel]) => [barrel]));
  const actual = count(
    byBarrel.map(([barrel, group]) => group.flatMap((use) => withPlugin(use) ?? barrel)),
    withPlugin,
  );
  const counts = count(
    byBarrel.flatMap(([barrel, group]) => [[barrel], group.flatMap(needed), ...group.map(needed)]),
    needed,
  );

  let next = 0;
  const ranked = byBarrel.flatMap(([barrel, group], index) => {
    const modulesLoaded = loaded[index] ?? 0;
    // A name may lie behind a getter, so that its module is needed and yet not loaded with the barrel.
    const nextCount = (): number => Math.min(modulesLoaded, counts[next++] ?? 0);
    // All of this barrel, with the barrels behind it skipped. Those are listed with their own savings.
    const whole = nextCount();
    const modulesNeeded = nextCount();
    let cost = 0;
    const imports = group.map((use) => {
      const modules = nextCount();
      // `render(icons)` may need as little as one module. A saving of only the barrel's own file is not worth listing.
      const least = isUsedWhole(use.library) && isMostlyReExports(barrel, files) ? 1 : modules;
      if (whole - least > 1) cost += modulesLoaded - least;
      return describeImport(use, modules, files);
    });
    const figures = { modulesLoaded, modulesNeeded, modulesWithPlugin: actual[index] ?? 0 };
    const summary = {
      file: shortPath(barrel),
      installed: isInstalled(barrel),
      ...figures,
      skipped: imports.every((one) => one.skipped),
      imports,
    };
    return cost ? { cost, summary } : [];
  });
  return ranked.sort((a, b) => b.cost - a.cost).map(({ summary }) => summary);
}
