import { readFileSync } from 'node:fs';
import { firstLineOf, firstTimeFilter, type Diagnostic } from '../../diagnostics/diagnostic';
import type { Compiler } from './compile/compiler';
import type { Outcome } from './compile/outcome';
import { scriptsOf, type Script } from './components/scripts';
import { replacedLibraries } from './config/replaced-libraries';
import { usesWebpack } from './config/tools';
import type { Flags } from './flags';
import {
  firstOfEach,
  summariseLibraries,
  type FileLibrary,
  type Finding,
  type LibrarySummary,
  type Location,
} from './libraries';
import { findSetup, NO_CONFIGURATION, type Configuration, type Setup } from './setup';
import { shortPath, sourceFilesIn } from './source-files';
import { progressOn } from './terminal';
import { CommandError } from './usage';

export interface CheckResult {
  files: number;
  libraries: LibrarySummary[];
  warnings: (Partial<Location> & Finding)[];
  failures: (Location & { message: string })[];
  configuration: Configuration;
}

async function compileFile(compiler: Compiler, path: string): Promise<Outcome[]> {
  let scripts: Script[];
  try {
    const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
    scripts = scriptsOf(text, path);
  } catch (error) {
    return [{ kind: 'failed', message: firstLineOf(error).replace(`, open '${path}'`, ''), position: undefined }];
  }
  const outcomes: Outcome[] = [];
  for (const script of scripts) outcomes.push(await compiler.compile(script, path));
  return outcomes;
}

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

  const result: CheckResult = { files: 0, libraries: [], warnings: [], failures: [], configuration };
  const reports: FileLibrary[] = [];
  const isFirstTime = firstTimeFilter();
  const progress = progressOn(process.stderr, files.length);
  try {
    for (const path of files) {
      const file = shortPath(path);
      const outcomes = await compileFile(compiler, path);
      progress.advance();
      if (outcomes.every(({ kind }) => kind === 'compiled')) result.files++;
      for (const outcome of outcomes) {
        if (outcome.kind === 'failed') result.failures.push({ file, ...outcome.position, message: outcome.message });
        if (outcome.kind !== 'compiled') continue;
        reports.push(...outcome.report.libraries.map((library) => ({ ...library, file })));
        for (const { position, ...warning } of outcome.report.warnings.filter(isFirstTime))
          result.warnings.push({ ...(position && { file, ...position }), ...warning });
      }
    }
  } finally {
    progress.clear();
  }
  if (!result.files && !result.failures.length)
    throw new CommandError(
      'The options apply to none of these files. See their "include" and "exclude", or give other paths.',
    );

  result.libraries = summariseLibraries(reports);
  result.warnings.push(...(await replacementWarnings(setup, reports)).filter(isFirstTime), ...setup.configs.warnings);
  return result;
}
