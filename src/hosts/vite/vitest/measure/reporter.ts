import Module from 'node:module';
import { join, resolve } from 'node:path';
import type { TestResult } from '../../../shared/measure/protocol';
import { emit, selectTests, timeOfDay } from '../../../shared/measure/run';
import { isOlder } from '../../../shared/version';

/** There is no such file. Our plugin gives its text. */
export const SETUP_FILE = join(__dirname, 'on-demand-setup.mjs');

interface TaskError {
  message?: string;
  VITEST_TEST_PATH?: string;
}

interface Task {
  name: string;
  tasks?: Task[];
  result?: { state: string; startTime?: number; duration?: number; errors?: TaskError[] };
}

interface FileTask extends Task {
  filepath: string;
  projectName?: string;
  setupDuration?: number;
  collectDuration?: number;
}

/** Before Vitest 3, it is a pair of a project and a file. */
type Specification = { moduleId?: string; 1?: string };
type Sequencer = new (...args: unknown[]) => { sort(files: Specification[]): unknown };

interface Config {
  execArgv?: string[];
  /** Before Vitest 4. */
  poolOptions?: Record<string, { execArgv?: string[] } | undefined>;
  setupFiles: string[];
  snapshotOptions: { updateSnapshot: string };
  sequence: { sequencer: Sequencer };
}

interface Vitest {
  version: string;
  config: Config;
  projects: { config: Config }[];
}

function testsIn({ tasks = [], result }: Task, titles: string[], inherited?: string): TestResult[] {
  const failure = result?.errors?.[0]?.message ?? inherited;
  return tasks.flatMap((task): TestResult[] => {
    if (task.tasks) return testsIn(task, [...titles, task.name], failure);
    const state = task.result?.state;
    const status = state === 'pass' ? 'passed' : state === 'fail' ? 'failed' : 'skipped';
    return [
      { name: [...titles, task.name].join(' > '), status, message: task.result?.errors?.[0]?.message ?? failure },
    ];
  });
}

const errorIn = ({ tasks, result }: Task): TaskError | undefined =>
  tasks && (result?.errors?.[0] ?? tasks.map(errorIn).find(Boolean));

const loadingOf = ({ setupDuration = 0, collectDuration = 0 }: FileTask): number => setupDuration + collectDuration;

function emitResults(task: FileTask, error: TaskError | undefined): void {
  const whole: TestResult = { name: '', status: error ? 'failed' : 'passed', message: error?.message };
  emit({
    kind: 'results',
    file: resolve(task.filepath),
    project: task.projectName ?? '',
    tests: [...testsIn(task, []), whole],
  });
}

/** `defer` reaches the test environment, such as jsdom, which loads before any set-up file. */
function watchFromStart(config: Config, version: string): void {
  const pools = isOlder(version, '4.0')
    ? ['forks', 'threads'].map((pool) => ((config.poolOptions ??= {})[pool] ??= {}))
    : [config];
  for (const pool of pools) pool.execArgv = ['--require', require.resolve('./worker'), ...(pool.execArgv ?? [])];
}

/** Takes the place of the project's reporters. */
export class Reporter {
  private readonly starts = new Map<string, number>();

  private isVitest2 = false;

  onInit({ config, projects, version }: Vitest): void {
    this.isVitest2 = isOlder(version, '3.0');
    for (const project of new Set([config, ...projects.map((one) => one.config)])) {
      project.snapshotOptions.updateSnapshot = 'none';
      project.setupFiles = [SETUP_FILE, ...project.setupFiles];
      if ('registerHooks' in Module) watchFromStart(project, version);
    }
    config.sequence.sequencer = class extends config.sequence.sequencer {
      override sort(files: Specification[]): unknown {
        return super.sort(selectTests(files, (file) => resolve(file.moduleId ?? file[1] ?? '')));
      }
    };
  }

  onTestModuleQueued({ task }: { task: FileTask }): void {
    this.starts.set(`${task.projectName}\0${task.filepath}`, timeOfDay());
    emit({ kind: 'started', file: resolve(task.filepath) });
  }

  onTestModuleEnd({ task }: { task: FileTask }): void {
    emitResults(task, errorIn(task));
    const [end, loading] = [timeOfDay(), loadingOf(task)];
    emit({
      kind: 'timing',
      start: this.starts.get(`${task.projectName}\0${task.filepath}`) ?? end - loading,
      end,
      loading,
    });
  }

  /** An error that no test caught counts against the file that was running. */
  onTestRunEnd(modules: readonly { task: FileTask }[], errors: readonly TaskError[]): void {
    // Only a reporter would print these, and the command shows the output if nothing ran.
    if (!modules.length) console.error('No test files found.');
    for (const { message } of errors) console.error(message);
    for (const error of errors)
      for (const { task } of modules) if (error.VITEST_TEST_PATH === task.filepath) emitResults(task, error);
  }

  // Vitest 2 has only these two hooks, and Vitest 3 calls them beside the others.
  onCollected(files: readonly FileTask[] = []): void {
    for (const { filepath } of this.isVitest2 ? files : []) emit({ kind: 'started', file: resolve(filepath) });
  }

  onFinished(files: readonly FileTask[] = [], errors: readonly TaskError[] = []): void {
    if (!this.isVitest2) return;
    const modules = files.filter(({ result }) => result).map((task) => ({ task }));
    for (const { task } of modules) {
      const { startTime = timeOfDay(), duration = 0 } = task.result ?? {};
      emitResults(task, errorIn(task));
      emit({ kind: 'timing', start: startTime - loadingOf(task), end: startTime + duration, loading: loadingOf(task) });
    }
    this.onTestRunEnd(modules, errors);
  }
}
