import { join } from 'node:path';
import { OWN_BUILD } from '../../files/own-build';
import { isInside } from '../../files/paths';
import { manifestThrough } from '../shared/resolve-in-node';

export type TransformEntry = readonly [pattern: string, path: string, options?: unknown];

/** The parts of Jest's normalised configuration of one project that matter here. Transformers get it as `config`. */
export interface ProjectConfig {
  rootDir: string;
  cwd?: string;
  roots?: readonly string[];
  cache?: boolean;
  cacheDirectory?: string;
  automock?: boolean;
  extensionsToTreatAsEsm?: readonly string[];
  haste?: { defaultPlatform?: string | null; platforms?: readonly string[] };
  moduleDirectories?: readonly string[];
  moduleFileExtensions?: readonly string[];
  moduleNameMapper?: readonly (readonly [pattern: string, replacements: string | readonly string[]])[];
  modulePaths?: readonly string[];
  resetModules?: boolean;
  resolver?: string;
  runner?: string;
  setupFiles?: readonly string[];
  setupFilesAfterEnv?: readonly string[];
  testEnvironment?: string;
  testEnvironmentOptions?: { customExportConditions?: unknown };
  testRunner?: string;
  transform?: readonly TransformEntry[];
  transformIgnorePatterns?: readonly string[];
}

/** The package.json of jest-config, or of a package that it depends on. With pnpm, a project cannot reach those. */
export function jestPackage(name: string, rootDir: string): string | undefined {
  const own = join(rootDir, 'package.json');
  const main = require.main?.filename ?? own;
  return (
    manifestThrough(own, ['jest', '@jest/core', 'jest-config', name]) ??
    manifestThrough(main, ['jest-config', name]) ??
    manifestThrough(main, ['@jest/core', 'jest-config', name])
  );
}

/** The package.json of the jest-resolve that serves this project. With pnpm, only Jest's own packages can reach it. */
export function jestResolveManifest({ rootDir, runner, testRunner }: ProjectConfig): string | undefined {
  // Under `defer` the test runner is ours.
  const start = testRunner && isInside(testRunner, OWN_BUILD) ? runner : testRunner;
  return (
    (start && manifestThrough(start, ['jest-runtime', 'jest-resolve'])) ||
    manifestThrough(join(rootDir, 'package.json'), ['jest', '@jest/core', 'jest-resolve'])
  );
}

export function majorVersionOf(config: ProjectConfig): number {
  const manifest = jestResolveManifest(config);
  return manifest ? parseInt((require(manifest) as { version: string }).version, 10) : Infinity;
}
