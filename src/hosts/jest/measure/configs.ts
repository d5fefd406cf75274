import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { RunPlan } from '../../shared/measure/protocol';
import { optionsInRun } from '../../shared/measure/run';
import { originalPattern, TEST_RUNNER } from '../config/entries';
import type { JestConfig } from '../config/types';
import { optionsIn } from '../config/wrap';
import { resolveTransformer } from '../inner-transformer';
import { transformerEntryOf, type EntryOptions, type JestOptions } from '../options';
import type { ProjectConfig, TransformEntry } from '../project-config';

/** Jest's configuration once it is normalised. Before Jest 28, `runtime` is named `moduleLoader`. */
export interface JestConfigs {
  globalConfig: { testSequencer: string };
  configs: (ProjectConfig & { runtime?: string; moduleLoader?: string })[];
}

/** The settings that we replace, for what takes their place to build on. */
export interface Replaced {
  onDemandMeasure: { runtime: string };
}

function transformerPathOf(name: string, rootDir: string): string {
  return resolveTransformer(name, rootDir) ?? resolveTransformer(name, process.cwd()) ?? name;
}

const ownOptionsOf = ([, path, options]: TransformEntry): EntryOptions | undefined =>
  optionsIn([path, options as object]);

/** Takes our transformer out of a project, with all else that withOnDemand has put in. */
function withoutPlugin(project: ProjectConfig, fromJest: NodeRequire): ProjectConfig {
  const { rootDir, transform = [], transformIgnorePatterns = [] } = project;
  const { testRunner: given = 'jest-circus/runner' } = transform.map(ownOptionsOf).find(Boolean)?.wrapped ?? {};
  const ownRunner = (): string =>
    resolveTransformer(given, rootDir) ?? createRequire(fromJest.resolve('jest-config')).resolve(given);
  return {
    ...project,
    transform: transform.flatMap((entry): TransformEntry[] => {
      const options = ownOptionsOf(entry);
      if (!options) return [entry];
      if (options.transformer === false) return [];
      const [name, inner] = transformerEntryOf(options);
      return [[entry[0], transformerPathOf(name, rootDir), inner]];
    }),
    transformIgnorePatterns: transformIgnorePatterns.map(originalPattern),
    testRunner: project.testRunner === TEST_RUNNER ? ownRunner() : project.testRunner,
  };
}

function withPlugin(project: ProjectConfig, options: JestOptions): ProjectConfig {
  const { withOnDemand } = require('../config/with-on-demand') as typeof import('../config/with-on-demand');
  const entries = (project.transform ?? []).map(([pattern, path, own]) => [pattern, [path, own ?? {}]]);
  const result = withOnDemand({ ...project, transform: Object.fromEntries(entries) } as JestConfig, options);
  const transform = Object.entries(result.transform ?? {}).map(([pattern, entry]) => [pattern, ...[entry].flat()]);
  return { ...result, transform } as unknown as ProjectConfig;
}

function projectForRun(project: ProjectConfig, { amendment, options }: RunPlan, fromJest: NodeRequire): ProjectConfig {
  let wrapper: JestOptions | undefined;
  const transform = project.transform?.map((entry): TransformEntry => {
    const found = ownOptionsOf(entry);
    if (!found) return entry;
    const { transformer, wrapped, ...own } = found;
    if (wrapped) wrapper = optionsInRun('withOnDemand', own);
    return wrapped ? entry : [entry[0], entry[1], optionsInRun('jest', { ...own, transformer })];
  });
  if (amendment && !wrapper) return { ...project, transform };
  const [plain, applied] = [withoutPlugin(project, fromJest), wrapper ?? (options as JestOptions | undefined)];
  return applied ? withPlugin(plain, applied) : plain;
}

/** The run writes no snapshot, report or cache of the project's. `core` is a file of `@jest/core`. */
export function configsForRun(given: JestConfigs, plan: RunPlan, core: string): JestConfigs {
  const fromJest = createRequire(core);
  const { cacheDirectory } = plan;
  const runtime = require.resolve('./runtime');
  const globalConfig = {
    ...given.globalConfig,
    watch: false,
    watchAll: false,
    bail: 0,
    notify: false,
    onlyFailures: false,
    forceExit: true,
    updateSnapshot: 'none',
    json: false,
    outputFile: undefined,
    testResultsProcessor: undefined,
    coverageDirectory: join(cacheDirectory, 'coverage'),
    coverageReporters: ['none'],
    coverageThreshold: undefined,
    reporters: [[require.resolve('./reporter'), {}]],
    testSequencer: require.resolve('./sequencer'),
  };
  // Jest passes a sequencer no options, and loads it in this process.
  process.env.ON_DEMAND_SEQUENCER = given.globalConfig.testSequencer;
  const configs = given.configs.map((project) => ({
    ...projectForRun(project, plan, fromJest),
    cacheDirectory,
    runtime,
    moduleLoader: runtime,
    onDemandMeasure: { runtime: project.runtime ?? project.moduleLoader ?? fromJest.resolve('jest-runtime') },
  }));
  return { ...given, globalConfig, configs };
}
