export { withOnDemand } from './hosts/metro/with-on-demand';
export type { BundlerOptions as Options } from './options/types';
