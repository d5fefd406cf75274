import { withOnDemand } from './hosts/jest/config/with-on-demand';
import type { JestOptions } from './hosts/jest/options';
import { createTransformer } from './hosts/jest/transformer';

/** The transformer for Jest, which passes the options in its `transform` entry. */
function onDemand(options: onDemand.Options): object {
  return createTransformer(options);
}
// Jest looks for this name. It stays out of the types, because Node cannot import it by name from an ES module.
Object.assign(onDemand, { createTransformer });
onDemand.default = onDemand;
onDemand.withOnDemand = withOnDemand;
// Node finds the names for `import { withOnDemand }` by looking for assignments like this one.
(module.exports as typeof onDemand).withOnDemand = withOnDemand;

declare namespace onDemand {
  export type Options = JestOptions;
}

export = onDemand;
