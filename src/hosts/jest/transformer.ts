import { types } from 'node:util';
import { hashOf } from '../../files/hash';
import { currentProject } from '../shared/current-project';
import { withRealFs } from '../shared/real-fs';
import type { Output } from './compiled/source-map';
import { ENTRY_POINT, entryFor } from './config/entries';
import { IdleWatch } from './idle';
import { InnerTransformer, transformerError, type Transformer, type TransformOptions } from './inner-transformer';
import type { EntryOptions } from './options';
import { projectFor, type JestProject } from './project';

const asOutput = (result: Output | string): Output => (typeof result === 'string' ? { code: result } : result);

/** What one file goes through. */
interface Step {
  project: JestProject;
  name: string;
  /** Unset for a file that the user's transformer would not have got. */
  inner: Transformer | undefined;
  /** Jest's options as the inner transformer expects them: with its own entry's, which ts-jest reads. */
  passed: TransformOptions;
}

function wrap(created: EntryOptions, first: InnerTransformer): Transformer {
  const inners = new Map([[created, first]]);
  const projects = new Map<EntryOptions, { configString: string; project: JestProject }>();
  let latest: Step | undefined;

  function prepare(filename: string, given: TransformOptions): Step {
    const { config, configString } = given;
    // Before 29.4, Jest keeps one transformer for all the entries that name the same module.
    const [, path, listed] = entryFor(config, filename) ?? [];
    const options = path === ENTRY_POINT && listed ? (listed as EntryOptions) : created;
    const known = projects.get(options);
    const project = known?.configString === configString ? known.project : projectFor(options, config, configString);
    projects.set(options, { configString, project });
    if (given.coverageProvider || !options?.wrapped) project.warn();
    const loader = inners.get(options) ?? new InnerTransformer(options);
    inners.set(options, loader);
    const inner = project.isCompiled(filename) ? loader.at(config.rootDir) : undefined;
    return (latest = { project, name: loader.name, inner, passed: { ...given, transformerConfig: loader.options } });
  }

  function keyOf(innerKey: string | undefined, source: string, filename: string, { project, passed }: Step): string {
    const ownKey = withRealFs(() => project.cacheKey(filename, passed));
    return hashOf(ownKey, filename, String(passed.instrument), innerKey ?? source);
  }

  const edit = (result: Output | string, source: string, filename: string, { project, passed }: Step): Output =>
    withRealFs(() => project.edit(source, filename, asOutput(result), passed));

  return {
    // Jest reads this only after `process`, by when the inner transformer is known.
    get canInstrument() {
      return (latest ? latest.inner : first.early)?.canInstrument;
    },
    getCacheKey(source, filename, given) {
      const step = prepare(filename, given);
      return keyOf(step.inner?.getCacheKey?.(source, filename, step.passed), source, filename, step);
    },
    async getCacheKeyAsync(source, filename, given) {
      const step = prepare(filename, given);
      const method = step.inner?.getCacheKeyAsync ? 'getCacheKeyAsync' : 'getCacheKey';
      return keyOf(await step.inner?.[method]?.(source, filename, step.passed), source, filename, step);
    },
    process(source, filename, given) {
      const step = prepare(filename, given);
      const { inner, name, passed } = step;
      if (inner && !inner.process)
        throw transformerError(
          name,
          `has only "processAsync", but ${filename} is required`,
          'Import that file instead.',
        );
      const output = edit(inner?.process?.(source, filename, passed) ?? source, source, filename, step);
      latest = step;
      return output;
    },
    async processAsync(source, filename, given) {
      const step = prepare(filename, given);
      const method = step.inner?.processAsync ? 'processAsync' : 'process';
      const output = edit(
        (await step.inner?.[method]?.(source, filename, step.passed)) ?? source,
        source,
        filename,
        step,
      );
      latest = step;
      return output;
    },
  };
}

/** Runs the user's transformer on the source as it is written, and then edits the imports in its output. */
export function createTransformer(options: EntryOptions): Transformer | Promise<Transformer> {
  currentProject().instanceOf(IdleWatch).noteCreated();
  const inner = new InnerTransformer(options);
  // Jest waits only here, so a transformer that loads asynchronously has to be found now.
  const loading = inner.loadEarly();
  return types.isPromise(loading) ? loading.then(() => wrap(options, inner)) : wrap(options, inner);
}
