import { esbuildPlugin } from './hosts/esbuild/plugin';
import type { EsbuildOptions } from './options/types';

/** The plugin for esbuild. */
function onDemand(options: onDemand.Options): { name: string; setup(build: object): Promise<void> } {
  return esbuildPlugin(options);
}
onDemand.default = onDemand;

declare namespace onDemand {
  export type Options = EsbuildOptions;
}

export = onDemand;
