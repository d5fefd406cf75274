import { quote } from '../../diagnostics/diagnostic';
import type { CheckResult, LibrarySummary, Place } from './check';
import type { Explanation, ExplainResult } from './explain';
import { count, type Palette } from './terminal';

const placeText = ({ file, line, column }: Partial<Place>): string =>
  [file, line, column].filter((part) => part !== undefined).join(':');
const section = (title: string, lines: string[]): string[] =>
  lines.length ? [title, ...lines.map((line) => `  ${line}`)] : [];
const paragraphs = (blocks: string[][]): string =>
  `${blocks
    .filter((lines) => lines.length)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;

function warningLines(warnings: CheckResult['warnings'], { yellow }: Palette): string[] {
  return section(
    yellow('Warnings:'),
    warnings.map((warning) => `${warning.file ? `${placeText(warning)}  ` : ''}${warning.message} ${warning.hint}`),
  );
}

function libraryLines(
  { libraryName, split, splitFiles, entryUses, corrected, skippedStyles }: LibrarySummary,
  { bold, dim, red }: Palette,
): string[] {
  const heading = `${bold(libraryName)}: ${count(split.length, 'export')} split${split.length ? ` in ${count(splitFiles, 'file')}` : ''}`;
  const details = [
    ...section(
      red(`${count(entryUses.length, 'use loads', 'uses load')} the whole library:`),
      entryUses.flatMap((use) => [`${placeText(use)}  ${use.message}`, dim(`  Fix: ${use.hint}`)]),
    ),
    ...section(
      'Paths corrected:',
      corrected.map(({ name, from, to }) => `${name}: ${from} → ${to ?? 'the entry'}`),
    ),
    ...section(
      'Styles skipped, since they do not exist:',
      skippedStyles.map(({ name, path }) => `${name}: ${path}`),
    ),
  ];
  return [heading, ...details.map((line) => `  ${line}`)];
}

export function checkText({ files, libraries, warnings, failures }: CheckResult, palette: Palette): string {
  const whole = libraries.filter(({ entryUses }) => entryUses.length).map(({ libraryName }) => libraryName);
  const verdict = whole.length
    ? palette.red(`Loaded whole: ${whole.join(', ')}.`)
    : palette.green('No library is loaded whole.');
  return paragraphs([
    ...libraries.map((library) => libraryLines(library, palette)),
    warningLines(warnings, palette),
    section(
      palette.yellow('Not checked, since they do not compile:'),
      failures.map((failure) => `${placeText(failure)}  ${failure.message}`),
    ),
    [`${count(files, 'file')} checked. ${verdict}`],
  ]);
}

const ORIGINS: Record<string, string | undefined> = {
  convention: 'The path follows from the options.',
  override: 'The path comes from "overrides".',
  auto: 'The installed library provides it from this module.',
  corrected: 'The installed library provides it from this module.',
};

function explanationLines(libraryName: string, explanation: Explanation, { bold, dim }: Palette): string[] {
  const { name, origin, module, styles, carried, wrongPath, skippedStyles, entryUse } = explanation;
  const { path, imported } = module ?? { path: libraryName, imported: name };
  const clause =
    module && imported === 'default'
      ? name
      : imported === '*'
        ? `* as ${name}`
        : `{ ${imported === name ? name : `${imported} as ${name}`} }`;
  const reasons = [
    wrongPath && `The options give ${quote(wrongPath)}, which does not provide it.`,
    entryUse ? `${entryUse.message} ${entryUse.hint}` : ORIGINS[origin],
    ...skippedStyles.map((style) => `The style ${quote(style)} does not exist, and is skipped.`),
  ];
  const imports = [
    ...[...carried, ...styles].map((style) => `import ${quote(style)};`),
    `import ${clause} from ${quote(path)};`,
  ];
  return section(bold(name), [...imports, ...reasons.flatMap((reason) => (reason ? [dim(reason)] : []))]);
}

export function explainText({ libraryName, exports, warnings }: ExplainResult, palette: Palette): string {
  return paragraphs([
    ...exports.map((explanation) => explanationLines(libraryName, explanation, palette)),
    warningLines(warnings, palette),
  ]);
}
