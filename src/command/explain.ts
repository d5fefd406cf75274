import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { quote, type Diagnostic } from '../diagnostics/diagnostic';
import type { ExportReport, FileReport } from '../diagnostics/report';
import { isInstalled } from '../files/paths';
import { currentProject } from '../hosts/shared/current-project';
import { withSlashes } from '../options/paths';
import { didYouMean } from '../options/schema';
import { compileAndInfer } from './compile/inferring';
import type { Compiler } from './compile/result';
import { configuredNames, coverageOf } from './config/configured-names';
import type { Flags } from './flags';
import { firstOfEach, type Finding } from './libraries';
import { ProjectFiles } from './project-files';
import { findSetup, type SetupSummary } from './setup';
import { shortPath, sourceFilesIn } from './source-files';
import { CommandError } from './usage';

export interface Explanation extends Omit<ExportReport, 'position'> {
  /** Why the entry is loaded, if it is. */
  entryUse?: Finding;
}

export interface ExplainResult {
  libraryName: string;
  /** False for one of the project's own barrels. */
  installed: boolean;
  exports: Explanation[];
  warnings: Finding[];
  /** The file that the imports are written for, and the specifier as that file would write it. */
  importer: string;
  specifier: string;
  configuration: SetupSummary;
}

const withoutPosition = ({ code, message, hint }: Diagnostic): Finding => ({ code, message, hint });
const isPath = (given: string): boolean => /^\.\.?([\\/]|$)/.test(given) || isAbsolute(given);

/** A path on the command line starts from the working directory, and one in an import from its file. */
function specifierFrom(importer: string, given: string): string {
  if (!isPath(given)) return given;
  const path = withSlashes(relative(dirname(importer), resolve(given)));
  return /^\.\.(\/|$)/.test(path) ? path : `./${path}`;
}

/** The first files are made up, so that they take part in no import cycle. The options may hold only for real ones. */
function candidateImporters(given: string): string[] {
  const madeUp = [resolve('src/importer.js'), resolve('importer.js')];
  return [...(isPath(given) ? madeUp.reverse() : madeUp), ...sourceFilesIn(['.'])];
}

async function findImporter(compiler: Compiler, candidates: readonly string[], given: string): Promise<string> {
  const configured = new Set<string>();
  for (const filename of candidates) {
    const names = (await compiler.optionsFor(filename)).flatMap(configuredNames);
    if (coverageOf(names, specifierFrom(filename, given))) return filename;
    for (const name of names) configured.add(name);
  }
  const advice =
    didYouMean(given, [...configured]) ||
    (isPath(given)
      ? 'The project\'s own barrels are covered by { "auto": true } without a "libraryName".'
      : `To see what it would become, pass --library ${given}.`);
  throw new CommandError(`The library ${quote(given)} is not configured. ${advice}`);
}

async function reportFor(
  compiler: Compiler,
  importer: string,
  specifier: string,
  exportName: string,
): Promise<FileReport> {
  // Babel reads a string as an import's name only from 7.12.
  const imported = /^[A-Za-z_$][\w$]*$/.test(exportName) ? exportName : quote(exportName);
  const code = `import { ${imported} as used } from ${quote(specifier)}; export default [used];`;
  const compiled = await compileAndInfer(compiler, { code, language: 'js', filename: importer });
  if (compiled.kind === 'failed') throw new CommandError(`The import did not compile: ${compiled.message}.`);
  return compiled.kind === 'compiled' ? compiled.report : { libraries: [], warnings: [] };
}

function leftAlone(given: string, file: string | undefined, files: ProjectFiles): Finding {
  const finding = (cause: string, hint: string): Finding => ({
    code: 'left-alone',
    message: `${quote(given)} is left alone, since ${cause}.`,
    hint,
  });
  if (!file)
    return finding('it was not found', isPath(given) ? 'Check its spelling.' : 'Install it, or check its spelling.');
  if (!files.isBarrel(file))
    return finding(`${shortPath(file)} is no barrel`, 'Nothing needs mending: there is no module to go to instead.');
  return finding('"except" covers it or the importing file', 'Remove that entry from "except".');
}

/** Compiles a use of each name, and passes on what the plugin recorded. */
export async function explain(flags: Flags, [libraryName, ...names]: readonly string[]): Promise<ExplainResult> {
  if (libraryName === undefined || !names.length)
    throw new CommandError('"explain" takes a library and at least one name: on-demand explain my-library Button');
  const candidates = flags.from === undefined ? candidateImporters(libraryName) : [resolve(flags.from)];
  const { compiler, configuration, configs } = await findSetup(flags, candidates);
  const importer = await findImporter(compiler, candidates, libraryName);
  const specifier = specifierFrom(importer, libraryName);

  const files = new ProjectFiles(currentProject(), compiler.resolverOptionsFor);
  const file = files.resolve(specifier, importer);

  const explanations: Explanation[] = [];
  const warnings = configs.warnings;
  for (const name of new Set(names)) {
    const report = await reportFor(compiler, importer, specifier, name);
    const library = report.libraries.find((candidate) => candidate.libraryName === specifier);
    const {
      origin = 'whole',
      module,
      styles = [],
      carried = [],
      wrongPath,
      skippedStyles = [],
      steps = [],
    } = library?.exports[0] ?? {};
    const [entryUse] = library?.entryUses.map(withoutPosition) ?? [leftAlone(libraryName, file, files)];
    explanations.push({ name, origin, module, styles, carried, wrongPath, skippedStyles, entryUse, steps });
    warnings.push(...report.warnings);
  }
  return {
    libraryName,
    installed: file ? isInstalled(file) : !isPath(libraryName),
    exports: explanations,
    warnings: firstOfEach(warnings, ({ message }) => message).map(withoutPosition),
    importer: shortPath(importer),
    specifier,
    configuration,
  };
}
