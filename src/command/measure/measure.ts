import { amended, type Amendment } from '../../hosts/shared/measure/protocol';
import { configureBundler } from '../../options/bundler-options';
import type { Project } from '../../project/project';
import { CommandError } from '../command-error';
import { brokenConfiguration } from '../compile/result';
import { ProjectConfigs } from '../config/config-files';
import type { Flags } from '../flags';
import { shortPath } from '../location';
import { barrelReasons } from './barrel-reason';
import { Comparison, messageIn, statusIn, type Tests } from './compare';
import { findRunner, type Launch } from './find-runner';
import { mend } from './mend';
import { linesToPaste } from './paste';
import { figuresOf, verdictOn, type MeasureResult } from './result';
import type { RunRecord, Test } from './run-record';
import { stillLoading } from './still-loading';
import { TestRuns, type Side } from './test-runs';

/** Leaves out the result for a file as a whole, if one of that file's tests is listed. */
function testsToList(tests: Tests): [string, Test][] {
  const named = new Set([...tests.values()].flatMap(({ file, name }) => (name ? file : [])));
  return [...tests].filter(([, { file, name }]) => name || !named.has(file));
}

function assertRan(run: RunRecord, { runner }: Launch): void {
  if (!run.finished.size) throw new CommandError(`${runner.title} ran no test. It said:\n\n${run.output}`);
  const tests = [...run.tests];
  if (tests.some(([, { name, status }]) => name && status === 'passed')) return;
  const failed = tests.find(([, { status }]) => status === 'failed');
  const cause = failed
    ? `${shortPath(failed[1].file)} says:\n\n${messageIn(run, ...failed) ?? ''}`
    : 'All were skipped.';
  throw new CommandError(`No test passes without the plugin, so there is nothing to compare. ${cause}`);
}

async function measureWith(project: Project, flags: Flags, launch: Launch, runs: TestRuns): Promise<MeasureResult> {
  const { runner } = launch;
  const coldBefore = await runs.run('1/4 Without the plugin, cold', {}, { sample: flags.sample });
  assertRan(coldBefore, launch);
  runs.timeLimit = 60_000 + 10 * coldBefore.time;
  const { instances, selected: { files = [], total = 0 } = {} } = coldBefore;
  const main = instances.find(({ entry }) => entry !== 'babel') ?? instances[0];
  const optionsSource = flags.options ? 'flag' : main ? 'project' : 'default';
  const options = flags.options ?? main?.options ?? runner.strongestOptions;
  const sideWith = (amendment: Amendment): Side =>
    optionsSource === 'project' ? { amendment } : { options: amended(options, amendment) };

  const coldAfter = await runs.run('2/4 With the plugin, cold', sideWith({}), { files });
  if (!coldAfter.started.size)
    throw new CommandError(`${runner.title} did not start with the plugin. It said:\n\n${coldAfter.output}`);
  const warmAfter = await runs.run('3/4 With the plugin, warm', sideWith({}), { files, listsModules: true });
  const warmBefore = await runs.run('4/4 Without the plugin, warm', {}, { files });

  const comparison = new Comparison(runs, [coldBefore, warmBefore]);
  const changed = await comparison.changedBy(sideWith({}), [coldAfter, warmAfter]);
  const defers = Boolean((options as { defer?: unknown }).defer);
  const { amendment, causes, remaining, proof } = await mend(runs, comparison, sideWith, { changed, files, defers });
  const changedTests = testsToList(changed).map(([key, test]) => {
    const run = statusIn(warmAfter, key) === test.status ? coldAfter : warmAfter;
    const results = { before: test.status, after: statusIn(run, key), message: messageIn(run, key, test) };
    return {
      file: shortPath(test.file),
      name: test.name,
      ...results,
      causes: causes.get(test.file) ?? [],
      mended: !remaining.has(key),
    };
  });
  const listed = (tests: Tests): MeasureResult['flakyTests'] =>
    testsToList(tests).map(([, { file, name }]) => ({ file: shortPath(file), name }));
  const modules = {
    before: warmBefore.modules,
    after: warmAfter.modules,
    suggested: remaining.size ? undefined : proof?.modules,
  };
  const warm = figuresOf(warmBefore, warmAfter);
  const suggestedOptions = remaining.size ? null : amended(options, amendment);
  // Under `defer`, a barrel that loads costs nothing, and the run itself tells why each module did.
  const asked = {
    library: [],
    host: runner.host,
    config: optionsSource === 'project' ? launch.config : undefined,
    options: optionsSource === 'project' ? undefined : options,
  };
  const barrelReason =
    defers && runner.host === 'jest'
      ? async (): Promise<undefined> => undefined
      : await barrelReasons(project, asked, files);
  return {
    runner: runner.host,
    arguments: launch.args,
    script: launch.script,
    options,
    optionsSource,
    instances,
    testFiles: { measured: files.length, total },
    tests: [...warmBefore.tests.values()].filter(({ name }) => name).length,
    modules,
    cold: figuresOf(coldBefore, coldAfter),
    warm,
    verdict: verdictOn(warm, modules),
    changedTests,
    flakyTests: listed(comparison.flaky),
    failingTests: listed(comparison.failing),
    stillLoading: await stillLoading(warmAfter, barrelReason),
    warnings: [...coldAfter.warnings],
    suggestedOptions,
    linesToPaste: suggestedOptions
      ? linesToPaste(project, launch, suggestedOptions, optionsSource === 'project' ? amendment : undefined)
      : [],
  };
}

/** Runs the project's tests without the plugin and with it, and compares. */
export async function measure(project: Project, flags: Flags, args: readonly string[]): Promise<MeasureResult> {
  const given = [...(flags.config === undefined ? [] : [`--config=${flags.config}`]), ...args];
  const launch = findRunner(project, new ProjectConfigs('test').files, flags.host, given);
  // A mistake should show now, and not after the first run.
  try {
    if (flags.options) configureBundler(flags.options, process.cwd());
  } catch (error) {
    throw brokenConfiguration(error);
  }
  const runs = new TestRuns(launch);
  try {
    return await measureWith(project, flags, launch, runs);
  } finally {
    runs.close();
  }
}
