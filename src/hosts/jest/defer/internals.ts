// What `defer` uses of the objects that Jest gives a test runner. They are typed and public, but not documented.
import { createRequire } from 'node:module';
import type { CreateRequire } from '../../shared/jest/internals';
import type { ProjectConfig } from '../project-config';

export interface Runtime {
  requireModuleOrMock(from: string, source: string): unknown;
  requireActual(from: string, source: string): unknown;
  requireInternalModule(from: string, source?: string): unknown;
  resetModules(): void;
  isolateModules(action: () => void): void;
  isolateModulesAsync?(action: () => Promise<void>): Promise<void>;
  teardown(): void;
  enterTestCode?(): void;
  leaveTestCode?(): void;
  unstable_shouldLoadAsEsm?(path: string): boolean;
}

type Spy = (object: unknown, key: PropertyKey, ...rest: unknown[]) => unknown;

export interface Environment {
  global: typeof globalThis;
  moduleMocker?: { spyOn?: Spy; replaceProperty?: Spy } | null;
  exportConditions?(): string[];
}

export interface GlobalConfig {
  seed?: number;
  collectCoverage?: boolean;
  collectCoverageFrom?: readonly string[];
  collectCoverageOnlyFrom?: unknown;
  coverageProvider?: string;
}

export type TestRunner = (
  globalConfig: GlobalConfig,
  config: ProjectConfig,
  environment: Environment,
  runtime: Runtime,
  testPath: string,
  ...rest: unknown[]
) => Promise<unknown>;

const NEEDED = [
  'requireModuleOrMock',
  'requireActual',
  'requireInternalModule',
  'resetModules',
  'isolateModules',
  'teardown',
] as const;

/** The first method that this version of Jest lacks. */
export const missingFrom = (runtime: Runtime): string | undefined =>
  NEEDED.find((name) => typeof runtime[name] !== 'function');

/** The sandbox's own `module` built-in. */
export const moduleBuiltIn = (runtime: Runtime, testPath: string): { createRequire: CreateRequire } =>
  runtime.requireActual(testPath, 'module') as { createRequire: CreateRequire };

export interface Compiler {
  /** The code that Jest will run for the file. It goes into Jest's caches, so that it is compiled only once. */
  compile(file: string): string;
  isCovered(file: string): boolean;
}

interface TransformPackage {
  createScriptTransformer(
    config: ProjectConfig,
  ): Promise<{ transform(file: string, options: object): { code: string } }>;
  shouldInstrument(file: string, options: object, config: ProjectConfig): boolean;
}

/** `circus` is the package.json of jest-circus, from which Jest's other packages are found. */
export async function compilerFor(
  globalConfig: GlobalConfig,
  config: ProjectConfig,
  circus: string,
): Promise<Compiler> {
  const fromRuntime = createRequire(createRequire(circus).resolve('jest-runtime'));
  const { createScriptTransformer, shouldInstrument } = fromRuntime('@jest/transform') as TransformPackage;
  const { collectCoverage, collectCoverageFrom, collectCoverageOnlyFrom, coverageProvider } = globalConfig;
  const { SyntheticModule } = require('node:vm') as { SyntheticModule?: unknown };
  // As jest-runtime passes them for a `require`.
  const options = {
    ...{ collectCoverage, collectCoverageFrom, collectCoverageOnlyFrom, coverageProvider, isInternalModule: false },
    supportsDynamicImport: typeof SyntheticModule === 'function',
    ...{ supportsExportNamespaceFrom: false, supportsStaticESM: false, supportsTopLevelAwait: false },
  };
  const transformer = await createScriptTransformer(config);
  return {
    compile: (file) => transformer.transform(file, options).code,
    isCovered: (file) => Boolean(collectCoverage) && shouldInstrument(file, options, config),
  };
}
