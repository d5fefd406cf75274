import type { TestResult } from '../../hosts/shared/measure/protocol';
import { shortPath } from '../location';
import { withoutStack } from '../terminal';
import type { RunRecord, Test } from './run-record';
import type { Side, TestRuns } from './test-runs';

export type Status = TestResult['status'] | 'missing';

/** Tests by their keys in a RunRecord. */
export type Tests = Map<string, Test>;

export const filesOf = (tests: Tests): string[] => [...new Set([...tests.values()].map(({ file }) => file))];

export const statusIn = (run: RunRecord, key: string): Status => run.tests.get(key)?.status ?? 'missing';

/** Those of `tests` that have another result in this run. */
export const differing = (tests: Tests, run: RunRecord): Tests =>
  new Map([...tests].filter(([key, { status }]) => statusIn(run, key) !== status));

/** What went wrong with a test in a run: its own failure, its file's, or the end of the runner. */
export function messageIn(run: RunRecord, key: string, { file }: Test): string | undefined {
  const ofFile = (): string | undefined =>
    [...run.tests.values()].find((test) => test.file === file && !test.name)?.message;
  const message = run.lastWords.get(file) ?? run.tests.get(key)?.message ?? ofFile();
  return message && withoutStack(message).slice(0, 1000);
}

const RERUNS = 2;
/** For a test that changes in only some runs. With the first two, that makes ten alike without the plugin. */
const RERUNS_IF_UNSTEADY = 8;

/** Tells the tests that the plugin changes from those that change by themselves. */
export class Comparison {
  /** The tests that give one result without the plugin, and do not fail. */
  readonly steady: Tests = new Map();
  readonly flaky: Tests = new Map();
  readonly failing: Tests = new Map();

  constructor(
    private readonly runs: TestRuns,
    without: readonly RunRecord[],
  ) {
    for (const [key, test] of without.flatMap(({ tests }) => [...tests])) {
      const isSteady = without.every((run) => statusIn(run, key) === test.status);
      (!isSteady ? this.flaky : test.status === 'failed' ? this.failing : this.steady).set(key, test);
    }
  }

  /** The tests that differ in `records`, and that keep doing so when their files run again with and without the plugin. */
  async changedBy(side: Side, records: readonly RunRecord[]): Promise<Tests> {
    const suspects: Tests = new Map(records.flatMap((run) => [...differing(this.steady, run)]));
    if (!suspects.size) return suspects;
    const all = [...records];
    const timesChanged = (key: string): number =>
      all.filter((run) => statusIn(run, key) !== suspects.get(key)?.status).length;

    const title = (files: string[], which: string): string =>
      `Repeating ${files.length > 1 ? `${files.length} test files` : shortPath(files[0] ?? '')} ${which} the plugin`;
    const repeatWithout = async (times: number, isWanted: (key: string) => boolean): Promise<void> => {
      for (let round = 0; round < times; round++) {
        const tests = new Map([...suspects].filter(([key]) => isWanted(key)));
        const files = filesOf(tests);
        if (files.length)
          this.dismiss(differing(tests, await this.runs.run(title(files, 'without'), {}, { files })), suspects);
      }
    };
    await repeatWithout(RERUNS, () => true);
    for (let round = 0, files = filesOf(suspects); round < RERUNS && files.length; round++) {
      // A test may time out only while the cache is cold.
      const isCold = round === 0 && [...suspects.keys()].some((key) => timesChanged(key) < all.length);
      all.push(await this.runs.run(title(files, 'with'), side, { files, isCold }));
    }
    this.dismiss(new Map([...suspects].filter(([key]) => timesChanged(key) < 2)), suspects);
    await repeatWithout(RERUNS_IF_UNSTEADY - RERUNS, (key) => timesChanged(key) < all.length);
    return suspects;
  }

  private dismiss(tests: Tests, suspects: Tests): void {
    for (const [key, test] of tests) {
      this.flaky.set(key, test);
      this.steady.delete(key);
      suspects.delete(key);
    }
  }
}
