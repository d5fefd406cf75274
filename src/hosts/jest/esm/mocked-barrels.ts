import { dirname } from 'node:path';
import type { Diagnostic } from '../../../diagnostics/diagnostic';
import { isInstalled } from '../../../deciding/freshness';
import type { Host } from '../../../deciding/host';
import { isBarrelFile } from '../../../deciding/inspect';
import { newTarget, type Target } from '../../../deciding/target';
import type { ProjectMocks } from '../../shared/mocks/scan';
import { isWatchingInBand } from '../runtime/runs';
import { notSplit, warnOnce } from '../warn';

export type AdaptTarget = NonNullable<Host['adaptTarget']>;
type Resolve = (specifier: string, importer: string) => string | false | undefined;

const onBarrel = ({ origin }: Target): Target => newTarget(origin, { entryReason: 'mocked' });

/** Keeps every barrel that exists. A library that does not is reached only by the paths that the options spell. */
export function keepingAll(warning?: Diagnostic): AdaptTarget {
  return (target, { decider }) => {
    if (!target.module || decider.barrel === undefined) return target;
    if (warning) warnOnce(warning);
    return onBarrel(target);
  };
}

/** ES modules are linked before a test's mocks are known, so a barrel that any test mocks is kept for all of them. */
export function keepingMocked({ mocks, computedIn }: ProjectMocks, resolve: Resolve): AdaptTarget {
  // Jest's main process keeps compiled files from run to run, and nothing can refresh them.
  if (isWatchingInBand()) return keepingAll();
  if (computedIn.length) {
    const message = `${computedIn[0]} mocks a specifier that is only known at run time, so no ES module's imports are split.`;
    return keepingAll(notSplit(message, 'Write the specifier as a string.'));
  }
  const mocked = new Set<string | false | undefined>();
  const ownFiles = new Set<string>();
  const seen = new Set<string>();
  for (const { specifier, file } of mocks) {
    if (seen.size === seen.add(`${dirname(file)}\0${specifier}`).size) continue;
    if (!specifier.startsWith('.')) mocked.add(specifier);
    const path = resolve(specifier, file);
    if (path) mocked.add(path);
    if (path && !isInstalled(path)) ownFiles.add(path);
  }
  let mocksOwnBarrel: boolean | undefined;
  return (target, { decider }) => {
    const modules = [decider.rule.libraryName, decider.barrel, ...target.skippedBarrels];
    const isKept =
      modules.some((module) => mocked.has(module)) ||
      // A barrel that is kept brings back the cycles that run through it.
      (target.assumesSplitting && (mocksOwnBarrel ??= [...ownFiles].some((file) => isBarrelFile(file))));
    return isKept && target.module ? onBarrel(target) : target;
  };
}
