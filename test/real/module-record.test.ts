import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareWithParser } from '../support/fast-path';
import { IS_FULL_RUN, sampleOf } from '../support/full-run';
import { prepared } from '../support/project';

const folder = join(prepared('test/packages/libraries'), 'node_modules');

function scriptsIn(directory: string): string[] {
  return readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    const path = join(directory, entry.name);
    return entry.isDirectory() ? scriptsIn(path) : /(?<!\.d)\.([cm]?[jt]s|[jt]sx)$/.test(path) ? [path] : [];
  });
}

/** Icons differ only in their names and their strings. */
const shapeOf = (text: string): string =>
  text.replace(/"[^"\\\n]*"|'[^'\\\n]*'/g, '""').replace(/\w*[A-Z]\w*|data:image\S*/g, 'A');

test('the fast path reads each script of the test libraries as the parser does, and seldom gives up', () => {
  const seen = new Set<string>();
  const outcomes: Record<string, string[]> = {};
  for (const file of sampleOf(scriptsIn(folder), 8)) {
    const text = readFileSync(file, 'utf8');
    const key = /icons|lucide/.test(file.slice(folder.length)) ? shapeOf(text) : text;
    if (seen.size < seen.add(key).size) (outcomes[compareWithParser(text, file)] ??= []).push(file);
  }
  const { same, 'gave up': gaveUp = [], ...wrong } = outcomes;
  expect(wrong).toEqual({});
  expect(same.length).toBeGreaterThan(IS_FULL_RUN ? 20_000 : 2_500);
  expect(gaveUp.length / same.length).toBeLessThan(0.005);
});
