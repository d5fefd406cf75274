import type { Unwrap } from '../../deciding/target';
import { quote } from '../../diagnostics/diagnostic';
import type { StepReport } from '../../diagnostics/report';
import { importText } from '../../rewriting/text/import-text';
import { UNWRAPPED } from '../../rewriting/uses/expression-text';
import type { ExplainResult, Explanation } from '../explain';
import type { Palette } from '../terminal';
import { configurationLines, paragraphs, section, warningLines } from './layout';

function originText(origin: string, installed: boolean): string | undefined {
  if (origin === 'convention') return 'The path follows from the options.';
  if (origin === 'override') return 'The path comes from "overrides".';
  return origin === 'whole'
    ? undefined
    : `${installed ? 'The installed library' : 'Your barrel'} provides it from this module.`;
}

/** The steps between a reason to stay and the styles are not taken, so a list may have gaps. */
const STEP_NUMBERS: Record<StepReport['step'], number> = {
  'match the rule': 1,
  'find the export': 2,
  'check that skipping is safe': 3,
  'choose a specifier': 4,
  'add the styles': 5,
};

function importLines(specifier: string, { name, module, styles, carried }: Explanation): string[] {
  const { path, imported, unwrap } = module ?? { path: specifier, imported: name, unwrap: undefined };
  const binding = name === 'default' ? '_default' : name;
  const local = unwrap ? `_${name}Module` : binding;
  return [
    ...[...carried, ...styles].map((style) => `import ${quote(style)};`),
    importText(path, imported, local),
    ...(unwrap ? [`const ${binding} = ${UNWRAPPED[unwrap as Unwrap](local)};`] : []),
  ];
}

function explanationLines(
  { specifier, installed }: ExplainResult,
  explanation: Explanation,
  { bold, dim, yellow }: Palette,
): string[] {
  const { name, origin, wrongPath, skippedStyles, entryUse, steps = [] } = explanation;
  const reasons = [
    wrongPath && `The options give ${quote(wrongPath)}, which does not provide it.`,
    entryUse ? `${entryUse.message} ${entryUse.hint}` : originText(origin, installed),
    ...skippedStyles.map((style) => `The style ${quote(style)} does not exist, and is skipped.`),
  ];
  const width = Math.max(0, ...steps.map(({ step }) => step.length)) + 1;
  return section(bold(name), [
    ...importLines(specifier, explanation),
    ...reasons.flatMap((reason) => (reason ? [reason] : [])),
    ...steps.map(({ step, result, stays }) =>
      (stays ? yellow : dim)(`${STEP_NUMBERS[step]}. ${`${step}:`.padEnd(width)} ${result}`),
    ),
  ]);
}

export function explainText(result: ExplainResult, palette: Palette): string {
  const { libraryName, specifier, importer, warnings, configuration } = result;
  return paragraphs([
    [
      ...configurationLines(configuration),
      ...(specifier === libraryName || !importer.includes('/') ? [] : [`Paths start from ${importer}.`]),
    ],
    ...result.exports.map((explanation) => explanationLines(result, explanation, palette)),
    warningLines(warnings, palette),
  ]);
}
