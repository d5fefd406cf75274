import { inFullRun } from '../support/full-run';
import { kit, noting, testFiles } from '../support/jest-cases';
import { JestProject, type Setup } from '../support/jest-run';
import type { Files } from '../support/project';

const page = (source: string) => `import { Button } from '${source}'; export const page = () => Button();`;
const barrel = (folder: string) => ({
  [`${folder}/index.js`]: `export * from './forms/index.js'; export * from './unused.js';`,
  [`${folder}/forms/index.js`]: `export { default as Button } from './button.js';`,
  [`${folder}/forms/button.js`]: `export default () => '${folder} Button';`,
  [`${folder}/unused.js`]: noting('unused', 'export const Unused = 0;'),
  [`${folder}-page.js`]: page(`./${folder}/index.js`),
});
const mocking = (specifier: string, name: string, exports = `{ Button: () => 'mock' }`) => ({
  head: `import { jest } from '@jest/globals'; jest.unstable_mockModule('${specifier}', () => (${exports}));`,
  body: `return (await import('./${name}-page.js')).page()`,
  gives: 'mock',
});
const on = (name: string) => `import { page } from './${name}-page.js';`;

const CASES = {
  'a library': { head: on('kit'), gives: 'kit Button', skips: true },
  'an own barrel': { head: on('ui'), gives: 'ui Button', skips: true },
  'a library that another test mocks': { head: on('mocked'), gives: 'mocked Button' },
  'a mock of a library': mocking('mocked', 'mocked'),
  'a mock of an inner barrel': mocking('./inner/forms/index.js', 'inner'),
  'a mock of the module': { ...mocking('./ui/forms/button.js', 'ui', `{ default: () => 'mock' }`), skips: true },
  'a mock that reaches CommonJS': {
    head: `import { jest } from '@jest/globals'; jest.doMock('required', () => ({ Button: () => 'mock' }));`,
    body: `return (await import('./required-page.cjs')).default()`,
    gives: 'mock',
  },
  'a stack trace': {
    head: `import * as kit from 'kit';\nconst where = () => kit.Button() && new Error().stack;`,
    body: `return /trace.test.js:(\\d+:\\d+)/.exec(where())[1]`,
    gives: '2:37',
    skips: true,
  },
};
const FILES = {
  'package.json': { name: 'app', type: 'module', sideEffects: false },
  ...kit('kit'),
  ...kit('mocked'),
  ...kit('required'),
  ...barrel('ui'),
  ...barrel('inner'),
  'kit-page.js': page('kit'),
  'mocked-page.js': page('mocked'),
  'required-page.cjs': `const { Button } = require('required'); module.exports = () => Button();`,
  ...testFiles(CASES),
};
const passing = (more = 0) => ({ failures: [], passed: Object.keys(CASES).length + more });
const options = { libraries: [{ libraryName: 'kit', auto: true }, { auto: true }] };

test('without the plugin, the cases give the values that they expect', () => {
  expect(new JestProject('babel-jest', FILES, { isEsm: true }).run()).toMatchObject(passing());
});

test.each<[Setup, number]>([
  ...inFullRun<[Setup, number]>(['babel-jest', 27], ['babel-jest', 28]),
  ['ts-jest', 29],
  ['ts-jest', 30],
  ['@swc/jest', 30],
])('ES modules with %s on Jest %i', (setup, version) => {
  expect(new JestProject(setup, FILES, { version, options, isEsm: true }).run()).toMatchObject(passing());
});

test.each<Setup>(['babel-jest', 'the Babel plugin'])('with %s, a new mock and an edit reach a warm cache', (setup) => {
  const project = new JestProject(setup, FILES, { options, isEsm: true });
  expect(project.run()).toMatchObject(passing());
  project.write({
    'ui/forms/index.js': `export { default as Button } from './fancy.js';`,
    'ui/forms/fancy.js': `export default () => 'fancy';`,
    ...testFiles({ 'new mock': mocking('kit', 'kit'), 'new edit': { head: on('ui'), gives: 'fancy', skips: true } }),
  });
  expect(project.run('new ')).toMatchObject({ failures: [], passed: 2 });
});

const FEW = {
  ...FILES,
  ...testFiles({
    whole: { head: on('ui'), body: 'return [page(), globalThis.loaded]', gives: ['ui Button', ['unused']] },
  }),
};

test.each<[Setup, object, Files, RegExp]>([
  [
    'the Babel plugin',
    { moduleNameMapper: { '^x$': 'y' } },
    {},
    /cannot see the value of Jest's "moduleNameMapper".*Use the transformer/g,
  ],
  [
    'babel-jest',
    {},
    { 'helper.js': 'export const hide = (name) => jest.unstable_mockModule(name, () => ({}));' },
    /helper\.js mocks a specifier that is only known at run time/g,
  ],
])('with %s, what cannot be seen keeps the barrels, and is said once', (setup, config, files, message) => {
  const { stderr, ...result } = new JestProject(setup, { ...FEW, ...files }, { options, config, isEsm: true }).run(
    'whole',
    'a library that',
  );
  expect(result).toMatchObject({ failures: [], passed: 2 });
  expect(stderr.match(message)).toHaveLength(1);
});
