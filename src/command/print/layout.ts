import { placeOf, quote } from '../../diagnostics/diagnostic';
import { HOSTS } from '../host-names';
import type { Finding } from '../libraries';
import type { Location } from '../location';
import type { SetupSummary } from '../setup';
import type { Palette } from '../terminal';

export const locationText = ({ file = '', ...position }: Partial<Location>): string => placeOf(file, position);

export const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

export const section = (title: string, lines: readonly string[]): string[] =>
  lines.length ? [title, ...indent(lines)] : [];

export const paragraphs = (blocks: readonly string[][]): string =>
  `${blocks
    .filter((lines) => lines.length)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;

export function warningLines(warnings: readonly (Partial<Location> & Finding)[], { yellow }: Palette): string[] {
  return section(
    yellow('Warnings:'),
    warnings.map((warning) => `${warning.file ? `${locationText(warning)}  ` : ''}${warning.message} ${warning.hint}`),
  );
}

const hostText = ({ host, caller }: SetupSummary): string =>
  `${HOSTS[host].title}${caller ? ` (the Babel plugin under ${caller})` : ''}`;

/** Says which options were used, and for which host. */
export function configurationLines(configuration: SetupSummary): string[] {
  const { source, file, env, otherFiles, testRunner } = configuration;
  const host = hostText(configuration);
  const forTests = testRunner
    ? [`Your tests may load other builds. For them, pass --host ${testRunner}, or run "on-demand measure".`]
    : [];
  if (source === 'none') {
    return [
      `No options for the plugin were found, so this is what { auto: true } would do in ${host}.`,
      'If you have options elsewhere, pass their file with --config FILE, or name the library with --library NAME.',
      ...forTests,
    ];
  }
  const options = {
    babel: `the options in Babel's configuration for ${quote(env)}`,
    file: `the options in ${file}`,
    flag: 'the options from the command line',
  }[source];
  return [
    `Answered for ${host}, with ${options}.`,
    ...otherFiles.map((other) => `${other} names the plugin too. To use its options, pass --config ${other}.`),
    ...forTests,
  ];
}

/** One more line than the limit is printed as it is, since the note would take its room. */
export const firstFew = (lines: readonly string[], limit: number): string[] =>
  lines.length > limit + 1 ? [...lines.slice(0, limit), `and ${lines.length - limit} more`] : [...lines];
