import { inFullRun } from '../support/full-run';
import { CASES, CONFIG, OPTIONS, PROJECT, testFiles } from '../support/jest-cases';
import { JestProject, type Setup } from '../support/jest-run';

const FILES = { ...PROJECT, ...testFiles(CASES) };
const ALL_PASS = { failures: [], passed: Object.keys(CASES).length };

test('without the plugin, the cases give the values that they expect', () => {
  expect(new JestProject('babel-jest', FILES, { config: CONFIG }).run()).toMatchObject(ALL_PASS);
});

// Each version and each way of compiling appears, since all sixteen pairs would take minutes.
test.each<[Setup, number]>([
  ...inFullRun<[Setup, number]>(['the Babel plugin', 27], ['ts-jest', 27], ['babel-jest', 28]),
  ['ts-jest', 29],
  ['@swc/jest', 29],
  ['the Babel plugin', 30],
  ['babel-jest', 30],
])('mocks mean what they meant with %s on Jest %i', (setup, version) => {
  expect(new JestProject(setup, FILES, { version, options: OPTIONS, config: CONFIG }).run()).toMatchObject(ALL_PASS);
});
