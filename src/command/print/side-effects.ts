import { quote } from '../../diagnostics/diagnostic';
import { STYLE_SHEET, type SideEffectsProposal } from '../side-effects';
import { count, type Palette } from '../terminal';
import { firstFew, indent, locationText, section } from './layout';

const FILES_SHOWN = 20;

function declarationLines(proposed: SideEffectsProposal['proposed']): string[] {
  const oneLine = `"sideEffects": ${proposed && `[${proposed.map(quote).join(', ')}]`}`;
  return oneLine.length <= 100 ? [oneLine] : `"sideEffects": ${JSON.stringify(proposed, null, 2)}`.split('\n');
}

/** Says nothing of a declaration that already covers all that was seen. */
export function proposalLines(proposal: SideEffectsProposal, { dim, yellow }: Palette): string[] {
  const { packageJson, declared, proposed, files, assumedPure } = proposal;
  const isDeclared = declared !== null && declared !== true;
  const sheets = files.filter(({ file }) => STYLE_SHEET.test(file));
  const scripts = files.filter(({ file }) => !STYLE_SHEET.test(file));
  const reasons = [
    ...firstFew(
      scripts.map((effect) => `${locationText(effect)}  ${effect.message}`),
      isDeclared ? FILES_SHOWN / 4 : FILES_SHOWN,
    ),
    ...(sheets.length ? [`${count(sheets.length, 'style sheet')}, such as ${sheets[0]?.file}`] : []),
  ];
  if (isDeclared) {
    const are = count(files.length, 'file is', 'files are');
    return section(
      yellow(`${are} declared free of side effects for ${packageJson}, but may have some:`),
      files.length
        ? [...reasons, dim('Fix: List in "sideEffects" each one that has to run even if no export of it is used.')]
        : [],
    );
  }
  return [
    `To let the plugin skip the project's own barrels, declare in ${packageJson}:`,
    ...indent(declarationLines(proposed)),
    ...(files.length
      ? section('These may do something as they load:', reasons)
      : ['No file visibly does anything as it loads.']),
    ...(assumedPure.length ? [`Calls of ${assumedPure.join(', ')} were taken to only make a value.`] : []),
    dim('Review the list: it comes from reading the code, and bundlers also drop an unused file that it leaves out.'),
  ];
}
