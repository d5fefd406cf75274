import { relative } from 'node:path';
import { quote } from '../diagnostics/diagnostic';
import type { StepReport } from '../diagnostics/report';
import { explainStay } from '../diagnostics/stay-reasons';
import { isInstalled } from '../files/paths';
import { withSlashes } from '../options/paths';
import { ifReadable } from '../project/records';
import { changeMadeBy } from './barrels/barrel-effects';
import { importsToFree } from './barrels/cycle-advice';
import { inferredEffectOf } from './barrels/side-effects';
import type { Context } from './context';
import { skipCheckerFor } from './skip-policy';
import type { FoundExport } from './steps/find-export';
import type { Target } from './target';

const MAX_NAMED = 8;

export type Step = StepReport['step'];

const shown = ({ rule }: Context, file: string): string =>
  withSlashes(relative(rule.directory, file)).replace(/^.*node_modules\//, '');

/** `ui/icons.js:3 runs registry.set('star', star)` */
function effectIn(context: Context, file: string, effect = inferredEffectOf(context.graph, file)): string | undefined {
  if (effect === 'unreadable') return `${shown(context, file)} cannot be read`;
  return effect && `${shown(context, file)}:${effect.line} runs ${effect.text}`;
}

/** Names the line or the imports behind a reason to stay. */
export function detailOf(
  context: Context,
  { providers = [], unreadable }: FoundExport,
  { stayReason }: Target,
): string | undefined {
  if (stayReason === 'unreadable') {
    const { records } = context.graph;
    const file = unreadable?.file ?? providers.find((provider) => records.problemWith(provider.file))?.file;
    return file && `${shown(context, file)} ${unreadable?.problem ?? records.problemWith(file)}.`;
  }
  const barrels = providers.slice(0, -1).map(({ file }) => file);
  const [barrel] = barrels;
  if (barrel === undefined) return undefined;
  if (stayReason === 'side-effects') {
    const effect = effectIn(
      context,
      barrel,
      ifReadable(() => changeMadeBy(context.graph, barrel)),
    );
    return effect && `${effect}.`;
  }
  if (stayReason !== 'import-cycle') return undefined;
  const { orders } = skipCheckerFor(context);
  const finder = context.isCatchAll && !isInstalled(barrel) ? orders.inOwnFiles : orders.inPackages;
  const edits = importsToFree(context.graph, finder, barrels).map(
    ({ importer, source }) => `${quote(source)} in ${shown(context, importer)}`,
  );
  const list = edits.length > MAX_NAMED ? [...edits.slice(0, MAX_NAMED), `${edits.length - MAX_NAMED} more`] : edits;
  if (!edits.length) return undefined;
  return `It is closed by the import of ${list.join(', ')}. Editing ${edits.length > 1 ? `those ${edits.length} imports` : 'that import'} frees the barrel.`;
}

/** Puts a decision into words, step by step. `staysAt` is the step that gave the reason to stay. */
export function reportSteps(
  context: Context,
  found: FoundExport,
  target: Target,
  staysAt: Step | undefined,
): StepReport[] {
  const { rule } = context;
  const show = (file: string): string => shown(context, file);
  const configured = quote((rule.configured ?? rule).libraryName);
  const kept = [...target.leading, ...target.trailing].length;
  const inferred = (target.keptFiles ?? []).flatMap(
    (file) => (skipCheckerFor(context).policy.sideEffects.isInferred(file) && effectIn(context, file)) || [],
  );
  const skipped = target.skippedBarrels.map(show).join(', ');
  const source = target.origin === 'override' ? '"overrides"' : 'the convention';
  const results: [Step, string][] = [
    [
      'match the rule',
      { name: `the rule for ${configured}`, pattern: `the pattern ${configured}`, 'catch-all': 'the catch-all' }[
        rule.matchedBy
      ],
    ],
    [
      'find the export',
      found.providers?.map(({ file }) => show(file)).join(' → ') ?? `${source} gives ${found.configured?.module.path}`,
    ],
    [
      'check that skipping is safe',
      found.configured
        ? 'a configured path is followed'
        : `skips ${skipped || 'the barrel'}${kept ? `, and keeps ${kept} of its imports` : ''}${inferred.map((line) => `; ${line}`).join('')}`,
    ],
    ['choose a specifier', target.module?.path ?? ''],
  ];
  const last = target.stayReason ? (staysAt ?? 'choose a specifier') : undefined;
  const steps: StepReport[] = [];
  for (const [step, result] of results) {
    if (step === last && target.stayReason) {
      steps.push({
        step,
        result: explainStay(target.stayReason, rule.libraryName, found.exportName, detailOf(context, found, target))
          .message,
        stays: true,
      });
      break;
    }
    steps.push({ step, result });
  }
  return [...steps, { step: 'add the styles', result: target.styles.join(', ') || 'none' }];
}
