import type { JestOptions } from './hosts/jest/options';
import { createTransformer } from './hosts/jest/transformer';

/** The transformer for Jest. Jest calls `createTransformer` with the options in its `transform` entry. */
function onDemand(options: onDemand.Options): object {
  return createTransformer(options);
}
onDemand.createTransformer = (options: onDemand.Options): object => createTransformer(options);
onDemand.default = onDemand;

declare namespace onDemand {
  export type Options = JestOptions;
}

export = onDemand;
