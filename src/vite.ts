import { vitePlugins } from './hosts/vite/plugin';
import type { BundlerOptions } from './options/types';

/** The plugin for Vite and Vitest. */
function onDemand(options: onDemand.Options): { name: string }[] {
  return vitePlugins(options);
}
onDemand.default = onDemand;

declare namespace onDemand {
  export type Options = BundlerOptions;
}

export = onDemand;
