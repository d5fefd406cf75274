import { pathToFileURL } from 'node:url';

export const withRootDir = (path: string, rootDir: string): string => path.replace(/^<rootDir>/, () => rootDir);

/** Loads a preset or a transformer as Jest does. Gives a promise for an ES module that Node cannot `require`. */
export function requireOrImport<Loaded, Result>(
  path: string,
  use: (loaded: Loaded) => Result,
): Result | Promise<Awaited<Result>> {
  let loaded: Loaded;
  try {
    loaded = require(path) as Loaded;
  } catch (error) {
    if (!/^ERR_REQUIRE_(?:ESM|ASYNC_MODULE)$/.test((error as { code?: string }).code ?? '')) throw error;
    return import(pathToFileURL(path).href).then(use) as Promise<Awaited<Result>>;
  }
  return use(loaded);
}
