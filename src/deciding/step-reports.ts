import { relative } from 'node:path';
import { quote } from '../diagnostics/diagnostic';
import { explainStay } from '../diagnostics/stay-reasons';
import type { StepReport } from '../diagnostics/report';
import { withSlashes } from '../options/paths';
import type { Context } from './context';
import type { FoundExport } from './steps/find-export';
import type { Target } from './target';

export type Step = StepReport['step'];

/** Puts a decision into words, step by step. `staysAt` is the step that gave the reason to stay. */
export function reportSteps(
  context: Context,
  found: FoundExport,
  target: Target,
  staysAt: Step | undefined,
): StepReport[] {
  const { rule } = context;
  const show = (file: string): string => withSlashes(relative(rule.directory, file)).replace(/^.*node_modules\//, '');
  const configured = quote((rule.configured ?? rule).libraryName);
  const kept = [...target.leading, ...target.trailing].length;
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
        : `skips ${skipped || 'the barrel'}${kept ? `, and keeps ${kept} of its imports` : ''}`,
    ],
    ['choose a specifier', target.module?.path ?? ''],
  ];
  const last = target.stayReason ? (staysAt ?? 'choose a specifier') : undefined;
  const steps: StepReport[] = [];
  for (const [step, result] of results) {
    if (step === last && target.stayReason) {
      steps.push({
        step,
        result: explainStay(target.stayReason, rule.libraryName, found.exportName).message,
        stays: true,
      });
      break;
    }
    steps.push({ step, result });
  }
  return [...steps, { step: 'add the styles', result: target.styles.join(', ') || 'none' }];
}
