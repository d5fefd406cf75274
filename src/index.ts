import type * as report from './diagnostics/report';
import { cacheToken } from './hosts/babel/caches';
import { checkLoaderCache } from './hosts/babel/loader-dependencies';
import { createPlugin } from './hosts/babel/plugin';
import { importDialect } from './options/import-dialect';
import type * as options from './options/types';

function onDemand(api: object, pluginOptions: onDemand.Options, directory?: string): object {
  return createPlugin(importDialect, api, pluginOptions, directory);
}
onDemand.default = onDemand;
// Kept out of the types, because Node cannot import it by name from an ES module.
Object.assign(onDemand, { toJSON: cacheToken });
checkLoaderCache();

declare namespace onDemand {
  export type Options = options.Options;
  export type LibraryOptions = options.LibraryOptions;
  export type Override = options.Override;
  export type ImportOrder = options.ImportOrder;
  export type NameCallback = options.NameCallback;
  export type StyleCallback = options.StyleCallback;
  export type FileReport = report.FileReport;
}

export = onDemand;
