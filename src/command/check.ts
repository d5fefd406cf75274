import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { matchRule } from '../deciding/match-rule';
import { firstTimeFilter, type Diagnostic } from '../diagnostics/diagnostic';
import { isInstalled } from '../files/paths';
import { currentProject } from '../hosts/shared/current-project';
import { isCatchAll } from '../hosts/shared/driver';
import { replacedLibraries } from '../hosts/webpack/describe-replacements';
import { summariseBarrels, type BarrelSummary, type SpecifierUse } from './barrels/costs';
import { findBundledEntries, type BundledEntry } from './bundled-entries';
import { CommandError } from './command-error';
import { compileFile } from './compile/compiler';
import type { Compiler } from './compile/result';
import { rulesIn } from './config/configured-rules';
import { usesWebpack } from './config/tools';
import type { Flags } from './flags';
import { summariseLibraries, type FileLibrary, type Finding, type LibrarySummary } from './libraries';
import { firstOfEach } from './lists';
import { shortPath, type Location } from './location';
import { ProjectFiles } from './project-files';
import { findSetup, NO_CONFIGURATION, type Setup, type SetupSummary } from './setup';
import { proposeSideEffects, type SideEffectsProposal, type SideEffectsValue } from './side-effects';
import { sourceFilesIn } from './source-files';
import { progressOn, type Progress } from './terminal';

export interface CheckResult {
  files: number;
  /** The libraries that the options name, outright or by a pattern. */
  libraries: LibrarySummary[];
  /** The barrels that only the catch-all reaches, the costliest first. */
  barrels: BarrelSummary[];
  bundledEntries: BundledEntry[];
  sideEffects: SideEffectsProposal[];
  warnings: (Partial<Location> & Finding)[];
  failures: (Location & { message: string })[];
  configuration: SetupSummary;
}

const DEFERS = {
  code: 'defer-not-counted',
  message: 'These figures are for skipping barrels alone. With "defer", what a test loads depends on what it uses.',
  hint: 'Run "on-demand measure" to count that.',
};

async function replacementWarnings(
  { configuration, configs, hostConfig }: Setup,
  reports: readonly FileLibrary[],
): Promise<Diagnostic[]> {
  const split = reports.flatMap(({ libraryName, barrel, exports }) => {
    const modulePath = exports.find(({ module }) => module)?.module?.path;
    return modulePath && !libraryName.startsWith('.') ? [{ libraryName, modulePath, entry: barrel }] : [];
  });
  if (configuration.caller !== 'babel-loader' || !split.length) return [];
  const libraries = firstOfEach(split, ({ libraryName }) => libraryName);
  const holdsOptions = hostConfig?.instances.length;
  const warnings: Diagnostic[] = [];
  for (const config of holdsOptions ? [hostConfig] : configs.files.filter(({ tool }) => usesWebpack(tool)))
    warnings.push(...(await replacedLibraries(await configs.load(config), libraries)));
  return warnings;
}

/** The barrels, and the declarations that would let more of them be skipped. */
function surveyBarrels(
  uses: readonly SpecifierUse[],
  paths: readonly string[],
  option: SideEffectsValue | undefined,
  { resolverOptionsFor }: Compiler,
  progress: Progress,
): Pick<CheckResult, 'barrels' | 'sideEffects'> {
  const files = new ProjectFiles(currentProject(), resolverOptionsFor);
  progress.begin((done) => `Counting what the barrels load: ${done} modules`);
  const barrels = summariseBarrels(uses, files, progress);
  const filesInPackages = [
    resolve('package.json'),
    ...uses.flatMap(({ library: { barrel }, byCatchAll }) =>
      barrel && byCatchAll && !isInstalled(barrel) ? barrel : [],
    ),
  ];
  progress.begin((done) => `Looking for side effects: ${done} files`);
  return {
    barrels,
    sideEffects: proposeSideEffects(filesInPackages.filter(existsSync), paths, files, option, progress),
  };
}

/** Compiles the files, and sums up what the plugin recorded of each. */
export async function check(flags: Flags, paths: readonly string[]): Promise<CheckResult> {
  const files = sourceFilesIn(paths.length ? paths : ['.']);
  if (!files.length)
    throw new CommandError(
      'No source files were found. Run the command in the project, or give the files or folders to check.',
    );
  const setup = await findSetup(flags, files);
  const { compiler, configuration } = setup;
  // A build that has lost its configuration must not pass a check that guards it.
  if (flags.strict && configuration.source === 'none') throw new CommandError(NO_CONFIGURATION);

  const result: CheckResult = {
    files: 0,
    libraries: [],
    barrels: [],
    bundledEntries: [],
    sideEffects: [],
    warnings: [],
    failures: [],
    configuration,
  };
  const uses: SpecifierUse[] = [];
  const importers: string[] = [];
  const underCatchAll = new Set<string>();
  let sideEffectsOption: SideEffectsValue | undefined;
  const isFirstTime = firstTimeFilter();
  const progress = progressOn(process.stderr);
  try {
    progress.begin((done) => `Checking ${done} of ${files.length} files`);
    for (const path of files) {
      const [file, importer] = [shortPath(path), currentProject().files.realPathOf(path)];
      const results = await compileFile(compiler, path);
      progress.advance();
      if (results.every(({ kind }) => kind === 'compiled')) result.files = importers.push(importer);
      for (const compiled of results) {
        if (compiled.kind === 'failed') result.failures.push({ file, ...compiled.position, message: compiled.message });
        if (compiled.kind !== 'compiled') continue;
        const rules = rulesIn(compiled.options);
        if (rules.some(isCatchAll)) underCatchAll.add(importer);
        sideEffectsOption ??= rules.map(({ sideEffects }) => sideEffects).find((value) => value !== undefined);
        if (compiled.options.some((options) => (options as { defer?: unknown }).defer) && isFirstTime(DEFERS))
          result.warnings.push(DEFERS);
        for (const library of compiled.report.libraries) {
          uses.push({
            importer,
            library: { ...library, file },
            inferred: compiled.inferred?.get(library.libraryName),
            byCatchAll: library.barrel !== undefined && isCatchAll(matchRule(rules, library.libraryName)),
          });
        }
        for (const { position, ...warning } of compiled.report.warnings.filter(isFirstTime))
          result.warnings.push({ ...(position && { file, ...position }), ...warning });
      }
    }
    if (underCatchAll.size)
      Object.assign(result, surveyBarrels(uses, [...underCatchAll], sideEffectsOption, compiler, progress));
  } finally {
    progress.clear();
  }
  if (!result.files && !result.failures.length)
    throw new CommandError(
      'The options apply to none of these files. See their "include" and "exclude", or give other paths.',
    );

  const reports = uses.map(({ library }) => library);
  result.libraries = summariseLibraries(uses.flatMap(({ library, byCatchAll }) => (byCatchAll ? [] : library)));
  const isSplit = (specifier: string): boolean =>
    reports.some(({ libraryName, exports }) => libraryName === specifier && exports.some(({ module }) => module));
  const projectFiles = new ProjectFiles(currentProject(), compiler.resolverOptionsFor);
  result.bundledEntries = findBundledEntries(importers, isSplit, projectFiles);
  result.warnings.push(...(await replacementWarnings(setup, reports)).filter(isFirstTime), ...setup.configs.warnings);
  return result;
}
