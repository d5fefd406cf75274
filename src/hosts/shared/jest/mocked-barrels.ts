import { dirname } from 'node:path';
import { isBarrel } from '../../../deciding/barrels/entry';
import type { Host } from '../../../deciding/host';
import type { Diagnostic } from '../../../diagnostics/diagnostic';
import { isInstalled } from '../../../files/paths';
import { NODE_COMMONJS } from '../../../resolve/resolver-options';
import { currentProject } from '../current-project';
import type { ProjectMocks } from '../mocks/scan';
import { isWatchingInBand } from './runs';
import { notSplit, warnOnce } from './warn';

export type IsMocked = NonNullable<Host['isMocked']>;
type Resolve = (specifier: string, importer: string) => string | false | undefined;

/** Keeps every barrel that exists. A library that does not is reached only by the paths that the options spell. */
export function keepingAll(warning?: Diagnostic): IsMocked {
  return ({ barrel }) => {
    if (warning && barrel !== undefined) warnOnce(warning);
    return barrel !== undefined;
  };
}

/** ES modules are linked before a test's mocks are known, so a barrel that any test mocks is kept for all of them. */
export function keepingMocked({ mocks, computedIn }: ProjectMocks, resolve: Resolve): IsMocked {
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
  return ({ rule, barrel, target }) => {
    const modules = [rule.libraryName, barrel, ...target.skippedBarrels];
    const isKept =
      modules.some((module) => mocked.has(module)) ||
      // A barrel that is kept brings back the cycles that run through it.
      (target.assumesSplitting &&
        (mocksOwnBarrel ??= [...ownFiles].some((file) => isBarrel(currentProject().graphFor(NODE_COMMONJS), file))));
    return Boolean(isKept);
  };
}
