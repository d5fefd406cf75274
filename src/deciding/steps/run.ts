import type { StayReason } from '../../diagnostics/stay-reasons';
import type { Context } from '../context';
import { adaptToPackageLoading } from '../package-loading';
import { detailOf, reportSteps, type Step } from '../step-reports';
import { newTarget, type Circumstances, type Target } from '../target';
import { warningsFor } from '../warnings';
import { addStyles } from './add-styles';
import { checkSkipping } from './check-skipping';
import { chooseSpecifier, type ChosenImports } from './choose-specifier';
import { findExport, type FoundExport } from './find-export';
import { reconcile } from './reconcile';

/** What the steps up to the styles come to: imports, or a reason to stay and the step that gave it. */
interface StepsResult {
  found: FoundExport;
  result: ChosenImports | StayReason;
  step: Step;
}

function runSteps(context: Context, exportName: string, circumstances: Circumstances): StepsResult {
  const found = findExport(context, exportName);
  if (found.reason) return { found, result: found.reason, step: 'find the export' };

  const skips = checkSkipping(context, found, circumstances);
  if (typeof skips === 'string') return { found, result: skips, step: 'check that skipping is safe' };

  return { found, result: chooseSpecifier(context, found, skips), step: 'choose a specifier' };
}

function underEveryResolution(context: Context, exportName: string, circumstances: Circumstances): StepsResult {
  const outcome = runSteps(context, exportName, circumstances);
  const { found, result } = outcome;
  if (typeof result === 'string' || found.configured || found.isInChosenBuild) return outcome;

  const { alternatives } = context;
  const choose = (other: Context): StepsResult['result'] => runSteps(other, exportName, circumstances).result;
  return alternatives.length ? { ...outcome, result: reconcile(context, result, alternatives, choose) } : outcome;
}

/** Runs the five steps for one export. */
export function decideExport(
  context: Context,
  exportName: string,
  circumstances: Circumstances,
  isReplaced: boolean,
): { target: Target; found: FoundExport; imports?: ChosenImports } {
  const { rule } = context;
  const origin = rule.auto ? 'auto' : 'convention';
  const { found, result, step }: StepsResult = isReplaced
    ? { found: { exportName, origin }, result: 'replaced', step: 'match the rule' }
    : underEveryResolution(context, exportName, circumstances);

  const [imports, stayReason] = typeof result === 'string' ? [undefined, result] : [result, undefined];
  const target = newTarget(found.origin, {
    stayReason,
    module: imports?.module,
    moduleFile: imports ? imports.file : found.providers?.[found.providers.length - 1]?.file,
    leading: imports?.leading.map(({ specifier }) => specifier) ?? [],
    trailing: imports?.trailing.map(({ specifier }) => specifier) ?? [],
    keptFiles: imports && [...imports.leading, ...imports.trailing].map(({ file }) => file),
    skippedBarrels: imports?.skip?.edges.map(({ importer }) => importer) ?? [],
    followed: imports?.skip?.edges.map(({ importer, source, file }) => ({ importer, specifier: source, file })) ?? [],
    assumesSplitting: imports?.skip?.assumesSplitting,
    position: imports?.skip?.position,
    wrongPath: found.wrongPath,
    warnings: warningsFor(context, found, stayReason),
  });
  if (stayReason !== 'replaced') addStyles(context, found, target, circumstances.besideWhole);

  const adapted = adaptToPackageLoading(context, exportName, target, circumstances);
  const explained = context.importer.explains
    ? { ...adapted, steps: reportSteps(context, found, adapted, step), stayDetail: detailOf(context, found, adapted) }
    : adapted;
  return { target: explained, found, imports };
}
