import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { kit, library } from '../support/jest-cases';
import { JestProject } from '../support/jest-run';
import { installed, type Files } from '../support/project';

const WRAP = `const { withOnDemand } = require('babel-plugin-on-demand/jest');`;
const DEFER = `{ auto: true, defer: true }`;
const passing = (passed: number) => ({ failures: [], passed });
const app = (folder = '.'): Files => ({
  [`${folder}/unused.js`]: `export const unused = 1;`,
  [`${folder}/page.js`]: `import { unused } from './unused'; export const never = () => unused;`,
  [`${folder}/a.test.js`]: `import './page'; test('a', () => expect(require.resolve('./unused') in require.cache).toBe(false));`,
});

function run(files: Files, ...args: string[]) {
  const project = new JestProject('babel-jest', { 'package.json': { name: 'app' }, ...files }, {});
  rmSync(join(project.directory, 'jest.config.json'));
  return project.run(`--cacheDirectory=${join(project.directory, 'node_modules/.cache')}`, ...args);
}

test('an ES configuration imports it by name, and gives it a function and a preset that is an ES module', () => {
  const files = {
    ...app(),
    ...installed(
      'shared',
      {},
      {
        'jest-preset.mjs': `export default { transform: { '[.]js$': '@swc/jest' }, testRunner: '<rootDir>/runner.cjs' };`,
      },
    ),
    'runner.cjs': `module.exports = (...args) => { args[2].global.hasRunner = true; return require('jest-circus/runner').default(...args); };`,
    'b.test.js': `test('b', () => expect(globalThis.hasRunner).toBe(true));`,
    'jest.config.mjs': `import { withOnDemand } from 'babel-plugin-on-demand/jest';
      export default withOnDemand(async () => ({ preset: 'shared' }), ${DEFER});`,
  };
  expect(run(files)).toMatchObject(passing(2));
});

test('projects may be objects, globs, wrapped already, or the configuration itself', () => {
  const babel = `transform: { '[.]js$': ['babel-jest', { rootMode: 'upward' }] }`;
  const files = {
    ...Object.assign({}, ...['inline', 'packages/plain', 'packages/wrapped', 'own'].map((folder) => app(folder))),
    'packages/README.md': '',
    'packages/plain/jest.config.js': `module.exports = { ${babel} };`,
    'packages/wrapped/jest.config.js': `${WRAP} module.exports = withOnDemand({ ${babel} }, { auto: true });`,
    'jest.config.js': `${WRAP} module.exports = withOnDemand(
      { roots: ['own'], projects: [{ rootDir: 'inline', ${babel} }, '<rootDir>/packages/*', '<rootDir>'] }, ${DEFER});`,
  };
  expect(run(files, '--maxWorkers=2')).toMatchObject(passing(4));
});

test("dependencies skip barrels, and stay away from the user's transformers", () => {
  const files = {
    ...kit('icons'),
    ...library('toast', { index: `import { Button } from 'icons'; export const toast = () => Button();` }),
    ...installed(
      'data',
      {},
      { 'index.js': `'jest' !== typeof module && (module.exports = 'MARK');`, 'list.json': '"MARK"' },
    ),
    'marker.cjs': `exports.process = (source) => ({ code: source.replace(/MARK/g, 'compiled') });`,
    'a.test.js': `test('a', () => expect([require('toast').toast(), globalThis.loaded, 'MARK', require('data').length, require('data/list.json').length])
      .toEqual(['icons Button', undefined, 'compiled', 4, 4]));`,
    'jest.config.js': `${WRAP} module.exports = withOnDemand(
      { transform: { '[.]js$': './marker.cjs', '[.]json$': './marker.cjs' } }, { auto: true });`,
  };
  expect(run(files)).toMatchObject(passing(1));
});

test.each([
  [
    `{ transform: { '[.]js$': 'babel-jest', '[.]jsx?$': ['babel-plugin-on-demand/jest', { auto: true }] } }`,
    'gave it no file',
  ],
  [`{ ...wrapped, transform: { '[.]js$': 'babel-jest', ...wrapped.transform } }`, 'was added after withOnDemand'],
  [`{ ...wrapped, testRunner: 'jest-circus/runner' }`, '"testRunner" was set after'],
])('%s says once that it is idle', (config, message) => {
  const test = `test('a', () => {});`;
  const text = `${WRAP} const wrapped = withOnDemand({}, ${DEFER}); module.exports = ${config};`;
  const { stderr } = run({ 'a.test.js': test, 'b.test.js': test, 'jest.config.js': text }, '--maxWorkers=2');
  expect(stderr.match(/\[babel-plugin-on-demand\].*/g)).toEqual([expect.stringContaining(message)]);
});
