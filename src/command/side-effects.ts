import { dirname, join, relative, resolve } from 'node:path';
import { SideEffects } from '../deciding/barrels/side-effects';
import { isInstalled } from '../files/paths';
import { currentProject } from '../hosts/shared/current-project';
import { isComponentFile } from '../modules/parse';
import { withSlashes } from '../options/paths';
import { UnreadableModule } from '../project/records';
import type { Location } from './libraries';
import type { ProjectFiles } from './project-files';
import { globFor, shortPath, SOURCE, sourceFilesIn } from './source-files';
import type { Progress } from './terminal';

export type SideEffectsValue = boolean | readonly string[];

/** What one of the project's own packages should say in `sideEffects`. */
export interface SideEffectsProposal {
  packageJson: string;
  /** What package.json, or else the plugin's option, says now. */
  declared: SideEffectsValue | null;
  proposed: false | string[];
  /** The files that do something as they load, and that `declared` does not cover. */
  files: (Location & { message: string })[];
  /** The functions whose calls were taken to only make a value. */
  assumedPure: string[];
}

type Reason = Omit<SideEffectsProposal['files'][number], 'file'>;

export const STYLE_SHEET = /\.(css|less|s[ac]ss|styl(?:us)?|p(?:ost)?css|sss)(?:\?.*)?$/;
const SOURCE_OR_SHEET = new RegExp(`${SOURCE.source}|${STYLE_SHEET.source}`);
/** A tool loads these by their names: tests, stories, and configurations at the top of a package. */
const FOR_A_TOOL = /\.(?:test|spec|cy|bench|stories)\.\w+$|(?:^|\/)__tests__\/|^(?:[^/]*\.config\.[^/]*|\.\w+rc\.\w+)$/;

/** What the file itself does as it loads. One that cannot be read might do anything. */
function reasonIn(path: string, files: ProjectFiles): Reason | undefined {
  try {
    const { effects, bareImports } = files.project.records.loadTimeOf(path);
    const bare = bareImports.find((source) => !STYLE_SHEET.test(source));
    const code = (bare && files.statementOf(path, bare)) || effects[0];
    if (code) return { line: code.line, column: code.column, message: `Runs ${code.text}` };
    if (bare) return { message: `Loads ${JSON.stringify(bare)} for its effects.` };
    const hasStyle = isComponentFile(path) && /<style[\s>]/.test(files.project.files.readText(path));
    return hasStyle ? { message: 'Has a <style>.' } : undefined;
  } catch (error) {
    if (error instanceof UnreadableModule) return { message: `Could not be read: it ${error.problem}.` };
    throw error;
  }
}

/** Reads all that the files import too, since generated code is often left out by .gitignore. */
function withTheirImports(paths: Iterable<string>, files: ProjectFiles, progress: Progress): Set<string> {
  const all = new Set(paths);
  for (const path of all) {
    if (!SOURCE.test(path)) continue;
    progress.advance();
    for (const { file } of files.loadedBy(path)) if (!isInstalled(file)) all.add(file);
  }
  return all;
}

/**
 * A proposal for each package that holds one of these files. A missing declaration would speak for the whole
 * package, so all its files are read, and not only those that were checked.
 */
export function proposeSideEffects(
  holding: readonly string[],
  checked: readonly string[],
  files: ProjectFiles,
  option: SideEffectsValue | undefined,
  progress: Progress,
): SideEffectsProposal[] {
  const { files: disk, records } = files.project;
  const packageOf = (file: string): string => disk.packageScopeOf(dirname(file))?.directory ?? process.cwd();
  const isInProject = (directory: string): boolean =>
    directory === packageOf(resolve('package.json')) || !shortPath(directory).startsWith('..');
  const packages = [...new Set(holding.map(packageOf))].map((directory) => {
    const declared =
      declaredIn(disk.manifestIn(directory)?.sideEffects) ?? (isInProject(directory) ? option : undefined) ?? null;
    return { directory, declared, paths: [] as string[] };
  });
  const undeclared = packages
    .filter(({ declared }) => declared === null || declared === true)
    .map(({ directory }) => directory);
  const onDisk = sourceFilesIn(undeclared, SOURCE_OR_SHEET).map((path) => disk.realPathOf(path));
  const all = withTheirImports([...checked, ...onDisk], files, progress);
  const byDirectory = new Map(packages.map(({ directory, paths }) => [directory, paths]));
  for (const path of [...all].sort()) byDirectory.get(packageOf(path))?.push(path);

  const isForATool = (path: string): boolean => FOR_A_TOOL.test(withSlashes(relative(packageOf(path), path)));
  const imported = new Set<string | undefined>();
  const bareImporters = new Map<string | undefined, string>();
  for (const importer of all) {
    const isProgram = !isForATool(importer);
    for (const { file, isBare } of files.loadedBy(importer)) {
      if (isProgram || isBare) imported.add(file);
      if (isBare && !bareImporters.has(file)) bareImporters.set(file, importer);
    }
  }
  const effectOf = (path: string): Reason | undefined => {
    if (STYLE_SHEET.test(path)) return { message: 'Is a style sheet.' };
    const importer = bareImporters.get(path);
    const asBare = importer ? { message: `Is imported for its effects by ${shortPath(importer)}.` } : undefined;
    return (SOURCE.test(path) ? reasonIn(path, files) : undefined) ?? asBare;
  };

  return packages.map(({ directory, declared, paths }) => {
    const sideEffects = new SideEffects(currentProject(), { value: option, roots: [process.cwd(), directory] });
    const globs = new Set(typeof declared === 'boolean' ? [] : declared);
    const listed: SideEffectsProposal['files'] = [];
    const assumedPure = new Set<string>();
    for (const path of paths) {
      if (isForATool(path) && !imported.has(path)) continue;
      if (sideEffects.of(path) === 'listed') continue;
      const effect = effectOf(path);
      if (effect) {
        const extension = STYLE_SHEET.exec(path)?.[1];
        globs.add(extension ? `*.${extension}` : globFor(directory, path));
        listed.push({ file: shortPath(path), ...effect });
      } else if (SOURCE.test(path))
        for (const { callee } of records.loadTimeOf(path).keptCalls) assumedPure.add(callee);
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

function declaredIn(field: unknown): SideEffectsValue | undefined {
  return typeof field === 'boolean' || field === undefined ? field : [field].flat().map(String);
}
