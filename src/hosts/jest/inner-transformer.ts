import { dirname } from 'node:path';
import { types } from 'node:util';
import { DiagnosticError, quote } from '../../diagnostics/diagnostic';
import { resolveFrom } from '../shared/resolve-in-node';
import type { Output } from './compiled/source-map';
import { requireOrImport, withRootDir } from './load-module';
import { transformerEntryOf, type EntryOptions } from './options';
import { jestPackage, type ProjectConfig } from './project-config';

export interface TransformOptions {
  config: ProjectConfig;
  configString: string;
  instrument: boolean;
  supportsStaticESM: boolean;
  /** Unset for a file that runs outside the sandbox, such as the test environment. */
  coverageProvider?: string;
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
  const path = resolveFrom(rootDir, withRootDir(name, rootDir));
  if (path || name !== 'babel-jest') return path;
  const manifest = jestPackage(name, rootDir);
  return manifest && dirname(manifest);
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
const loadTransformer = (path: string, options: unknown): Transformer | Promise<Transformer> =>
  requireOrImport(path, (loaded: TransformerModule) => instantiate(loaded, options));

/** The user's transformer for one entry of `transform`. */
export class InnerTransformer {
  readonly name: string;
  readonly options: object;
  /** The one that was found from the current folder, before Jest told its rootDir. */
  early?: Transformer;
  private earlyPath?: string;
  private found?: { rootDir: string; transformer: Transformer };

  constructor(entry: EntryOptions) {
    [this.name, this.options] = transformerEntryOf(entry);
  }

  loadEarly(): void | Promise<void> {
    this.earlyPath = this.name ? resolveTransformer(this.name, process.cwd()) : undefined;
    const loaded = this.earlyPath === undefined ? undefined : loadTransformer(this.earlyPath, this.options);
    if (types.isPromise(loaded)) return loaded.then((transformer) => void (this.early = transformer));
    this.early = loaded;
  }

  at(rootDir: string): Transformer {
    if (this.found?.rootDir === rootDir) return this.found.transformer;
    const { name } = this;
    const path = resolveTransformer(name, rootDir) ?? resolveTransformer(name, process.cwd());
    if (!path) throw transformerError(name, `cannot be found from ${rootDir}`, 'Install it, or correct "transformer".');
    const transformer = (path === this.earlyPath && this.early) || loadTransformer(path, this.options);
    if (types.isPromise(transformer)) {
      const problem = 'loads asynchronously, so it has to be found before Jest tells its rootDir';
      throw transformerError(name, problem, 'Give its absolute path in "transformer".');
    }
    if (!transformer.process && !transformer.processAsync)
      throw transformerError(name, 'has no "process" function', 'Name a Jest transformer in "transformer".');
    this.found = { rootDir, transformer };
    return transformer;
  }
}
