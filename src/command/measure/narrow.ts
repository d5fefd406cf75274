import { installedNameOf } from '../../files/paths';
import type { Amendment } from '../../hosts/shared/measure/protocol';
import { globFor } from '../globs';
import { shortPath } from '../location';
import { differing, type Tests } from './compare';
import type { Side, TestRuns } from './test-runs';

/**
 * The candidates that `except` needs for a test to pass, given that it passes with all of them. Bisects for the
 * shortest prefix that mends. Its last item is needed, and the search is repeated among those before it.
 */
export async function fewestThatMend(
  candidates: readonly string[],
  mends: (some: string[]) => Promise<boolean>,
): Promise<string[]> {
  const found: string[] = [];
  for (let enough = candidates.length; enough > 0; enough--) {
    for (let tooFew = 0; enough - tooFew > 1;) {
      const middle = (tooFew + enough) >> 1;
      if (await mends([...found, ...candidates.slice(0, middle)])) enough = middle;
      else tooFew = middle;
    }
    found.unshift(candidates[enough - 1] as string);
    if (enough > 1 && (await mends(found))) break;
  }
  return found;
}

export interface Mend {
  amendment: Amendment;
  /** What this test file needs in `except`. */
  causes: string[];
}

/** Finds what to add to `earlier` so that the tests of one file pass again. Only that file is run. */
export async function narrow(
  runs: TestRuns,
  sideWith: (amendment: Amendment) => Side,
  earlier: Amendment,
  file: string,
  expected: Tests,
  defers: boolean,
): Promise<Mend | undefined> {
  let step = 0;
  const title = (): string => `Narrowing down ${shortPath(file)}, step ${++step}`;
  const passesWith = async (amendment: Amendment): Promise<boolean> =>
    !differing(expected, await runs.run(title(), sideWith(amendment), { files: [file] })).size;
  // It changes only now and then, or only beside other files, so no search would be sound.
  if (await passesWith(earlier)) return undefined;

  // A module comes after those that it loads, so the search prefers the module itself to the barrel above it.
  const { modules = [], root = '' } = (await runs.run(title(), {}, { files: [file], listsModules: true })).last ?? {};
  const names = modules
    .filter((module) => module.file !== file)
    .map((module) => installedNameOf(module.file) ?? globFor(root, module.file));
  const candidates = [...new Set(names.reverse())].reverse().filter((name) => !earlier.except?.includes(name));
  for (const base of defers && earlier.defer !== false ? [earlier, { ...earlier, defer: false as const }] : [earlier]) {
    const plus = (some: string[]): Amendment => ({ ...base, except: [...(base.except ?? []), ...some] });
    if (base !== earlier && (await passesWith(base))) return { amendment: base, causes: [] };
    if (!(await passesWith(plus(candidates)))) continue;
    const causes = await fewestThatMend(candidates, (some) => passesWith(plus(some)));
    return { amendment: plus(causes), causes };
  }
  return undefined;
}
