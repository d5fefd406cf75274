import { rollupPlugin } from './hosts/rollup/plugin';
import type { BundlerOptions } from './options/types';

/** The plugin for Rollup and Rolldown. */
function onDemand(options: onDemand.Options): { name: string } {
  return rollupPlugin(options);
}
onDemand.default = onDemand;

declare namespace onDemand {
  export type Options = BundlerOptions;
}

export = onDemand;
