import { basename, join } from 'node:path';
import { hashOf } from '../../../../files/hash';
import { withSlashes } from '../../../../options/paths';
import type { BundlerOptions } from '../../../../options/types';
import { readPlan } from '../../../shared/measure/run';
import { Reporter, SETUP_FILE } from './reporter';

const NAME = 'on-demand:measure';

interface UserConfig {
  root?: string;
  cacheDir?: string;
  plugins?: unknown[];
  test?: {
    name?: unknown;
    coverage?: object;
    experimental?: object;
    server?: { deps?: { inline?: true | unknown[] } };
  };
}

function measuringPlugin(cacheDirectory: string): object {
  const worker = JSON.stringify(require.resolve('./worker'));
  const setup = `import { afterAll } from 'vitest';
import { createRequire } from 'node:module';
const { startTestFile, reportTestFile } = createRequire(${worker})(${worker});
startTestFile();
afterAll(() => reportTestFile());`;
  return {
    name: NAME,
    enforce: 'pre',
    /** The run writes no report or cache of the project's. Lists are replaced, which returning them would not do. */
    config(config: UserConfig): void {
      const { test = {}, root = '' } = config;
      const fsModuleCachePath = join(cacheDirectory, 'modules');
      const { inline = [] } = test.server?.deps ?? {};
      // Once we are installed, the set-up file's path is in node_modules, which Vitest would leave to Node.
      const deps = { ...test.server?.deps, inline: inline === true || [...inline, new RegExp(basename(SETUP_FILE))] };
      config.cacheDir = join(cacheDirectory, hashOf(root, JSON.stringify(test.name ?? '')));
      config.test = Object.assign(test, {
        ...{ reporters: [new Reporter()], outputFile: undefined, bail: 0, update: false, ui: false, fsModuleCachePath },
        server: { ...test.server, deps },
        // Vitest 4 has it here.
        experimental: {
          ...test.experimental,
          ...('fsModuleCache' in (test.experimental ?? {}) && { fsModuleCachePath }),
        },
        coverage: {
          ...test.coverage,
          reportsDirectory: join(cacheDirectory, 'coverage'),
          reporter: [],
          thresholds: undefined,
        },
      });
    },
    // Under the project's root, it is asked for as /node_modules/…/on-demand-setup.mjs.
    resolveId: (id: string) => (basename(id) === basename(SETUP_FILE) ? withSlashes(SETUP_FILE) : undefined),
    load: (id: string) => (id === withSlashes(SETUP_FILE) ? setup : undefined),
  };
}

/** Adds our plugins to the configuration of one of Vitest's projects. */
export function withMeasuring(config: UserConfig): UserConfig {
  const { plugins = [] } = config;
  // Vitest 5 resolves a configuration first, and then makes a server of it.
  if ('inlineConfig' in config) return config;
  const { cacheDirectory, options } = readPlan();
  const added = options
    ? (require('../../plugin') as typeof import('../../plugin')).vitePlugins(options as BundlerOptions)
    : [];
  return { ...config, plugins: [measuringPlugin(cacheDirectory), ...added, ...plugins] };
}
