import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { types } from 'node:util';
import { isLeftToNode } from '../../../deciding/host';
import { isInstalled } from '../../../files/paths';
import type { Rule } from '../../../options/rule';
import type { BundlerOptions } from '../../../options/types';
import type { Project } from '../../../project/project';
import { NODE_COMMONJS } from '../../../resolve/resolver-options';
import type { HostFor } from '../../shared/driver';
import { nodeModule } from '../../shared/node/internals';
import type { Environment } from '../../shared/rollup-api/environment';
import type { TestConfig } from '../types';

const WORKER = join(__dirname, 'worker.js');

/** The file is missing where Vite has bundled us into the configuration. */
export const canHookWorkers = (): boolean =>
  Boolean(process.env.VITEST && nodeModule.registerHooks) && existsSync(WORKER);

/** Callbacks spell paths for the project's own imports, which are split before they reach a worker. */
const asData = (_key: string, value: unknown): unknown =>
  types.isRegExp(value) ? { regExp: [value.source, value.flags] } : value;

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
  const setting = JSON.stringify(JSON.stringify({ options, directory, onlyInPackages: true }, asData));
  const code = `import { createRequire } from 'node:module'; createRequire(${entry})(${entry}).start(${setting});`;
  const execArgv = [`--import=data:text/javascript,${encodeURIComponent(code)}`];

  const folder = project.graphFor(NODE_COMMONJS).resolver.findPackage('vitest', directory);
  const major = parseInt(String(folder && project.files.manifestIn(folder)?.version), 10);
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
