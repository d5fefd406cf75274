import type { Project } from '../../../project/project';

/** Workers last for one run, but with `--runInBand` the main process runs the tests, and outlives edits. */
export const isWatchingInBand = (): boolean =>
  process.argv.some((argument) => /^--watch(?:-?all)?(?:=true)?$/i.test(argument));

/** What lasts from one test file to the next in this process. Get it from `project.instanceOf`. */
export class Runs {
  private testFiles = new Set<string>();

  constructor(private readonly project: Project) {}

  /** Jest crawls its roots once for a run, so a search of the whole project is not repeated for each test file. */
  oncePerRun<Value>(key: string, create: () => Value): Value {
    return this.project.cached(this.testFiles, key, create);
  }

  startRun(): void {
    this.testFiles = new Set();
    this.project.invalidate();
  }

  /** Tools that call Jest's API may not show `--watch`, but a test file comes up twice only in a new run. */
  startTestFile(filename: string): void {
    if (this.testFiles.has(filename)) this.startRun();
    else this.project.invalidate();
    this.testFiles.add(filename);
  }
}
