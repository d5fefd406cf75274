import { dirname, extname, join, resolve } from 'node:path';
import { inferredEffectOf, SideEffects } from '../deciding/barrels/side-effects';
import { quote } from '../diagnostics/diagnostic';
import { isInstalled } from '../files/paths';
import type { Rule } from '../options/rule';
import { hasImports } from '../project/module-graph';
import { ifReadable } from '../project/records';
import { isStyleSheet } from '../resolve/extensions';
import { coveringGlobs } from './globs';
import { shortPath, type Location } from './location';
import type { ProjectFiles } from './project-files';
import { sourceFilesIn } from './source-files';
import type { Progress } from './terminal';

export type SideEffectsValue = NonNullable<Rule['sideEffects']>;

/** The files behind one package's barrels that `sideEffects` should list. */
export interface SideEffectsProposal {
  packageJson: string;
  /** What package.json, or else the plugin's option, says now. */
  declared: SideEffectsValue | null;
  /** From the package's folder. It does not speak for the files that lie behind no barrel. */
  proposed: false | string[];
  /** The files that do something as they load, and that `declared` does not cover. */
  files: (Location & { message: string })[];
  /** The functions whose calls were taken to only make a value. */
  assumedPure: string[];
}

type Reason = Omit<SideEffectsProposal['files'][number], 'file'>;

function reasonFor(path: string, files: ProjectFiles): Reason | undefined {
  if (isStyleSheet(path)) return { message: 'Is a style sheet.' };
  const effect = inferredEffectOf(files.project, path);
  if (effect === 'unreadable')
    return { message: `It ${files.project.records.problemWith(path) ?? 'is too large to be read'}.` };
  if (effect) return { line: effect.line, column: effect.column, message: `Runs ${effect.text}` };
  // A list can name only the project's own files, so for `import 'polyfill'` it names the file with that import.
  const bare = files.loadedBy(path).find(({ isBare, file }) => isBare && isInstalled(file) && hasImports(file));
  const { line, column } = (bare && files.statementOf(path, bare.source)) ?? {};
  return bare && { line, column, message: `Imports ${quote(bare.source)} for its effects.` };
}

/** The barrels among the files and what they import, and all of the project that those load. */
function behindBarrels(paths: readonly string[], files: ProjectFiles, progress: Progress): string[] {
  const withImports = (starts: readonly string[]): string[] => {
    const all = new Set(starts);
    for (const path of all) {
      progress.advance();
      for (const { file } of files.loadedBy(path)) if (!isInstalled(file)) all.add(file);
    }
    return [...all];
  };
  // Generated code is often left out by .gitignore.
  return withImports(withImports(paths).filter((path) => files.isBarrel(path))).sort();
}

function declaredIn(field: unknown): SideEffectsValue | undefined {
  return typeof field === 'boolean' || field === undefined ? field : [field].flat().map(String);
}

/**
 * A proposal for each package of `filesInPackages` that has a barrel. A new declaration would speak for all
 * the package's barrels, so the whole package is searched, and not only the files that were checked.
 */
export function proposeSideEffects(
  filesInPackages: readonly string[],
  checked: readonly string[],
  files: ProjectFiles,
  option: SideEffectsValue | undefined,
  progress: Progress,
): SideEffectsProposal[] {
  const { files: disk, records } = files.project;
  const packageOf = (file: string): string => disk.packageScopeOf(dirname(file))?.directory ?? process.cwd();
  const isInProject = (directory: string): boolean =>
    directory === packageOf(resolve('package.json')) || !shortPath(directory).startsWith('..');
  const packages = [...new Set(filesInPackages.map(packageOf))].flatMap((directory) => {
    const optionApplies = option === 'infer' || isInProject(directory);
    const declared =
      declaredIn(disk.manifestIn(directory)?.sideEffects) ?? (optionApplies ? option : undefined) ?? null;
    return declared === 'infer' ? [] : { directory, declared };
  });
  if (!packages.length) return [];
  const undeclared = packages.flatMap(({ directory, declared }) =>
    declared === null || declared === true ? directory : [],
  );
  const behind = behindBarrels(
    [...checked, ...sourceFilesIn(undeclared).map((path) => disk.realPathOf(path))],
    files,
    progress,
  );

  return packages.flatMap(({ directory, declared }) => {
    const paths = behind.filter((path) => packageOf(path) === directory);
    const sideEffects = new SideEffects(files.project, { value: option, roots: [process.cwd(), directory] });
    const reasons = new Map<string, Reason>();
    const assumedPure = new Set<string>();
    for (const path of paths.filter((one) => sideEffects.of(one) !== 'listed')) {
      const reason = reasonFor(path, files);
      if (reason) reasons.set(path, reason);
      else if (hasImports(path))
        for (const { callee } of ifReadable(() => records.loadTimeOf(path).keptCalls) ?? []) assumedPure.add(callee);
    }
    const scripts = [...reasons.keys()].filter((path) => !isStyleSheet(path));
    const globs = new Set([
      ...(typeof declared === 'boolean' ? [] : (declared ?? [])),
      ...[...reasons.keys()].filter(isStyleSheet).map((path) => `*${extname(path)}`),
      ...coveringGlobs(
        directory,
        scripts,
        paths.filter((path) => !reasons.has(path)),
      ),
    ]);
    const proposal = {
      packageJson: shortPath(join(directory, 'package.json')),
      declared,
      proposed: globs.size > 0 && [...globs].sort(),
      files: [...reasons].map(([path, reason]) => ({ file: shortPath(path), ...reason })),
      assumedPure: [...assumedPure].sort(),
    };
    return paths.length ? proposal : [];
  });
}
