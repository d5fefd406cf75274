import { webpackPlugin } from './hosts/webpack/plugin';
import type { BundlerOptions } from './options/types';

/** The plugin for webpack. */
function onDemand(options: onDemand.Options): { apply(compiler: object): void } {
  return webpackPlugin(options);
}
onDemand.default = onDemand;

declare namespace onDemand {
  export type Options = BundlerOptions;
}

export = onDemand;
