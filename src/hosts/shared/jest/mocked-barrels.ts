import { dirname, extname } from 'node:path';
import * as vm from 'node:vm';
import { isBarrel } from '../../../deciding/barrels/entry';
import type { Host } from '../../../deciding/host';
import type { Diagnostic } from '../../../diagnostics/diagnostic';
import { isInstalled } from '../../../files/paths';
import { NODE_COMMONJS } from '../../../resolve/resolver-options';
import type { Project } from '../../../project/project';
import { hashOf } from '../../../files/hash';
import type { ProjectMocks } from '../mocks/scan';
import { isWatchingInBand } from './runs';
import { notSplit } from './warn';

export type IsMocked = NonNullable<Host['isMocked']>;
type Resolve = (specifier: string, importer: string) => string | false | undefined;

/** Keeps every barrel that exists. A library that does not is reached only by the paths that the options spell. */
export function keepingAll(project: Project, warning?: Diagnostic): IsMocked {
  return ({ barrel }) => {
    if (warning && barrel !== undefined) project.warnOnce(warning);
    return barrel !== undefined;
  };
}

/** ES modules are linked before a test's mocks are known, so a barrel that any test mocks is kept for all of them. */
export function keepingMocked(project: Project, { mocks, computedIn }: ProjectMocks, resolve: Resolve): IsMocked {
  // Jest's main process keeps compiled files from run to run, and nothing can refresh them.
  if (isWatchingInBand()) return keepingAll(project);
  if (computedIn.length) {
    const message = `${computedIn[0]} mocks a specifier that is only known at run time, so no ES module's imports are split.`;
    return keepingAll(project, notSplit(message, 'Write the specifier as a string.'));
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
      // A barrel that is kept may close an import cycle that skipping was to avoid.
      (target.assumesSplitting &&
        (mocksOwnBarrel ??= [...ownFiles].some((file) => isBarrel(project.graphFor(NODE_COMMONJS), file))));
    return Boolean(isKept);
  };
}

/** All that `keepingMocked` depends on, for a cache key. A second mock of the same package leaves it as it is. */
export function mocksKey(project: Project, scan: ProjectMocks): string {
  if (isWatchingInBand()) return 'watching';
  return project.cached(scan, 'cache key', () => {
    const mocks = scan.mocks.map(({ specifier, file }) => (specifier.startsWith('.') ? dirname(file) : '') + specifier);
    return hashOf(String(scan.computedIn.length > 0), ...[...new Set(mocks)].sort());
  });
}

/**
 * Whether Jest can run the file as an ES module. For `collectCoverageFrom`, it compiles every file that no test has
 * loaded as one, and never runs it. `extensionsToTreatAsEsm` may hold anything but `.js` and `.cjs`.
 */
export function mayRunAsEsm(project: Project, file: string, extensionsToTreatAsEsm?: readonly string[]): boolean {
  if (!vm.SourceTextModule) return false;
  if (/\.[cm]?js$/.test(file)) return project.files.isDeclaredEsm(file);
  return extensionsToTreatAsEsm?.includes(extname(file)) ?? true;
}
