import type { CheckResult } from '../check';
import { isLoadedWhole, type LibrarySummary } from '../libraries';
import { count, type Palette } from '../terminal';
import { barrelParagraphs } from './barrels';
import { bundledEntryLines } from './bundled-entries';
import { configurationLines, indent, locationText, paragraphs, section, warningLines } from './layout';
import { proposalParagraphs } from './side-effects';

function libraryLines(library: LibrarySummary, { bold, dim, red }: Palette): string[] {
  const { libraryName, split, splitFiles, entryUses, corrected, skippedStyles } = library;
  const heading = `${bold(libraryName)}: ${count(split.length, 'export')} split${split.length ? ` in ${count(splitFiles, 'file')}` : ''}`;
  const mocks = entryUses.filter(({ code }) => code === 'mocked');
  const others = entryUses.filter(({ code }) => code !== 'mocked');
  const details = [
    ...section(
      red(`${count(others.length, 'use loads', 'uses load')} the whole library:`),
      others.flatMap((use) => [`${locationText(use)}  ${use.message}`, dim(`  Fix: ${use.hint}`)]),
    ),
    ...section('Left whole, since the file mocks the library:', mocks.map(locationText)),
    ...section(
      'Paths corrected:',
      corrected.map(({ name, from, to }) => `${name}: ${from} → ${to ?? 'the entry'}`),
    ),
    ...section(
      'Styles skipped, since they do not exist:',
      skippedStyles.map(({ name, path }) => `${name}: ${path}`),
    ),
  ];
  return [heading, ...indent(details)];
}

function verdict({ files, libraries, barrels, failures }: CheckResult, { green, red, yellow }: Palette): string {
  const whole = libraries.filter(isLoadedWhole).map(({ libraryName }) => libraryName);
  const unchecked = new Set(failures.map(({ file }) => file)).size;
  return [
    `${count(files, 'file')} checked.`,
    unchecked && yellow(`${count(unchecked, 'file')} could not be checked.`),
    barrels.length &&
      `${barrels.filter(({ skipped }) => skipped).length} of ${count(barrels.length, 'barrel')} skipped by every import.`,
    whole.length && red(`Loaded whole: ${whole.join(', ')}.`),
    libraries.length && !whole.length && !unchecked && green('No library is loaded whole.'),
  ]
    .filter(Boolean)
    .join(' ');
}

export function checkText(result: CheckResult, palette: Palette): string {
  const { libraries, barrels, warnings, failures, configuration } = result;
  return paragraphs([
    configurationLines(configuration),
    ...libraries.map((library) => libraryLines(library, palette)),
    ...barrelParagraphs(barrels, palette),
    ...result.bundledEntries.map((entry) => bundledEntryLines(entry, palette)),
    ...proposalParagraphs(result, palette),
    warningLines(warnings, palette),
    section(
      palette.yellow('Not checked, since they cannot be read or compiled:'),
      failures.map((failure) => `${locationText(failure)}  ${failure.message}`),
    ),
    [verdict(result, palette)],
  ]);
}
