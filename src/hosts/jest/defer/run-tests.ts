import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { KnownFiles } from '../../../deciding/defer/known-files';
import type { Diagnostic } from '../../../diagnostics/diagnostic';
import { currentProject } from '../../shared/current-project';
import { sandboxOf } from '../../shared/jest/enter';
import { withRealFs } from '../../shared/real-fs';
import { ENTRY_POINT } from '../config/entries';
import { deferOff, sayOnce } from '../idle';
import { withRootDir } from '../load-module';
import type { EntryOptions } from '../options';
import { projectFor } from '../project';
import type { ProjectConfig } from '../project-config';
import { installDeferral } from './install';
import { compilerFor, missingFrom, moduleBuiltIn, type Runtime, type TestRunner } from './internals';

function loadRunner({ rootDir }: ProjectConfig, { testRunner, circus }: EntryOptions['wrapped'] = {}): TestRunner {
  const isCircus = testRunner === undefined || /^jest-circus(?:\/runner)?$/.test(testRunner);
  const fromRoot = createRequire(join(rootDir, 'package.json'));
  const path =
    isCircus && circus ? createRequire(circus).resolve('jest-circus/runner') : (testRunner ?? 'jest-circus/runner');
  const loaded = fromRoot(withRootDir(path, rootDir)) as TestRunner & { default?: TestRunner };
  return loaded.default ?? loaded;
}

/** Why `defer` cannot apply to a test file. */
function obstacleOf(runtime: Runtime, testPath: string): Diagnostic | undefined {
  const missing = missingFrom(runtime);
  if (missing) return deferOff(`with this version of Jest, whose runtime has no ${missing}`, 'Please report it.');
  if (!moduleBuiltIn(runtime, testPath).createRequire(testPath).cache)
    return deferOff('where `require` has no cache', 'Remove the module hook that takes it away.');
  if (!runtime.unstable_shouldLoadAsEsm?.(testPath)) return undefined;
  return deferOff('on tests that Jest runs as ES modules', 'Barrels are skipped in them as usual.');
}

/** Runs one test file with the runner that the user has configured, with `defer` installed in its sandbox. */
export const runTests: TestRunner = async (globalConfig, config, environment, runtime, testPath, ...rest) => {
  const options = config.transform?.find(([, path]) => path === ENTRY_POINT)?.[2] as EntryOptions | undefined;
  const run = (): Promise<unknown> =>
    loadRunner(config, options?.wrapped)(globalConfig, config, environment, runtime, testPath, ...rest);
  const obstacle = obstacleOf(runtime, testPath);
  if (obstacle) sayOnce(currentProject(), obstacle);
  const project = options && projectFor(options, config);
  project?.warn();
  if (obstacle || !project?.defers) return run();

  const compiler = await compilerFor(
    globalConfig,
    config,
    options?.wrapped?.circus ?? join(dirname(testPath), 'package.json'),
  );
  const builtIn = moduleBuiltIn(runtime, testPath);
  const sandbox = sandboxOf(environment.global, builtIn);
  const { createRequire } = builtIn;
  sandbox.noteTestFile(testPath);
  // Jest draws a new seed for each run. A test file may choose another environment, with other conditions.
  const key = ['defer', project.id, globalConfig.seed, ...(environment.exportConditions?.() ?? [])].join(' ');
  const knownFiles = sandbox.runs.oncePerRun(key, () => new KnownFiles());
  const deferral = installDeferral({
    path: testPath,
    project,
    runtime,
    environment,
    sandbox,
    compiler,
    knownFiles,
    createRequire,
  });
  // Awaiting it would put this function in the stack trace of each failure.
  return run().finally(() => {
    deferral.endTests();
    withRealFs(() => currentProject().save());
  });
};
