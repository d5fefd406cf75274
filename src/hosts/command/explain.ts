import { resolve } from 'node:path';
import { quote, type Diagnostic } from '../../diagnostics/diagnostic';
import type { ExportReport, FileReport } from '../../diagnostics/report';
import { didYouMean } from '../../options/schema';
import { NO_CONFIGURATION, type Compile } from './compiler';
import { sourceFilesIn } from './source-files';
import { CommandError } from './usage';

export interface Explanation extends Omit<ExportReport, 'position'> {
  /** Why the entry is loaded, if it is. */
  entryUse?: Omit<Diagnostic, 'position'>;
}

export interface ExplainResult {
  libraryName: string;
  exports: Explanation[];
  warnings: Omit<Diagnostic, 'position'>[];
}

const withoutPosition = ({ code, message, hint }: Diagnostic): Omit<Diagnostic, 'position'> => ({
  code,
  message,
  hint,
});

async function reportOf(compile: Compile, code: string, filename: string): Promise<FileReport | undefined> {
  const outcome = await compile(code, filename);
  if (outcome.kind === 'failed') throw new CommandError(`The import did not compile: ${outcome.message}.`);
  return outcome.kind === 'compiled' ? outcome.report : undefined;
}

/** A file for which the library is configured. A configuration may hold only for some folders or extensions. */
async function findImporter(compile: Compile, libraryName: string): Promise<string> {
  const configured = new Set<string>();
  const isConfiguredFor = async (filename: string): Promise<boolean> => {
    for (const library of (await reportOf(compile, '', filename))?.libraries ?? []) configured.add(library.libraryName);
    return configured.has(libraryName);
  };
  for (const filename of [resolve('src/index.js'), resolve('index.js')])
    if (await isConfiguredFor(filename)) return filename;
  for (const filename of sourceFilesIn(['.'])) if (await isConfiguredFor(filename)) return filename;
  throw new CommandError(
    configured.size
      ? `The library ${quote(libraryName)} is not configured. ${didYouMean(libraryName, [...configured])}`
      : NO_CONFIGURATION,
  );
}

/** Compiles a use of each name, and passes on what the plugin recorded. */
export async function explain(compile: Compile, [libraryName, ...names]: readonly string[]): Promise<ExplainResult> {
  if (libraryName === undefined || !names.length)
    throw new CommandError('"explain" takes a library and at least one name: on-demand explain my-library Button');
  const filename = await findImporter(compile, libraryName);
  const result: ExplainResult = { libraryName, exports: [], warnings: [] };
  for (const name of new Set(names)) {
    const report = await reportOf(
      compile,
      `import { ${quote(name)} as used } from ${quote(libraryName)}; export default used;`,
      filename,
    );
    const library = report?.libraries.find((candidate) => candidate.libraryName === libraryName);
    const {
      origin = 'whole',
      module,
      styles = [],
      carried = [],
      wrongPath,
      skippedStyles = [],
    } = library?.exports[0] ?? {};
    const [entryUse] = library?.entryUses.map(withoutPosition) ?? [];
    result.exports.push({ name, origin, module, styles, carried, wrongPath, skippedStyles, entryUse });
    result.warnings.push(
      ...(report?.warnings ?? [])
        .filter(({ message }) => !result.warnings.some((known) => known.message === message))
        .map(withoutPosition),
    );
  }
  return result;
}
