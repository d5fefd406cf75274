import { register as registerInNode } from './hosts/node/register';
import { unlessTurnedOff } from './hosts/shared/measure/own-instance';
import type { BundlerOptions } from './options/types';

export type Options = BundlerOptions;

/** Skips barrels in the modules that Node loads from now on. A second call replaces the first. */
export function register(options: Options = { auto: true }): void {
  unlessTurnedOff('node', options, registerInNode);
}
