import { join, resolve } from 'node:path';
import { emit, selectTests, timeOfDay, type TestResult } from '../../../shared/measure/run';

/** There is no such file. Our plugin gives its text. */
export const SETUP_FILE = join(__dirname, 'on-demand-setup.mjs');

interface TaskError {
  message?: string;
  VITEST_TEST_PATH?: string;
}

interface Task {
  name: string;
  tasks?: Task[];
  result?: { state: string; errors?: TaskError[] };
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
  setupFiles: string[];
  snapshotOptions: { updateSnapshot: string };
  sequence: { sequencer: Sequencer };
}

interface Vitest {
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

function emitResults(task: FileTask, error: TaskError | undefined): void {
  const whole: TestResult = { name: '', status: error ? 'failed' : 'passed', message: error?.message };
  emit({
    kind: 'results',
    file: resolve(task.filepath),
    project: task.projectName ?? '',
    tests: [...testsIn(task, []), whole],
  });
}

/** Takes the place of the project's reporters. */
export class Reporter {
  private readonly starts = new Map<string, number>();

  onInit({ config, projects }: Vitest): void {
    for (const project of new Set([config, ...projects.map((one) => one.config)])) {
      project.snapshotOptions.updateSnapshot = 'none';
      project.setupFiles = [SETUP_FILE, ...project.setupFiles];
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
    const [end, loading] = [timeOfDay(), (task.setupDuration ?? 0) + (task.collectDuration ?? 0)];
    emit({
      kind: 'timing',
      start: this.starts.get(`${task.projectName}\0${task.filepath}`) ?? end - loading,
      end,
      loading,
    });
  }

  /** An error that no test caught counts against the file that was running. */
  onTestRunEnd(modules: readonly { task: FileTask }[], errors: readonly TaskError[]): void {
    for (const error of errors)
      for (const { task } of modules) if (error.VITEST_TEST_PATH === task.filepath) emitResults(task, error);
  }
}
