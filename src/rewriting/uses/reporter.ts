import type * as t from '@babel/types';
import { DiagnosticError } from '../../diagnostics/diagnostic';
import { explainStay, type BarrelKind, type StayReason } from '../../diagnostics/stay-reasons';
import type { ExportReport, FileReport, LibraryReport } from '../../diagnostics/report';
import type { Decider } from '../../deciding/decide';
import type { Target } from '../../deciding/target';
import { isInstalled } from '../../files/paths';
import { positionOf } from './ast-path';
import type { Outcome } from './plan';

/** Records what becomes of one file's uses, and enforces `preventFullImport`. */
export class Reporter {
  constructor(
    readonly report: FileReport = { libraries: [], warnings: [] },
    private readonly enforces = true,
  ) {}

  open(libraryName: string): LibraryReport {
    let library = this.report.libraries.find((known) => known.libraryName === libraryName);
    if (!library) this.report.libraries.push((library = { libraryName, exports: [], entryUses: [] }));
    return library;
  }

  note(outcomes: readonly Outcome[]): void {
    for (const outcome of outcomes) {
      if ('target' in outcome) this.noteTarget(outcome.decider, outcome.exportName, outcome.target, outcome.node);
      else this.noteBarrelUse(outcome.decider, outcome.reason, outcome.node, outcome.name);
    }
  }

  private libraryOf(decider: Decider): LibraryReport {
    const library = this.open(decider.rule.libraryName);
    if (decider.rule.matchedBy !== 'name') library.barrel ??= decider.barrel;
    return library;
  }

  /** Only a report needs a named library's entry to be looked for. */
  private kindOf(decider: Decider): BarrelKind {
    const isNamed = decider.rule.matchedBy !== 'catch-all';
    const barrel = isNamed && this.enforces ? undefined : decider.barrel;
    return barrel !== undefined && !isInstalled(barrel) ? 'own' : isNamed ? 'named' : 'installed';
  }

  private noteBarrelUse(decider: Decider, reason: StayReason, node: t.Node, name?: string, detail?: string): void {
    if (reason === 'prebundled') return;
    const { libraryName, preventFullImport } = decider.rule;
    const diagnostic = {
      ...explainStay(reason, libraryName, name, detail, this.kindOf(decider)),
      position: positionOf(node),
    };
    this.libraryOf(decider).entryUses.push(diagnostic);
    if (preventFullImport && this.enforces && reason !== 'mocked') {
      throw new DiagnosticError({
        ...diagnostic,
        code: 'full-import',
        message: `"preventFullImport" forbids loading the whole library. ${diagnostic.message}`,
      });
    }
  }

  private noteTarget(decider: Decider, exportName: string, target: Target, node: t.Node): void {
    const { origin, module, styles, leading, trailing, wrongPath, skippedStyles } = target;
    const position = positionOf(node);
    const report: ExportReport = {
      name: exportName,
      position,
      origin,
      module: module && { path: module.path, imported: module.imported },
      styles: styles.slice(),
      carried: leading.concat(trailing),
      wrongPath,
      skippedStyles: skippedStyles.slice(),
    };
    if (report.module && module?.unwrap) report.module.unwrap = module.unwrap;
    if (!this.enforces) Object.assign(report, { steps: target.steps.slice(), moduleFile: target.moduleFile });
    this.libraryOf(decider).exports.push(report);
    for (const warning of target.warnings) this.report.warnings.push({ ...warning, position });
    if (target.stayReason) this.noteBarrelUse(decider, target.stayReason, node, exportName, target.stayDetail);
  }
}
