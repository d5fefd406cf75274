import { currentProject } from '../current-project';
import { forgetMockFiles } from './settings';

const testFiles = new Set<string>();

/** Workers last for one run, but the main process runs tests too, with `--runInBand`, and outlives edits. */
export function isWatchingInBand(): boolean {
  // A worker's arguments are its own.
  return process.argv.some((argument) => /^--watch(?:-?all)?(?:=true)?$/i.test(argument));
}

/** Files may have been edited since the tests before. */
export function startRun(): void {
  testFiles.clear();
  forgetMockFiles();
  currentProject().invalidate();
}

/** Tools that call Jest's API may not show `--watch`, but a test file comes up twice only in a new run. */
export function noteTestFile(filename: string): void {
  currentProject().invalidate();
  if (testFiles.has(filename)) startRun();
  testFiles.add(filename);
}
