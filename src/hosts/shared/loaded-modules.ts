import { createRequire } from 'node:module';

/**
 * The CommonJS modules that this process has loaded. A module's own `require` has no `cache` when a module hook
 * supplied its source, as Yarn Plug'n'Play's does.
 */
export const loadedModules = (): NodeJS.Dict<NodeJS.Module> => createRequire(__filename).cache;
