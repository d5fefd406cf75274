import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { SideEffects } from '../../deciding/barrels/side-effects';
import { isInstalled } from '../../files/paths';
import { currentProject } from '../../hosts/shared/current-project';
import { withSlashes } from '../../options/paths';
import type { Location } from '../libraries';
import type { Effect } from '../own-file';
import { realPathOf, type ProjectFiles } from '../project-files';
import { shortPath, SOURCE, sourceFilesIn } from '../source-files';
import type { Progress } from '../terminal';
import { STYLE_SHEET } from './top-level';

export type Declaration = boolean | readonly string[];

/** What one of the project's own packages should say in `sideEffects`. */
export interface SideEffectsProposal {
  packageJson: string;
  /** What package.json, or else the plugin's option, says now. */
  declared: Declaration | null;
  proposed: false | string[];
  /** The files that do something as they load, and that `declared` does not cover. */
  files: (Location & Effect)[];
  /** The functions whose calls were taken to only make a value. */
  assumedPure: string[];
}

const SOURCE_OR_SHEET = new RegExp(`${SOURCE.source}|${STYLE_SHEET.source}`);
/** A tool loads these by their names: tests, stories, and configurations at the top of a package. */
const FOR_A_TOOL = /\.(?:test|spec|cy|bench|stories)\.\w+$|(?:^|\/)__tests__\/|^(?:[^/]*\.config\.[^/]*|\.\w+rc\.\w+)$/;

/** Every tool reads `?` as any one character, but they escape differently. So `[id].ts` becomes `?id?.ts`. */
const globFor = (path: string): string => `./${path.replace(/[[\]{}()*\\|]/g, '?')}`;

function packageFinder(): (file: string) => string {
  const known = new Map<string, string>();
  const find = (folder: string): string => {
    const found =
      known.get(folder) ??
      (existsSync(join(folder, 'package.json'))
        ? folder
        : folder === dirname(folder)
          ? process.cwd()
          : find(dirname(folder)));
    known.set(folder, found);
    return found;
  };
  return (file) => find(dirname(file));
}

/** Reads all that the files import too, since generated code is often left out by .gitignore. */
function withTheirImports(paths: Iterable<string>, files: ProjectFiles, progress: Progress): Set<string> {
  const all = new Set(paths);
  for (const path of all) {
    if (!SOURCE.test(path)) continue;
    progress.advance();
    for (const { file } of files.read(path).imports) if (file && !isInstalled(file)) all.add(file);
  }
  return all;
}

/**
 * A proposal for each package that holds one of these files. A missing declaration would speak for the whole
 * package, so all its files are read, and not only those that were checked.
 */
export function proposeSideEffects(
  holding: readonly string[],
  files: ProjectFiles,
  option: Declaration | undefined,
  progress: Progress,
): SideEffectsProposal[] {
  const packageOf = packageFinder();
  const isInProject = (directory: string): boolean =>
    directory === packageOf(resolve('package.json')) || !shortPath(directory).startsWith('..');
  const packages = [...new Map(holding.map((file) => [packageOf(file), file]))].map(([directory, file]) => {
    const declared = declaredSideEffects(file) ?? (isInProject(directory) ? option : undefined) ?? null;
    return { directory, declared, paths: [] as string[] };
  });
  const undeclared = packages
    .filter(({ declared }) => declared === null || declared === true)
    .map(({ directory }) => directory);
  const onDisk = sourceFilesIn(undeclared, SOURCE_OR_SHEET).map(realPathOf);
  const all = withTheirImports([...files.own.keys(), ...onDisk], files, progress);
  const byDirectory = new Map(packages.map(({ directory, paths }) => [directory, paths]));
  for (const path of [...all].sort()) byDirectory.get(packageOf(path))?.push(path);

  const isForATool = (path: string): boolean => FOR_A_TOOL.test(withSlashes(relative(packageOf(path), path)));
  const imported = new Set<string | undefined>();
  const bareImporters = new Map<string | undefined, string>();
  for (const [importer, { imports }] of files.own) {
    const isProgram = !isForATool(importer);
    for (const { file, isBare } of imports) {
      if (isProgram || isBare) imported.add(file);
      if (isBare && !bareImporters.has(file)) bareImporters.set(file, importer);
    }
  }
  const effectOf = (path: string): Effect | undefined => {
    if (STYLE_SHEET.test(path)) return { message: 'Is a style sheet.' };
    const importer = bareImporters.get(path);
    const asBare = importer ? { message: `Is imported for its effects by ${shortPath(importer)}.` } : undefined;
    return files.own.get(path)?.effect ?? asBare;
  };

  return packages.map(({ directory, declared, paths }) => {
    const sideEffects = new SideEffects(currentProject().files, { value: option, roots: [process.cwd(), directory] });
    const globs = new Set(typeof declared === 'boolean' ? [] : declared);
    const listed: SideEffectsProposal['files'] = [];
    const assumedPure = new Set<string>();
    for (const path of paths) {
      if (isForATool(path) && !imported.has(path)) continue;
      if (sideEffects.of(path) === 'listed') continue;
      const effect = effectOf(path);
      if (effect) {
        const extension = STYLE_SHEET.exec(path)?.[1];
        globs.add(extension ? `*.${extension}` : globFor(withSlashes(relative(directory, path))));
        listed.push({ file: shortPath(path), ...effect });
      } else for (const name of files.own.get(path)?.factories ?? []) assumedPure.add(name);
    }
    return {
      packageJson: shortPath(join(directory, 'package.json')),
      declared,
      proposed: globs.size > 0 && [...globs].sort(),
      files: listed,
      assumedPure: [...assumedPure].sort(),
    };
  });
}

/** `sideEffects` in the nearest package.json. */
function declaredSideEffects(file: string): boolean | string[] | undefined {
  const value = currentProject().files.packageScopeOf(dirname(file))?.manifest.sideEffects;
  return typeof value === 'boolean' || value === undefined ? value : [value].flat().map(String);
}
