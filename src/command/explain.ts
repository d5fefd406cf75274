import { resolve } from 'node:path';
import { matchRule } from '../deciding/match-rule';
import { relativeTo } from '../deciding/relative-specifier';
import { quote, type Diagnostic } from '../diagnostics/diagnostic';
import type { ExportReport, FileReport } from '../diagnostics/report';
import { isInstalled } from '../files/paths';
import { currentProject } from '../hosts/shared/current-project';
import { isCatchAll } from '../hosts/shared/driver';
import { withSlashes } from '../options/paths';
import { didYouMean } from '../options/schema';
import { isPath } from '../resolve/specifier-kinds';
import { keyText } from '../rewriting/uses/expression-text';
import { CommandError } from './command-error';
import { compileAndInfer } from './compile/inferring';
import type { Compiler } from './compile/result';
import { rulesIn } from './config/configured-rules';
import type { Flags } from './flags';
import type { Finding } from './libraries';
import { firstOfEach } from './lists';
import { shortPath } from './location';
import { ProjectFiles } from './project-files';
import { findSetup, type SetupSummary } from './setup';
import { sourceFilesIn } from './source-files';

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

/** On Windows, a path on the command line may have backslashes. */
const namesPath = (given: string): boolean => isPath(withSlashes(given));

/** A path on the command line starts from the working directory, and one in an import from its file. */
const specifierFrom = (importer: string, given: string): string =>
  namesPath(given) ? relativeTo(importer, resolve(given)) : given;

/** The first files are made up, so that they take part in no import cycle. The options may hold only for real ones. */
function candidateImporters(given: string): string[] {
  const madeUp = [resolve('src/importer.js'), resolve('importer.js')];
  return [...(namesPath(given) ? madeUp.reverse() : madeUp), ...sourceFilesIn(['.'])];
}

async function findImporter(compiler: Compiler, candidates: readonly string[], given: string): Promise<string> {
  const configured = new Set<string>();
  for (const filename of candidates) {
    const rules = rulesIn(await compiler.optionsFor(filename));
    if (rules.some(isCatchAll) || matchRule(rules, specifierFrom(filename, given))) return filename;
    for (const { libraryName } of rules) configured.add(libraryName);
  }
  const advice =
    didYouMean(given, [...configured]) ||
    (namesPath(given)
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
  const code = `import { ${keyText(exportName)} as used } from ${quote(specifier)}; export default [used];`;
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
    return finding('it was not found', namesPath(given) ? 'Check its spelling.' : 'Install it, or check its spelling.');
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
    installed: file ? isInstalled(file) : !namesPath(libraryName),
    exports: explanations,
    warnings: firstOfEach(warnings, ({ message }) => message).map(withoutPosition),
    importer: shortPath(importer),
    specifier,
    configuration,
  };
}
