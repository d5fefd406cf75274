import { forgetMockFiles } from './settings';

const testFiles = new Set<string>();
let count = 0;

/** Workers last for one run, but the main process runs tests too, with `--runInBand`, and outlives edits. */
export function isWatchingInBand(): boolean {
  return !process.send && process.argv.some((argument) => /^--watch(?:All)?(?:=true)?$/.test(argument));
}

/** Changes whenever files may have been edited since the tests before. */
export const runCount = (): number => count;

export function startRun(): void {
  count++;
  testFiles.clear();
  forgetMockFiles();
}

/** Tools that call Jest's API may not show `--watch`, but a test file comes up twice only in a new run. */
export function noteTestFile(filename: string): void {
  if (testFiles.has(filename)) startRun();
  testFiles.add(filename);
}
