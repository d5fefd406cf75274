import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DiagnosticError, quote } from '../../diagnostics/diagnostic';
import type { Output } from './compiled/source-map';
import { manifestThrough, type ProjectConfig } from './project-config';

export interface TransformOptions {
  config: ProjectConfig;
  configString: string;
  instrument: boolean;
  supportsStaticESM: boolean;
  transformerConfig?: unknown;
}

type Step<Result> = (source: string, filename: string, options: TransformOptions) => Result;

export interface Transformer {
  canInstrument?: boolean;
  getCacheKey?: Step<string>;
  getCacheKeyAsync?: Step<Promise<string>>;
  process?: Step<Output | string>;
  processAsync?: Step<Promise<Output | string>>;
}

interface TransformerModule extends Transformer {
  __esModule?: boolean;
  default?: TransformerModule;
  createTransformer?(options: unknown): Transformer | Promise<Transformer>;
}

/** Finds a transformer as Jest would. Projects rarely list babel-jest, so Jest's own copy stands in. */
export function resolveTransformer(name: string, rootDir: string): string | undefined {
  const importer = join(rootDir, 'package.json');
  try {
    return createRequire(importer).resolve(name.replace(/^<rootDir>/, () => rootDir));
  } catch {
    if (name !== 'babel-jest') return undefined;
    const manifest =
      manifestThrough(importer, ['jest', '@jest/core', 'jest-config', name]) ??
      manifestThrough(require.main?.filename ?? importer, ['jest-config', name]) ??
      manifestThrough(require.main?.filename ?? importer, ['@jest/core', 'jest-config', name]);
    return manifest && dirname(manifest);
  }
}

export function transformerError(name: string, problem: string, hint: string): DiagnosticError {
  return new DiagnosticError({ code: 'invalid-option', message: `The transformer ${quote(name)} ${problem}.`, hint });
}

function instantiate(loaded: TransformerModule, options: unknown): Transformer | Promise<Transformer> {
  const isWrapped = loaded.__esModule || !(loaded.createTransformer || loaded.process || loaded.processAsync);
  const exported = (isWrapped && loaded.default) || loaded;
  return exported.createTransformer ? exported.createTransformer(options) : exported;
}

/** Gives a promise for an ES module, and for a `createTransformer` that is asynchronous. */
export function loadTransformer(path: string, options: unknown): Transformer | Promise<Transformer> {
  let loaded: TransformerModule;
  try {
    loaded = require(path) as TransformerModule;
  } catch (error) {
    if (!/^ERR_REQUIRE_(?:ESM|ASYNC_MODULE)$/.test((error as { code?: string }).code ?? '')) throw error;
    return import(pathToFileURL(path).href).then((module: TransformerModule) => instantiate(module, options));
  }
  return instantiate(loaded, options);
}
