import { HOSTS } from '../host-names';
import { groupBy } from '../lists';
import { asJavaScript } from '../measure/paste';
import type { ChangedTest, Figures, MeasureResult, NamedTest, Pair } from '../measure/result';
import type { StillLoading } from '../measure/still-loading';
import { count, type Palette } from '../terminal';
import { firstFew, indent, paragraphs, section } from './layout';

const SHOWN = 5;

const seconds = (time: number): string => (time < 1000 ? `${Math.round(time)} ms` : `${(time / 1000).toFixed(1)} s`);
const megabytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MB`;
const percent = (part: number, whole: number): string => `${Math.round((100 * part) / (whole || 1))}%`;
const testText = ({ file, name }: NamedTest): string => (name ? `${file}: ${name}` : file);

function heading({ runner, script, options, optionsSource, testFiles, tests }: MeasureResult): string[] {
  const files =
    testFiles.measured < testFiles.total
      ? `${testFiles.measured} of ${testFiles.total} files`
      : count(testFiles.total, 'file');
  const source = { project: 'your options', flag: 'the options', default: 'the strongest options that it takes,' }[
    optionsSource
  ];
  return [
    `${HOSTS[runner].title} ran ${count(tests, 'test')} in ${files}${script ? `, as the script "${script}" starts it` : ''}.`,
    `The plugin had ${source} ${asJavaScript(options)}.`,
  ];
}

function table({ modules, cold, warm }: MeasureResult): string[] {
  const row = (title: string, { before, after }: Pair, show: (value: number) => string): string =>
    title.padEnd(20) +
    [show(before), show(after), before ? (after / before).toFixed(2) : ''].map((cell) => cell.padStart(10)).join('');
  const rows = ({ time, loading, floor, cpu, memory }: Figures): string[] => [
    row('  Total time', time, seconds),
    row('    Loading modules', loading, seconds),
    row('    All else', floor, seconds),
    row('  CPU time', cpu, seconds),
    row('  Peak memory', memory, megabytes),
  ];
  const titles = ' '.repeat(20) + ['Without', 'With', 'Ratio'].map((cell) => cell.padStart(10)).join('');
  return [titles, row('Modules loaded', modules, String), 'Cold caches', ...rows(cold), 'Warm caches', ...rows(warm)];
}

function verdictLines(
  { verdict, warm: { time, floor }, cold, changedTests, testFiles }: MeasureResult,
  { green, yellow }: Palette,
): string[] {
  const gain = {
    faster: green(`With warm caches, the plugin saves ${percent(time.before - time.after, time.before)} of the time.`),
    slower: yellow(
      `The plugin does not help these tests: with warm caches they take ${percent(time.after - time.before, time.before)} longer.`,
    ),
    'no-gain': yellow(
      'The plugin does not help these tests: with warm caches it shows no gain beyond the noise between runs.',
    ),
    unclear: yellow(
      'The total time and the CPU time disagree on whether the plugin helps. Measure again while the machine is idle.',
    ),
  }[verdict];
  const isColdSlower = cold.time.after > cold.time.before * 1.05 && cold.cpu.after > cold.cpu.before * 1.05;
  return [
    gain +
      (isColdSlower
        ? ` A cold run takes ${percent(cold.time.after - cold.time.before, cold.time.before)} longer.`
        : ''),
    `The floor is ${seconds(floor.before)}: that is the ${percent(floor.before, time.before)} of the run without the plugin that does not go to loading modules.`,
    ...(testFiles.measured < testFiles.total
      ? ['The runner starts only once, so the whole suite has a lower floor for its size than a sample has.']
      : []),
    ...(changedTests.length ? ['Tests changed, so the two runs did not do quite the same work.'] : []),
  ];
}

function loadingLines(list: readonly StillLoading[], { bold, dim }: Palette): string[] {
  return list.slice(0, SHOWN).flatMap(({ name, modules, time, chain, why }, index) => {
    const links = chain.length > 6 ? [...chain.slice(0, 3), `(${chain.length - 5} more)`, ...chain.slice(-2)] : chain;
    return [
      `${bold(name)}: ${seconds(time)}, ${count(modules, 'load')}`,
      ...indent([dim(links.join(' → ')), why === list[index - 1]?.why ? 'For the same reason.' : why]),
    ];
  });
}

function changedLines(tests: readonly [ChangedTest, ...ChangedTest[]]): string[] {
  const [{ file, message, causes }] = tests;
  const cause = !tests.every(({ mended }) => mended)
    ? 'No options were found that mend it.'
    : causes.length
      ? `The cause is ${causes.join(' with ')}, which must load as it does without the plugin.`
      : 'The cause is "defer", and no single module.';
  return section(file, [
    ...firstFew(
      tests.map(({ name, before, after }) => `${name || 'The file as a whole'}: ${before} → ${after}`),
      SHOWN,
    ),
    ...indent(
      (message ?? '')
        .split('\n')
        .filter((line) => line.trim())
        .slice(0, 6),
    ),
    cause,
  ]);
}

function adviceLines(result: MeasureResult): string[] {
  const { suggestedOptions, changedTests, linesToPaste, modules, verdict, optionsSource } = result;
  if (!suggestedOptions)
    return ['No options were found that keep every test as it is. To rule the plugin out in a run, set ON_DEMAND=off.'];
  if (!linesToPaste.length) return ['Your options can stay as they are. To try others, pass --options JSON.'];
  const title = changedTests.length
    ? `With these ${optionsSource === 'project' ? 'in your options' : 'options'} the tests ran again, loaded ${count(modules.suggested ?? 0, 'module')}, and none changed:`
    : verdict === 'faster'
      ? 'To use these options:'
      : 'To use these options all the same:';
  return section(title, linesToPaste);
}

export function measureText(result: MeasureResult, palette: Palette): string {
  const { changedTests, flakyTests, failingTests, stillLoading } = result;
  const byFile = [...groupBy(changedTests, ({ file }) => file).values()];
  return paragraphs([
    heading(result),
    table(result),
    verdictLines(result, palette),
    section('The packages that still take longest to load:', loadingLines(stillLoading.packages, palette)),
    section('Your files that still take longest to load:', loadingLines(stillLoading.files, palette)),
    section(
      `Not compared, since ${count(failingTests.length, 'test fails', 'tests fail')} without the plugin:`,
      firstFew(failingTests.map(testText), SHOWN),
    ),
    section(
      `Not compared, since ${count(flakyTests.length, 'test gives', 'tests give')} different results from run to run:`,
      firstFew(flakyTests.map(testText), SHOWN),
    ),
    section(palette.yellow('Warnings:'), firstFew(result.warnings, SHOWN)),
    changedTests.length
      ? section(palette.red(`${count(changedTests.length, 'test')} changed:`), [
          ...byFile.slice(0, 2 * SHOWN).flatMap(changedLines),
          ...(byFile.length > 2 * SHOWN
            ? [`--json lists those of ${count(byFile.length - 2 * SHOWN, 'more file')}.`]
            : []),
        ])
      : [palette.green('No test changed.')],
    adviceLines(result),
  ]);
}
