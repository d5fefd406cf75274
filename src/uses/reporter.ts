import type * as t from '@babel/types';
import { DiagnosticError } from '../diagnostics/diagnostic';
import { explainEntry, type EntryReason } from '../diagnostics/entry-reasons';
import type { FileReport, LibraryReport } from '../diagnostics/report';
import type { Rule } from '../options/rule';
import type { Target } from '../targets/target';
import type { Load } from './loads';
import { positionOf } from './site';

/** Records what becomes of one file's uses, and enforces `preventFullImport`. */
export class Reporter {
  /** Libraries that the file mocks. Splitting their imports would bypass the mock. */
  readonly mocked = new Set<string>();

  constructor(
    readonly report: FileReport = { libraries: [], warnings: [] },
    private readonly enforces = true,
  ) {}

  open(libraryName: string): LibraryReport {
    let library = this.report.libraries.find((known) => known.libraryName === libraryName);
    if (!library) this.report.libraries.push((library = { libraryName, exports: [], entryUses: [] }));
    return library;
  }

  noteLoads(loads: readonly Load[], rules: ReadonlyMap<string, Rule>): void {
    for (const { reason, libraryName } of loads) if (reason === 'mocked') this.mocked.add(libraryName);
    for (const { reason, libraryName, node } of loads) {
      const rule = rules.get(libraryName);
      if (rule && (reason === 'mocked' || !this.mocked.has(libraryName))) this.noteEntryUse(rule, reason, node);
    }
  }

  noteEntryUse({ libraryName, preventFullImport }: Rule, reason: EntryReason, node: t.Node, name?: string): void {
    if (reason === 'prebundled') return;
    const diagnostic = { ...explainEntry(reason, libraryName, name), position: positionOf(node) };
    this.open(libraryName).entryUses.push(diagnostic);
    if (preventFullImport && this.enforces && reason !== 'mocked') {
      throw new DiagnosticError({
        ...diagnostic,
        code: 'full-import',
        message: `"preventFullImport" forbids loading the whole library. ${diagnostic.message}`,
      });
    }
  }

  noteTarget(rule: Rule, name: string, target: Target, node: t.Node): void {
    const { origin, module, styles, leading, trailing, wrongPath, skippedStyles } = target;
    const position = positionOf(node);
    const imported = module && { path: module.path, imported: module.imported };
    this.open(rule.libraryName).exports.push({
      name,
      position,
      origin,
      module: imported,
      styles: styles.slice(),
      carried: leading.concat(trailing),
      wrongPath,
      skippedStyles: skippedStyles.slice(),
    });
    for (const warning of target.warnings) this.report.warnings.push({ ...warning, position });
    if (target.entryReason) this.noteEntryUse(rule, target.entryReason, node, name);
  }
}
