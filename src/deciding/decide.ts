import type { EntryReason } from '../diagnostics/entry-reasons';
import { withListings } from '../files/listings';
import { refreshIfChanged, refreshIfDue } from '../files/watched';
import type { Rule } from '../options/rule';
import { Context, type Importer } from './context';
import { dependenciesOf, startingFilesOf } from './dependencies';
import type { Host } from './host';
import { adaptToPackageLoading } from './package-loading';
import { alternativesFor, type ImportKind } from './resolution';
import { sharedTargets } from './shared-targets';
import { reportSteps, type Step } from './step-reports';
import { addStyles, existingStyles } from './steps/add-styles';
import { checkSkipping } from './steps/check-skipping';
import { chooseSpecifier, type ChosenImports } from './steps/choose-specifier';
import { checkConfiguredPath } from './steps/configured-module';
import { findExport, type FoundExport } from './steps/find-export';
import { isReplaced, ruleApplies } from './steps/match';
import { reconcile } from './steps/reconcile';
import { newTarget, type Circumstances, type Target } from './target';
import { warningsFor } from './warnings';

export type { Circumstances, ImportKind };

/** What the steps up to the styles come to: imports, or a reason to stay and the step that gave it. */
interface Outcome {
  found: FoundExport;
  result: ChosenImports | EntryReason;
  step: Step;
}

function runSteps(context: Context, exportName: string, circumstances: Circumstances): Outcome {
  const found = findExport(context, exportName);
  if (found.reason) return { found, result: found.reason, step: 'find the export' };

  const skips = checkSkipping(context, found, circumstances);
  if (typeof skips === 'string') return { found, result: skips, step: 'check that skipping is safe' };

  return { found, result: chooseSpecifier(context, found, skips), step: 'choose a specifier' };
}

/** The one place that decides where an export lives and which styles go with it. One serves a specifier in one file. */
export class Decider {
  /** False if the specifier is to be left alone and unreported: it is excepted, or the catch-all has nothing to skip. */
  readonly applies: boolean;
  private readonly context: Context;
  private readonly targets = new Map<string, Target>();
  private readonly wholes: Partial<Record<'default' | '*', Target>> = {};
  private alternatives?: Context[];
  private isReplaced?: boolean;

  constructor(
    readonly rule: Rule,
    importer: Importer,
    host: Host,
    kind: ImportKind = 'import',
  ) {
    refreshIfDue();
    let context = new Context(rule, importer, host, kind);
    let applies = ruleApplies(context);
    if (applies && refreshIfChanged(startingFilesOf(context)))
      applies = ruleApplies((context = new Context(rule, importer, host, kind)));
    if (applies) context.addDependencies([context.library?.manifestPath]);
    [this.context, this.applies] = [context, applies];
  }

  /** The file that the specifier leads to, if it is known. */
  get barrel(): string | undefined {
    return this.context.barrel;
  }

  /** Gives the same object for the same answer, so that an export is imported once. */
  target(exportName: string, circumstances: Circumstances): Target {
    const { isMemberOfDefault, besideWhole, besideEntry } = circumstances;
    const keyOf = (isMember: boolean): string => `${isMember ? '.' : ' '}${besideEntry ? '+' : ' '}${exportName}`;
    const known = this.targets.get(keyOf(isMemberOfDefault));
    if (known) return known;

    this.isReplaced ??= isReplaced(this.context);
    const shared = besideWhole || besideEntry || this.isReplaced ? undefined : sharedTargets(this.context);
    const decided = shared?.get(exportName) ?? withListings(() => this.decide(exportName, circumstances));
    if (decided.origin === 'convention') shared?.set(exportName, decided);
    const fresh = this.context.host.adaptTarget?.(decided, { decider: this, exportName, isMemberOfDefault }) ?? decided;
    const other = this.targets.get(keyOf(!isMemberOfDefault));
    const target = other && JSON.stringify(other) === JSON.stringify(fresh) ? other : fresh;
    this.targets.set(keyOf(isMemberOfDefault), target);
    return target;
  }

  /** What the library object itself becomes, if it has a module of its own. */
  whole(imported: 'default' | '*', circumstances: Circumstances): Target | undefined {
    const { context, rule } = this;
    const { whole } = rule.convention;
    if (imported === 'default' && rule.overrides.has('default')) return this.target('default', circumstances);
    if (!whole || context.isCatchAll || (this.isReplaced ??= isReplaced(context))) return undefined;
    let target = this.wholes[imported];
    if (!target) {
      target = this.wholes[imported] = newTarget('whole', {
        entryReason: 'whole-library',
        module: rule.auto ? undefined : checkConfiguredPath(context, whole.path, imported)?.module,
      });
      target.styles = existingStyles(context, whole.styles, target);
    }
    return target;
  }

  private decide(exportName: string, circumstances: Circumstances): Target {
    const { context, rule } = this;
    const origin = rule.auto ? 'auto' : 'convention';
    const { found, result, step }: Outcome = this.isReplaced
      ? { found: { exportName, origin }, result: 'replaced', step: 'match the rule' }
      : this.withOwnReason(exportName, circumstances);

    const [imports, entryReason] = typeof result === 'string' ? [undefined, result] : [result, undefined];
    const target = newTarget(found.origin, {
      entryReason,
      module: imports?.module,
      moduleFile: imports ? imports.file : found.providers?.[found.providers.length - 1]?.file,
      leading: imports?.leading.map(({ specifier }) => specifier) ?? [],
      trailing: imports?.trailing.map(({ specifier }) => specifier) ?? [],
      skippedBarrels: imports?.skip?.edges.map(({ importer }) => importer) ?? [],
      followed: imports?.skip?.edges.map(({ importer, source, file }) => ({ importer, specifier: source, file })) ?? [],
      assumesSplitting: imports?.skip?.assumesSplitting,
      wrongPath: found.wrongPath,
      warnings: warningsFor(context, found, entryReason),
    });
    if (entryReason !== 'replaced') addStyles(context, found, target, circumstances.besideWhole);
    context.addDependencies(dependenciesOf(context, found, imports));

    const adapted = adaptToPackageLoading(context, exportName, target, circumstances);
    return context.host.explains ? { ...adapted, steps: reportSteps(context, found, adapted, step) } : adapted;
  }

  /** The export may itself be what keeps the barrel. Then the command gives that reason, and not "loaded anyway". */
  private withOwnReason(exportName: string, circumstances: Circumstances): Outcome {
    const outcome = this.underEveryResolution(exportName, circumstances);
    const isBeside = outcome.result === 'beside-barrel' || outcome.result === 'second-copy';
    if (!isBeside || !this.context.host.explains) return outcome;
    const alone = this.underEveryResolution(exportName, { ...circumstances, besideEntry: false });
    return typeof alone.result === 'string' ? alone : outcome;
  }

  private underEveryResolution(exportName: string, circumstances: Circumstances): Outcome {
    const { context, rule } = this;
    const outcome = runSteps(context, exportName, circumstances);
    const { found, result } = outcome;
    if (typeof result === 'string' || found.configured || found.isInChosenBuild) return outcome;

    const { importer, host, kind } = context;
    this.alternatives ??= alternativesFor(host, rule, kind, importer.filename).map(
      (options) => new Context(rule, importer, host, kind, options),
    );
    const choose = (other: Context): Outcome['result'] => runSteps(other, exportName, circumstances).result;
    return this.alternatives.length
      ? { ...outcome, result: reconcile(context, result, this.alternatives, choose) }
      : outcome;
  }
}
