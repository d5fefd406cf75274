import { configureEsbuild } from '../../options/bundler-options';
import type { EsbuildOptions } from '../../options/types';
import { currentProject } from '../shared/current-project';
import { Driver, OPTIONS } from '../shared/driver';
import { EarlierResults } from '../shared/earlier-results';
import { isOlder, tooOld } from '../shared/version';
import type { Build } from './api';
import { NAME, setup } from './setup';

const OLDEST = '0.14.54';

export function esbuildPlugin(options: EsbuildOptions): { name: string; setup(build: object): Promise<void> } {
  const configuration = configureEsbuild(options, process.cwd());
  const project = currentProject();
  const results = new EarlierResults(project);
  const plugin = {
    name: NAME,
    async setup(build: object): Promise<void> {
      const { esbuild: { version } = {}, resolve } = build as Partial<Build>;
      // The first versions with plugins do not give their number, and lack `build.resolve`.
      if (!resolve || isOlder(version ?? OLDEST, OLDEST))
        throw tooOld(`esbuild ${OLDEST}`, version && `, and this is ${version}`);
      const driver = new Driver(project, configuration.rules, results);
      await setup(build as Build, plugin, driver, options, configuration.warnings);
    },
    [OPTIONS]: options,
  };
  return plugin;
}
