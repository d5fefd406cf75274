import type { Host } from '../../deciding/host';
import type { Project } from '../../project/project';
import type { OptionsToken } from './caches';
import type { Caller } from './caller';
import { moduleFormatOf, type BabelFile } from './file';
import type { BabelTools, JestPass } from './jest/run';

const JEST_PASS = 'on-demand:jest-pass';

/** The caller's name is not enough: jest-expo calls itself Metro, and the command calls itself Jest. */
export function isUnderJest({ name, onlyReports }: Caller, { opts }: BabelFile, token: OptionsToken): boolean {
  if (onlyReports) return false;
  if (name === 'babel-jest' && token.isInCacheKey) return true;
  return (opts.plugins ?? []).some(({ key }) => key?.includes('jest-hoist'));
}

/** The pass is made at its first use, once a module transform has announced itself. Builds load none of its code. */
export function prepareJestPass(
  project: Project,
  file: BabelFile,
  babel: BabelTools,
  caller: Caller,
  token: OptionsToken,
  host: () => Host,
): void {
  let pass: JestPass | undefined;
  const create = (): JestPass => {
    const { jestPassFor } = require('./jest/pass') as typeof import('./jest/pass');
    const run = {
      project,
      rootDir: file.opts.cwd ?? process.cwd(),
      isEsm: caller.supportsStaticESM,
      hasModuleTransform: moduleFormatOf(file) === 'commonjs',
      cacheDirectory: token.directory,
      token: token.token,
      isOutsideCacheKey: !token.isInCacheKey,
    };
    return jestPassFor(file, babel, run, host());
  };
  file.set(JEST_PASS, () => (pass ??= create()));
}

export const jestPassOf = (file: BabelFile): JestPass | undefined =>
  (file.get(JEST_PASS) as (() => JestPass) | undefined)?.();
