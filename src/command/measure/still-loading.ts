import { sep } from 'node:path';
import { installedNameOf } from '../../files/paths';
import type { LoadedModule } from '../../hosts/shared/measure/protocol';
import { groupBy } from '../lists';
import { shortPath } from '../location';
import type { Link, ModuleCost, RunRecord } from './run-record';

/** A package, or one of the project's files. */
export interface StillLoading {
  name: string;
  /** Its loads in all test files together, and their milliseconds. */
  modules: number;
  time: number;
  /** From a test or set-up file to the module. */
  chain: string[];
  why: string;
}

/** Why this importer has not skipped that file, if it is a barrel and re-exports from `next`. */
export type BarrelReason = (importer: string, file: string, next: string | undefined) => Promise<string | undefined>;

const LISTED = 10;

function chainOf(last: Link): LoadedModule[] {
  const chain: LoadedModule[] = [];
  for (let link: Link | undefined = last; link; link = link.previous) chain.unshift(link.module);
  return chain;
}

const show = (file: string): string => shortPath(file).replace(/^.*(?=node_modules\/)/, '');

/** The nearest cause wins: a module that `defer` loads on time, or a barrel that stays. */
async function whyOf(chain: readonly LoadedModule[], barrelReason: BarrelReason): Promise<string> {
  const last = chain[chain.length - 1];
  const use = last?.importer
    ? `${show(last.importer)} needs it.`
    : 'The runner loads it, or does not say for which module.';
  for (const module of [...chain].reverse()) {
    const reason = module.reason?.split(process.cwd() + sep).join('');
    if (reason)
      return module === last
        ? `It cannot wait for its first use: it ${reason}.`
        : `${use} ${show(module.file)} cannot wait for its first use: it ${reason}.`;
    const cause =
      module.importer && (await barrelReason(module.importer, module.file, chain[chain.indexOf(module) + 1]?.file));
    if (cause) return `${show(module.importer ?? '')} loads the barrel ${show(module.file)}. ${cause}`;
  }
  return use;
}

/** What takes longest to load in a run that listed its modules. Test files have to load, so they are left out. */
export async function stillLoading(
  run: RunRecord,
  barrelReason: BarrelReason,
): Promise<Record<'packages' | 'files', StillLoading[]>> {
  const costs = [...run.costs].filter(([file]) => !run.started.has(file));
  const groups = [...groupBy(costs, ([file]) => installedNameOf(file) ?? `./${file}`)].map(([name, members]) => {
    const sum = (key: 'loads' | 'time'): number => members.reduce((total, [, cost]) => total + cost[key], 0);
    // The way into a package that is taken most, or else the shortest.
    const isEntry = ([, { chain }]: [string, ModuleCost]): number =>
      Number(installedNameOf(chain.previous?.module.file ?? chain.module.file) !== name);
    const [[file, { chain }]] = members.sort(
      (a, b) => isEntry(b) - isEntry(a) || b[1].loads - a[1].loads || a[1].chain.length - b[1].chain.length,
    );
    return {
      name: installedNameOf(file) ?? shortPath(file),
      isPackage: Boolean(installedNameOf(file)),
      modules: sum('loads'),
      time: sum('time'),
      chain: chainOf(chain),
    };
  });
  const lists: Record<'packages' | 'files', StillLoading[]> = { packages: [], files: [] };
  for (const { isPackage, chain, time, ...group } of groups.sort((a, b) => b.time - a.time)) {
    const list = lists[isPackage ? 'packages' : 'files'];
    if (time && list.length < LISTED)
      list.push({
        ...group,
        time: Math.round(time * 10) / 10,
        chain: chain.flatMap(({ through = [], file }) => [...through, file].map(show)),
        why: await whyOf(chain, barrelReason),
      });
  }
  return lists;
}
