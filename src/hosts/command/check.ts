import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { firstLineOf, firstTimeFilter, type Diagnostic, type Position } from '../../diagnostics/diagnostic';
import type { FileReport } from '../../diagnostics/report';
import { withSlashes } from '../../options/paths';
import { NO_CONFIGURATION, type Compile, type Outcome } from './compiler';
import { sourceFilesIn } from './source-files';
import { progressOn } from './terminal';
import { CommandError } from './usage';
import { vueScript } from './vue-script';

export interface Place extends Partial<Position> {
  file: string;
}

export interface LibrarySummary {
  libraryName: string;
  /** The names of the exports that were split, and the number of files in which any was. */
  split: string[];
  splitFiles: number;
  entryUses: (Place & Omit<Diagnostic, 'position'>)[];
  /** `to` is null where the export stays on the entry. Each is listed at its first use. */
  corrected: (Place & { name: string; from: string; to: string | null })[];
  skippedStyles: (Place & { name: string; path: string })[];
}

export interface CheckResult {
  files: number;
  libraries: LibrarySummary[];
  warnings: (Partial<Place> & Omit<Diagnostic, 'position'>)[];
  failures: (Place & { message: string })[];
}

function addOnce<Item>(items: Item[], item: Item, isSame: (known: Item) => boolean): void {
  if (!items.some(isSame)) items.push(item);
}

function addReport(summaries: Map<string, LibrarySummary>, { libraries }: FileReport, file: string): void {
  for (const { libraryName, exports, entryUses } of libraries) {
    const summary = summaries.get(libraryName) ?? {
      libraryName,
      split: [],
      splitFiles: 0,
      entryUses: [],
      corrected: [],
      skippedStyles: [],
    };
    summaries.set(libraryName, summary);
    const split = exports.filter(({ module, origin }) => module && origin !== 'whole');
    if (split.length) summary.splitFiles++;
    for (const { name } of split) summary.split.push(name);

    const uses = entryUses.map(({ position, ...diagnostic }) => ({ file, ...position, ...diagnostic }));
    summary.entryUses.push(...uses.sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)));
    for (const { name, position, module, wrongPath, skippedStyles } of exports) {
      const to = module?.path ?? null;
      if (wrongPath)
        addOnce(
          summary.corrected,
          { file, ...position, name, from: wrongPath, to },
          (known) => known.from === wrongPath && known.to === to,
        );
      for (const path of skippedStyles)
        addOnce(summary.skippedStyles, { file, ...position, name, path }, (known) => known.path === path);
    }
  }
}

async function compileFile(compile: Compile, path: string): Promise<Outcome> {
  let text: string;
  try {
    text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  } catch (error) {
    return { kind: 'failed', message: firstLineOf(error), position: undefined };
  }
  if (!path.endsWith('.vue')) return compile(text, path);
  const { code, extension } = vueScript(text);
  return compile(code, path, path + extension);
}

/** Compiles the files, and sums up what the plugin recorded of each. */
export async function check(compile: Compile, paths: readonly string[]): Promise<CheckResult> {
  const files = sourceFilesIn(paths.length ? paths : ['.']);
  const result: CheckResult = { files: 0, libraries: [], warnings: [], failures: [] };
  const summaries = new Map<string, LibrarySummary>();
  const isFirstTime = firstTimeFilter();
  const progress = progressOn(process.stderr, files.length);
  try {
    for (const path of files) {
      const file = withSlashes(relative('.', path));
      const outcome = await compileFile(compile, path);
      progress.advance();
      if (outcome.kind === 'failed') result.failures.push({ file, ...outcome.position, message: outcome.message });
      if (outcome.kind !== 'compiled' || !outcome.report) continue;
      result.files++;
      addReport(summaries, outcome.report, file);
      for (const { position, ...warning } of outcome.report.warnings.filter(isFirstTime))
        result.warnings.push({ ...(position && { file, ...position }), ...warning });
    }
  } finally {
    progress.clear();
  }

  if (!files.length)
    throw new CommandError(
      'No source files were found. Run the command in the project, or give the files or folders to check.',
    );
  if (!result.files) {
    // Files that do not parse show nothing of the configuration, but an empty one in their place does.
    const outcome = await compile('', files[0] ?? '');
    if (outcome.kind !== 'compiled' || !outcome.report) throw new CommandError(NO_CONFIGURATION);
  }
  result.libraries = [...summaries.values()].map((summary) => ({
    ...summary,
    split: [...new Set(summary.split)].sort(),
  }));
  return result;
}
