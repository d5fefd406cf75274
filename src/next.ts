import { wrapNextConfig } from './hosts/next/wrap-config';
import { webpackPlugin } from './hosts/webpack/plugin';
import type { BundlerOptions } from './options/types';

export type Options = BundlerOptions;

/** Adds the plugin to a Next configuration (an object, a promise or a function), for Turbopack and for webpack. */
export function withOnDemand<Config extends object>(config: Config, options: Options): Config {
  return wrapNextConfig(config, options, (adapter) => webpackPlugin(options, adapter)) as Config;
}
