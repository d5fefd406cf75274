// All that we use of Jest beyond its documented API. test/real/jest-internals.test.ts checks each part on each version.
import { dirname, join, parse } from 'node:path';

export interface JestModule {
  filename: string;
  exports: unknown;
  loaded: boolean;
  parent?: JestModule | null;
}

/** The `require` that Jest gives each module. */
export interface JestRequire {
  (specifier: string): unknown;
  resolve(specifier: string): string;
  cache?: Record<string, JestModule | undefined>;
  main?: JestModule | null;
}

export type CreateRequire = (filename: string) => JestRequire;

/** Code that is true inside Jest's sandbox, where `require.extensions` is empty, and false in a `globalSetup` file. */
export const IS_IN_SANDBOX = `(require.extensions ? !require.extensions[".js"] : "expect" in globalThis)`;

/**
 * Code for Node's own `require`, given Jest's `module` built-in. The loaded module gets no `parent`: one that was made
 * in the sandbox would keep that sandbox alive.
 */
export const requireInNode = (builtIn: string, path: string): string =>
  `${builtIn}.prototype.require.call(null, ${JSON.stringify(path)})`;

/** babel-jest hoists `jest.mock()` as `_getJestObj().mock()` when `jest` is imported from "@jest/globals". */
export const isJestGetter = (functionName: string): boolean => functionName.startsWith('_getJestObj');

/** `require.cache` shows the registry, which never holds a mock. Without it, every module counts as mocked. */
export const registeredModule = (require: JestRequire, file: string | undefined): JestModule | undefined =>
  file === undefined ? undefined : require.cache?.[file];

export const registeredFiles = (require: JestRequire): string[] => Reflect.ownKeys(require.cache ?? {}) as string[];

export function tryResolve(require: JestRequire, specifier: string): string | undefined {
  try {
    return require.resolve(specifier);
  } catch {
    return undefined;
  }
}

/** From a folder where no package can be found, `require.resolve` gives the path in `__mocks__`. */
export function resolvesToManualMock(createRequire: CreateRequire, specifier: string): boolean {
  const require = createRequire(join(parse(__dirname).root, 'importer.js'));
  return /[\\/]__mocks__[\\/]/.test(tryResolve(require, specifier) ?? '');
}

export interface JestResolver {
  findNodeModule(specifier: string, options: object): string | null;
}

/** jest-resolve, given its package.json. Without it, imports are checked as they run or stay on their barrels. */
export function loadResolver(manifest: string | undefined): JestResolver | undefined {
  try {
    const resolver = manifest ? (require(dirname(manifest)) as { default: JestResolver }).default : undefined;
    return typeof resolver?.findNodeModule === 'function' ? resolver : undefined;
  } catch {
    return undefined;
  }
}
