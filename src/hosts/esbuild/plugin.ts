import { DiagnosticError, PACKAGE_NAME } from '../../diagnostics/diagnostic';
import { configureEsbuild } from '../../options/bundler-options';
import type { EsbuildOptions } from '../../options/types';
import { EarlierResults } from '../shared/earlier-results';
import { currentProject } from '../shared/current-project';
import type { Build } from './api';
import { NAME, setup } from './setup';

const OLDEST = '0.14.54';

const rankOf = (version: string): number =>
  version.split('.', 3).reduce((rank, part) => rank * 1000 + parseInt(part, 10), 0);

/** The first versions with plugins do not give their number, and lack `build.resolve`. */
function assertSupported(build: Partial<Build>): void {
  const version = build.esbuild?.version;
  const isOlder = version !== undefined && rankOf(version) < rankOf(OLDEST);
  if (build.resolve && !isOlder) return;
  throw new DiagnosticError({
    code: 'host-too-old',
    message: `This plugin needs esbuild ${OLDEST} or later${version ? `, and this is ${version}` : ''}.`,
    hint: `Upgrade esbuild, or run "${PACKAGE_NAME}" as a Babel plugin, with the same options.`,
  });
}

export function esbuildPlugin(options: EsbuildOptions): { name: string; setup(build: object): Promise<void> } {
  const configuration = configureEsbuild(options, process.cwd());
  const lasting = {
    options,
    configuration,
    results: new EarlierResults(currentProject()),
    transformsIn: new Map(),
  };
  const plugin = {
    name: NAME,
    async setup(build: object): Promise<void> {
      assertSupported(build);
      await setup(build as Build, { ...lasting, plugin });
    },
    // The command finds the options in a configuration by this key.
    [Symbol.for(`${PACKAGE_NAME}.options`)]: options,
  };
  return plugin;
}
