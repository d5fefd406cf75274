import { posix } from 'node:path';
import { quote } from '../../diagnostics/diagnostic';
import { isStyleSheet } from '../../resolve/extensions';
import type { CheckResult } from '../check';
import type { SideEffectsProposal } from '../side-effects';
import { count, type Palette } from '../terminal';
import { firstFew, indent, locationText, section } from './layout';

const FILES_SHOWN = 10;
/** Nobody reviews a longer list. */
const MOST_GLOBS = 30;

function reasonLines(files: SideEffectsProposal['files']): string[] {
  const sheets = files.filter(({ file }) => isStyleSheet(file));
  const scripts = files.filter(({ file }) => !isStyleSheet(file));
  return [
    ...firstFew(
      scripts.map((effect) => `${locationText(effect)}  ${effect.message}`),
      FILES_SHOWN,
    ),
    ...(sheets.length ? [`${count(sheets.length, 'style sheet')}, such as ${sheets[0]?.file}`] : []),
  ];
}

/** The option's globs start at the working directory, and speak for the packages within it. */
function listLines(proposals: readonly SideEffectsProposal[], { dim }: Palette): string[] {
  const globs = proposals.flatMap(({ packageJson, proposed }) =>
    (proposed || []).map((glob) => (glob.includes('/') ? `./${posix.join(posix.dirname(packageJson), glob)}` : glob)),
  );
  if (globs.length > MOST_GLOBS) return [`A list in its place would have ${globs.length} entries. --json has it.`];
  const list = [...new Set(globs)];
  const oneLine = `"sideEffects": ${list.length ? `[${list.map(quote).join(', ')}]` : false}`;
  return [
    'Or list what the same reading finds behind your own barrels today, and keep that up to date:',
    ...indent(oneLine.length <= 100 ? [oneLine] : `"sideEffects": ${JSON.stringify(list, null, 2)}`.split('\n')),
    dim('It is for the plugin, not for package.json: a bundler would take it to speak for all your files.'),
  ];
}

function inferLines({ barrels, sideEffects }: CheckResult, palette: Palette): string[] {
  const tried = barrels.flatMap(({ imports }) =>
    imports.filter(({ skippedIfInferred }) => skippedIfInferred !== undefined),
  );
  const skipped = tried.filter(({ skippedIfInferred }) => skippedIfInferred).length;
  if (!skipped) return [];
  const proposals = sideEffects.filter(
    ({ declared, packageJson }) => declared === null && !packageJson.startsWith('..'),
  );
  const assumedPure = [...new Set(proposals.flatMap((proposal) => proposal.assumedPure))];
  const helpsOwn = barrels.some(({ installed, imports }) => !installed && imports.some((one) => one.skippedIfInferred));
  return [
    `To let ${skipped} of the ${count(tried.length, 'import')} that stay for want of a declaration skip the barrel, add to the options:`,
    '  "sideEffects": "infer"',
    ...(helpsOwn && proposals.length ? listLines(proposals, palette) : []),
    ...section(
      'These do something as they load, so they still will:',
      reasonLines(proposals.flatMap(({ files }) => files)),
    ),
    ...(assumedPure.length
      ? [`Calls of ${firstFew(assumedPure, FILES_SHOWN).join(', ')} were taken to only make a value.`]
      : []),
  ];
}

/** Says nothing of a declaration that already covers all that was seen. */
function omissionLines({ packageJson, declared, files }: SideEffectsProposal, { dim, yellow }: Palette): string[] {
  if (declared === null || declared === true || !files.length) return [];
  return section(
    yellow(
      `${count(files.length, 'file is', 'files are')} declared free of side effects for ${packageJson}, but may have some:`,
    ),
    [
      ...reasonLines(files),
      dim('Fix: List in "sideEffects" each one that has to run even if no export of it is used.'),
    ],
  );
}

export const proposalParagraphs = (result: CheckResult, palette: Palette): string[][] => [
  inferLines(result, palette),
  ...result.sideEffects.map((proposal) => omissionLines(proposal, palette)),
];
