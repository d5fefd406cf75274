import { cacheToken } from './hosts/babel/caches';
import { checkLoaderCache } from './hosts/babel/loader-dependencies';
import { createPlugin } from './hosts/babel/plugin';
import { componentDialect } from './options/component-dialect';
import type * as options from './options/types';

function onDemand(api: object, pluginOptions: onDemand.Options = {}, directory?: string): object {
  return createPlugin(componentDialect, api, pluginOptions, directory);
}
onDemand.default = onDemand;
// Kept out of the types, because Node cannot import it by name from an ES module.
Object.assign(onDemand, { toJSON: cacheToken });
checkLoaderCache();

declare namespace onDemand {
  export type Options = options.ComponentOptions;
  export type LibraryOptions = options.ComponentLibraryOptions;
  export type StyleLibrary = options.StyleLibrary;
}

export = onDemand;
