import { settingsIn, type HostDescription } from '../shared/describe';
import type { BuildOptions } from './api';
import { hostsFromOptions, isListedAsExternal } from './host';

/** A build script is not run, so there are settings only if a module exports them. */
export function describeEsbuild(config: unknown, directory: string): HostDescription {
  const options = { bundle: true, ...settingsIn<BuildOptions>(config) };
  const { bundled } = hostsFromOptions(options, directory, undefined);
  return { hostOf: () => bundled, isReplaced: (specifier) => isListedAsExternal(options, specifier) };
}
