import { existsSync } from 'node:fs';
import { isLeftToNode } from '../../../deciding/host';
import { isInstalled } from '../../../files/paths';
import { serialize } from '../../../options/json';
import type { Rule } from '../../../options/rule';
import type { BundlerOptions } from '../../../options/types';
import type { Project } from '../../../project/project';
import type { HostFor } from '../../shared/driver';
import { installedMajorOf } from '../../shared/installed';
import { nodeModule } from '../../shared/node/internals';
import type { Environment } from '../../shared/rollup-api/environment';
import type { TestConfig } from '../types';

const WORKER = require.resolve('./worker');

/** The file is missing where Vite has bundled us into the configuration. */
export const canHookWorkers = (): boolean =>
  Boolean(process.env.VITEST && nodeModule.registerHooks) && existsSync(WORKER);

/** What to add to Vitest's configuration, so that its workers skip the barrels that packages import. */
export function workerConfig(
  project: Project,
  test: TestConfig | undefined,
  options: BundlerOptions,
  rules: readonly Rule[],
): object | undefined {
  // Without Vite's module runner, Vitest has hooks of its own, through which mocks reach into packages.
  if (!canHookWorkers() || test?.experimental?.viteModuleRunner === false) return undefined;
  if (!options.defer && !rules.some(({ auto }) => auto)) return undefined;
  const [entry, directory] = [JSON.stringify(WORKER), process.cwd()];
  // Callbacks may be lost: they spell paths for the project's own imports, which are split before they reach a worker.
  const setting = JSON.stringify(serialize({ options, directory, onlyInPackages: true }));
  const code = `import { createRequire } from 'node:module'; createRequire(${entry})(${entry}).start(${setting});`;
  const execArgv = [`--import=data:text/javascript,${encodeURIComponent(code)}`];

  const major = installedMajorOf(project, 'vitest', directory) ?? Infinity;
  return major < 4 ? { poolOptions: { forks: { execArgv }, threads: { execArgv } } } : { execArgv };
}

/** The project's imports of a package that Node loads reach as far as the packages' own, and so behind `exports`. */
export function reachingHiddenModules(environment: Environment): HostFor {
  if (!canHookWorkers()) return environment.hostFor;
  return async (specifier, importer) => {
    const host = await environment.hostFor(specifier, importer);
    if (host?.destination !== 'unbundled' || !isLeftToNode(host.packages(specifier))) return host;
    return isInstalled((await environment.fileAt(specifier, importer)) ?? '') ? { ...host, destination: 'test' } : host;
  };
}
