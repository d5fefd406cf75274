import { unlessTurnedOff } from './hosts/shared/measure/own-instance';
import { vitePlugins } from './hosts/vite/plugin';
import type { BundlerOptions } from './options/types';

/** The plugin for Vite and Vitest. */
function onDemand(options: onDemand.Options): { name: string }[] {
  return unlessTurnedOff('vite', options, vitePlugins) ?? [];
}
onDemand.default = onDemand;

declare namespace onDemand {
  export type Options = BundlerOptions;
}

export = onDemand;
