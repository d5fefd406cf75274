import type { Host } from '../../deciding/host';
import type { BabelTools, JestPass } from '../jest/babel/pass';
import { isInCacheKey, openCache } from './caches';
import { moduleFormatOf, type BabelFile } from './file';
import type { Caller } from './host';

const passes = new WeakMap<BabelFile, () => JestPass>();

/** The caller's name is not enough: jest-expo calls itself Metro, and the command calls itself Jest. */
export function isUnderJest({ name, onlyReports }: Caller, { opts }: BabelFile): boolean {
  if (onlyReports) return false;
  if (name === 'babel-jest' && isInCacheKey()) return true;
  return (opts.plugins ?? []).some(({ key }) => key?.includes('jest-hoist'));
}

/** The pass is made at its first use, once a module transform has announced itself. Builds load none of its code. */
export function prepareJestPass(file: BabelFile, babel: BabelTools, caller: Caller, host: () => Host): void {
  let pass: JestPass | undefined;
  const create = (): JestPass => {
    const { jestPassFor } = require('../jest/babel/pass') as typeof import('../jest/babel/pass');
    const run = {
      rootDir: file.opts.cwd ?? process.cwd(),
      isEsm: caller.supportsStaticESM,
      hasModuleTransform: moduleFormatOf(file) === 'commonjs',
      cacheDirectory: openCache(),
      isOutsideCacheKey: !isInCacheKey(),
    };
    return jestPassFor(file, babel, run, host());
  };
  passes.set(file, () => (pass ??= create()));
}

export const jestPassOf = (file: BabelFile): JestPass | undefined => passes.get(file)?.();
