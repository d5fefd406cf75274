import { types } from 'node:util';
import { hashOf } from '../../files/hash';
import type { Output } from './compiled/source-map';
import {
  loadTransformer,
  resolveTransformer,
  transformerError,
  type Transformer,
  type TransformOptions,
} from './inner-transformer';
import { transformerEntryOf, type JestOptions } from './options';
import { projectFor, type JestProject } from './project';
import { withRealFs } from '../shared/jest/real-fs';

const asOutput = (result: Output | string): Output => (typeof result === 'string' ? { code: result } : result);

/** `known` holds the transformers that are loaded already, by path. */
function wrap(options: JestOptions, name: string, innerOptions: unknown, known: Map<string, Transformer>): Transformer {
  let current: { configString: string; project: JestProject; inner: Transformer } | undefined;

  function innerFor(rootDir: string): Transformer {
    const path = resolveTransformer(name, rootDir) ?? resolveTransformer(name, process.cwd());
    if (!path) throw transformerError(name, `cannot be found from ${rootDir}`, 'Install it, or correct "transformer".');
    const inner = known.get(path) ?? loadTransformer(path, innerOptions);
    if (types.isPromise(inner)) {
      const problem = 'loads asynchronously, so it has to be found before Jest tells its rootDir';
      throw transformerError(name, problem, 'Give its absolute path in "transformer".');
    }
    const { process: compile, processAsync } = inner as Transformer;
    if (!compile && !processAsync)
      throw transformerError(name, 'has no "process" function', 'Name a Jest transformer in "transformer".');
    return inner as Transformer;
  }

  /** Jest's options as the inner transformer expects them: with its own entry's, which ts-jest reads. */
  function prepare(given: TransformOptions): [JestProject, Transformer, TransformOptions] {
    const { config, configString } = given;
    if (current?.configString !== configString)
      current = { configString, project: projectFor(options, config, configString), inner: innerFor(config.rootDir) };
    return [current.project, current.inner, { ...given, transformerConfig: innerOptions }];
  }

  function keyOf(innerKey: string | undefined, source: string, filename: string, given: TransformOptions): string {
    const [project] = prepare(given);
    const ownKey = withRealFs(() => project.cacheKey(filename, given.supportsStaticESM));
    return hashOf(ownKey, filename, String(given.instrument), innerKey ?? source);
  }

  return {
    // Jest reads this only after `process`, by when the inner transformer is known.
    get canInstrument() {
      return (current?.inner ?? [...known.values()][0])?.canInstrument;
    },
    getCacheKey(source, filename, given) {
      const [, inner, passed] = prepare(given);
      return keyOf(inner.getCacheKey?.(source, filename, passed), source, filename, given);
    },
    async getCacheKeyAsync(source, filename, given) {
      const [, inner, passed] = prepare(given);
      const innerKey = await inner[inner.getCacheKeyAsync ? 'getCacheKeyAsync' : 'getCacheKey']?.(
        source,
        filename,
        passed,
      );
      return keyOf(innerKey, source, filename, given);
    },
    process(source, filename, given) {
      const [project, inner, passed] = prepare(given);
      if (!inner.process)
        throw transformerError(
          name,
          `has only "processAsync", but ${filename} is required`,
          'Import that file instead.',
        );
      const output = asOutput(inner.process(source, filename, passed));
      return withRealFs(() => project.edit(source, filename, output, given.supportsStaticESM));
    },
    async processAsync(source, filename, given) {
      const [project, inner, passed] = prepare(given);
      const result = await inner[inner.processAsync ? 'processAsync' : 'process']?.(source, filename, passed);
      return withRealFs(() => project.edit(source, filename, asOutput(result ?? source), given.supportsStaticESM));
    },
  };
}

/** Runs the user's transformer on the source as it is written, and then edits the imports in its output. */
export function createTransformer(options: JestOptions): Transformer | Promise<Transformer> {
  const [name, innerOptions] = transformerEntryOf(options);
  // Jest waits only here, so a transformer that loads asynchronously has to be found now.
  const path = resolveTransformer(name, process.cwd());
  const inner = path === undefined ? undefined : loadTransformer(path, innerOptions);
  const withInner = (loaded: Transformer | undefined): Transformer =>
    wrap(options, name, innerOptions, new Map(path && loaded ? [[path, loaded]] : []));
  return types.isPromise(inner) ? (inner as Promise<Transformer>).then(withInner) : withInner(inner as Transformer);
}
