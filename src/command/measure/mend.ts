import type { Amendment } from '../../hosts/shared/measure/protocol';
import { differing, filesOf, type Comparison, type Tests } from './compare';
import { narrow } from './narrow';
import type { RunRecord } from './run-record';
import type { Side, TestRuns } from './test-runs';

export interface Mending {
  amendment: Amendment;
  /** For each test file that was narrowed down. */
  causes: Map<string, string[]>;
  /** The tests that change all the same. */
  remaining: Tests;
  /** A run of all the files with the amendment. */
  proof?: RunRecord;
}

/** Each search takes a dozen runs of one file. */
const MOST_SEARCHES = 8;

/** Narrows down one file at a time. Most changes share a cause, so all files run again before the next search. */
export async function mend(
  runs: TestRuns,
  comparison: Comparison,
  sideWith: (amendment: Amendment) => Side,
  { changed, files, defers }: { changed: Tests; files: string[]; defers: boolean },
): Promise<Mending> {
  const mending: Mending = { amendment: {}, causes: new Map(), remaining: changed };
  const searched = new Set<string>();
  while (searched.size < MOST_SEARCHES) {
    const file = filesOf(mending.remaining).find((one) => !searched.has(one));
    if (file === undefined) break;
    searched.add(file);
    const expected = new Map([...mending.remaining].filter(([, test]) => test.file === file));
    const found = await narrow(runs, sideWith, mending.amendment, file, expected, defers);
    if (!found) continue;

    const side = sideWith((mending.amendment = found.amendment));
    const before = filesOf(mending.remaining);
    mending.proof = await runs.run('Trying the suggested options', side, { files: before });
    mending.remaining = differing(mending.remaining, mending.proof);
    for (const one of before) if (!filesOf(mending.remaining).includes(one)) mending.causes.set(one, found.causes);
    if (mending.remaining.size) continue;
    if (before.length < files.length) mending.proof = await runs.run('Trying them on all the tests', side, { files });
    mending.remaining = await comparison.changedBy(side, [mending.proof]);
  }
  return mending;
}
