import { transformSync } from '@babel/core';
import { installed, ROOT, type Files } from './project';

const toCommonJs = (code: string) =>
  transformSync(code, { cwd: ROOT, configFile: false, plugins: ['@babel/plugin-transform-modules-commonjs'] }).code;

/** Each module notes on the global that it has run. */
export const noting = (name: string, code = '') =>
  `(globalThis.loaded = globalThis.loaded || []).push('${name}'); ${code}`;

export const library = (name: string, modules: Record<string, string>, manifest = {}) =>
  installed(
    name,
    { main: 'lib/index.js', sideEffects: false, ...manifest },
    Object.fromEntries(Object.entries(modules).map(([file, code]) => [`lib/${file}.js`, toCommonJs(code)])),
  );

export const kit = (name: string, manifest = {}) =>
  library(
    name,
    {
      index: `export { default as Button } from './button'; export { default as Unused } from './unused';`,
      button: `export default () => '${name} Button';`,
      unused: noting('unused', 'export default 0;'),
    },
    manifest,
  );

/** A barrel whose exports can be assigned to, as those of hand-written CommonJS can. */
const writable = (name: string) =>
  installed(
    name,
    { sideEffects: false },
    {
      'index.js': `module.exports = { Button: require('./lib/button'), Size: require('./lib/size'), Unused: require('./lib/unused') };`,
      'lib/button.js': `module.exports = () => '${name} Button';`,
      'lib/size.js': `module.exports = { value: 1 };`,
      'lib/unused.js': noting('unused'),
    },
  );

const pageOf = (source: string) => `import { Button } from '${source}'; export const page = () => Button();`;

export const OPTIONS = {
  libraries: [{ libraryName: 'classic' }, { libraryName: 'plain' }, { libraryName: 'absent' }, { auto: true }],
};

export const CONFIG = {
  moduleNameMapper: {
    '^stubbed$': '<rootDir>/stub.js',
    '^@/(.*)$': ['<rootDir>/nowhere/$1', '<rootDir>/src/$1'],
    '/chart$': '<rootDir>/stub.js',
  },
  setupFiles: ['preset/env.js', '<rootDir>/first.js'],
};

export const PROJECT: Files = {
  'package.json': { name: 'app', sideEffects: false, dependencies: { kit: '1', suite: '1' } },
  ...Object.assign(
    {},
    ...['kit', 'classic', 'stubbed', 'manual', 'nested', 'early', 'foreign', 'late-kit'].map((name) => kit(name)),
  ),
  ...writable('plain'),
  ...writable('loose'),
  ...library('suite', { index: `export * from 'kit';` }),
  ...library('outer', { index: `export * from 'manual';` }),
  ...installed('preset', {}, { 'env.js': `jest.mock('foreign', () => ({ Button: () => 'preset' }));` }),
  ...installed('harness', {}, { 'index.js': `jest.mock('kit', () => ({ Button: () => 'harness' }));` }),
  ...installed('doubles', {}, { 'index.js': 'exports.stub = (object, key, value) => { object[key] = value; };' }),
  'fakes.js': `const { stub } = require('doubles'); exports.fake = () => stub(require('loose'), 'Button', () => 'stub');`,
  'first.js': `jest.mock('early', () => ({ Button: () => 'set-up' }));`,
  'stub.js': `exports.Button = () => 'stub';`,
  'helper.js': `export const replace = (name) => jest.doMock(name, () => ({ Button: () => 'helper' }));`,
  '__mocks__/manual.js': `exports.Button = () => 'root folder';`,
  'src/deep/__mocks__/nested.js': `exports.Button = () => 'deep folder';`,
  'src/ui/index.js': `export * from './forms'; export { Field as Input } from './fields'; export { default as Unused } from './unused';`,
  'src/ui/forms/index.js': `export { default as Button } from './button';`,
  'src/ui/forms/button.js': `export default () => 'own Button';`,
  'src/ui/fields.js': `Object.defineProperty(exports, '__esModule', { value: true }); exports.Field = require('./field').default;`,
  'src/ui/field.js': `export default () => 'own Field';`,
  'src/ui/unused.js': noting('unused', 'export default 0;'),
  'src/ui/__mocks__/index.js': `exports.Button = () => 'beside';`,
  'src/charts/index.js': `export { Button } from './chart'; export { default as Unused } from '../ui/unused';`,
  'src/charts/chart.js': `export const Button = () => 'real chart';`,
  ...Object.fromEntries(
    'kit classic plain loose suite outer stubbed manual nested early foreign absent'
      .split(' ')
      .map((name) => [`pages/${name}.js`, pageOf(name)]),
  ),
  // Entered at `base`, this cycle works only while `base` skips the barrel.
  'src/cycle/index.js': `export * from './base'; export * from './names'; export * from './other';`,
  'src/cycle/names.js': `export * from './name'; export * from './derived';`,
  'src/cycle/base.js': `import { name } from './index'; export class Base { title() { return name; } }`,
  'src/cycle/name.js': `export const name = 'cycle';`,
  'src/cycle/derived.js': `import { Base } from './index'; export class Derived extends Base {}`,
  'src/cycle/other.js': noting('unused', 'export const Other = 0;'),
  'src/service.js': `import { Button } from 'kit'; export const call = () => Button();`,
  'pages/cycle.js': `import { Base } from '../src/cycle'; export const page = () => new Base().title();`,
  'src/api/index.js': `const users = require('./users'); exports.list = users.list; exports.count = users.count; exports.add = users.add;
    exports.remove = require('./remove'); exports.other = require('./other').other;`,
  'src/api/users.js': `exports.list = () => 'real'; exports.count = 0; exports.add = () => { exports.count++; };`,
  'src/api/remove.js': `module.exports = () => 'removed';`,
  'src/api/other.js': noting('unused', 'exports.other = 0;'),
  'pages/list.js': `import { list } from '../src/api'; export const page = () => list();`,
  'pages/add.js': `import { add } from '../src/api'; export const page = () => add();`,
  'pages/count.js': `import { count } from '../src/api'; export const page = () => count;`,
  'pages/remove.js': `const { remove } = require('../src/api'); exports.page = () => remove();`,
  'pages/member.js': `const api = require('../src/api'); exports.page = () => [api.remove(), api.list()];`,
  'src/tally/index.js': `exports.total = require('./total').total; exports.bump = require('./bump').bump;`,
  'src/tally/total.js': 'exports.total = 0;',
  'src/tally/bump.js': 'exports.bump = function () { this.total++; };',
  'pages/tally.js': `const tally = require('../src/tally'); exports.page = () => { tally.bump(); return tally.total; };`,
  'pages/patch.js': `Object.assign(require('loose'), { Button: () => 'patched' });`,
  'pages/swap.js': `const api = require('../src/api'); exports.page = () => { [api.list, api.remove] = [api.remove, api.list]; return api.list(); };`,
  'pages/inner.js': `exports.page = () => { const { Button } = require('kit'); return Button(); };`,
  'pages/own.js': pageOf('../src/ui'),
  'pages/late.js': pageOf('late-kit'),
  'pages/alias.js': pageOf('@/ui'),
  'pages/charts.js': pageOf('../src/charts'),
  'pages/input.js': `import { Input } from '../src/ui'; export const page = () => Input();`,
  'pages/size.js': `import { Size } from 'loose'; export const page = () => Size.value;`,
  'pages/namespace.js': `import * as kit from 'kit'; export const page = () => kit.Button();`,
  'pages/default.js': `import plain from 'plain'; export const page = () => plain.Button();`,
  'pages/required.js': `const { Button } = require('kit'); export const page = () => Button();`,
  'pages/both.js': `import { Button } from 'classic'; import Direct from 'classic/lib/button'; export const page = () => Button() + ', ' + Direct();`,
  'pages/reexport.js': `export { Button as page } from 'kit';`,
};

interface Case {
  head?: string;
  body?: string;
  gives: unknown;
  /** No module that nothing uses may be loaded. */
  skips?: boolean;
}

const on = (page: string, rest = '') => `import { page } from './pages/${page}'; ${rest}`;
const mock = (name: string) => `jest.mock('${name}', () => ({ Button: () => 'mock' }));`;
const doMock = (name: string) => mock(name).replace('.mock', '.doMock');
const late = (page: string) => `require('./pages/${page}').page()`;

/** Each becomes a test file. Its body gives the value, by default `page()`. */
export const CASES: Record<string, Case> = {
  'a library': { head: on('kit'), gives: 'kit Button', skips: true },
  'a convention': { head: on('classic'), gives: 'classic Button', skips: true },
  'an own barrel': { head: on('own'), gives: 'own Button', skips: true },
  'a re-export from another package': { head: on('suite'), gives: 'kit Button', skips: true },
  'a namespace': { head: on('namespace'), gives: 'kit Button', skips: true },
  'a member of the default': { head: on('default'), gives: 'plain Button', skips: true },
  'a destructured require': { head: on('required'), gives: 'kit Button', skips: true },
  'a re-export': { head: on('reexport'), gives: 'kit Button', skips: true },
  'a mock of something else': { head: on('kit', mock('classic')), gives: 'kit Button', skips: true },
  'a mapper that is an alias': { head: on('alias'), gives: 'own Button' },
  'a mapper to a stub': { head: on('stubbed'), gives: 'stub' },
  'a mapper for an import inside the barrel': { head: on('charts'), gives: 'stub' },

  'a factory': { head: on('kit', mock('kit')), gives: 'mock' },
  'a factory for a convention': { head: on('classic', mock('classic')), gives: 'mock' },
  'a factory and a namespace': { head: on('namespace', mock('kit')), gives: 'mock' },
  'a factory and a default': { head: on('default', mock('plain')), gives: 'mock' },
  'a factory and a destructured require': { head: on('required', mock('kit')), gives: 'mock' },
  'a factory and a re-export': { head: on('reexport', mock('kit')), gives: 'mock' },
  'a factory beside a direct import': { head: on('both', mock('classic')), gives: 'mock, classic Button' },
  'a factory under another spelling': { head: on('own', mock('@/ui/index')), gives: 'mock' },
  'a factory for an inner barrel': { head: on('own', mock('./src/ui/forms')), gives: 'mock' },
  'a factory for the package behind': { head: on('suite', mock('kit')), gives: 'mock' },
  'a factory that spreads the actual': {
    head: on(
      'own',
      `import { page as input } from './pages/input'; jest.mock('./src/ui', () => ({ ...jest.requireActual('./src/ui'), Button: () => 'mock' }));`,
    ),
    body: 'return [page(), input()]',
    gives: ['mock', 'own Field'],
  },
  'an own cycle': { head: on('cycle'), gives: 'cycle', skips: true },
  'a factory for one barrel of a cycle': {
    head: on('cycle', `jest.mock('./src/cycle/names', () => jest.requireActual('./src/cycle/names'));`),
    gives: 'cycle',
  },
  'a virtual mock': {
    head: on('absent', `jest.mock('absent', () => ({ Button: () => 'mock' }), { virtual: true });`),
    gives: 'mock',
  },
  'no factory': {
    head: on('kit', `import { Button } from 'kit'; jest.mock('kit');`),
    body: `Button.mockReturnValue('automatic'); return page()`,
    gives: 'automatic',
  },
  'jest from its package': {
    head: `import { jest } from '@jest/globals'; ${doMock('kit')}`,
    body: `return ${late('kit')}`,
    gives: 'mock',
  },
  'a chain of calls': {
    body: `jest.dontMock('fs').doMock('kit', () => ({ Button: () => 'mock' })); return ${late('kit')}`,
    gives: 'mock',
  },
  setMock: { body: `jest.setMock('kit', { Button: () => 'set' }); return ${late('kit')}`, gives: 'set' },
  'a helper with a computed specifier': {
    head: `import { replace } from './helper';`,
    body: `replace('k' + 'it'); return ${late('kit')}`,
    gives: 'helper',
  },
  'a helper in a package': { head: `import 'harness'; ${on('kit')}`, gives: 'harness' },
  'doMock after resetModules': {
    head: on('kit'),
    body: `jest.resetModules(); ${doMock('kit')} const mocked = ${late('kit')}; jest.resetModules(); jest.dontMock('kit'); return [page(), mocked, ${late('kit')}]`,
    gives: ['kit Button', 'mock', 'kit Button'],
  },
  isolateModules: {
    body: `const seen = []; jest.isolateModules(() => seen.push(${late('kit')})); seen.push(globalThis.loaded && process.env.SPLIT ? 'whole' : 'kit Button');
      jest.isolateModules(() => { ${doMock('kit')} seen.push(${late('kit')}); }); return seen`,
    gives: ['kit Button', 'kit Button', 'mock'],
  },
  enableAutomock: {
    body: `jest.enableAutomock(); jest.unmock('./pages/classic'); require('classic').Button.mockReturnValue('automatic'); return ${late('classic')}`,
    gives: 'automatic',
  },
  'a mock of the module': {
    head: on('kit', `jest.mock('kit/lib/button', () => () => 'deep');`),
    gives: 'deep',
    skips: true,
  },
  'a mock of the module of a convention': {
    head: on('classic', `jest.mock('classic/lib/button', () => () => 'deep');`),
    gives: 'deep',
    skips: true,
  },

  'a folder at the root': { head: on('manual'), gives: 'root folder' },
  'a folder further down': { head: on('nested'), gives: 'deep folder' },
  'a folder for the package behind': { head: on('outer'), gives: 'root folder' },
  'a folder that is turned off': { head: on('manual', `jest.unmock('manual');`), gives: 'manual Button' },
  'a folder beside an own barrel': { head: on('own', `jest.mock('./src/ui');`), gives: 'beside' },
  'a set-up file': { head: on('early'), gives: 'set-up' },
  'a set-up file that is not transformed': { head: on('foreign'), gives: 'preset' },

  'a spy after the file has loaded': {
    head: on('loose'),
    body: `const spy = jest.spyOn(require('loose'), 'Button').mockReturnValue('spy'); const spied = page(); spy.mockRestore(); return [spied, page()]`,
    gives: ['spy', 'loose Button'],
  },
  'a spy before the file loads': {
    body: `jest.spyOn(require('loose'), 'Button').mockReturnValue('spy'); return ${late('loose')}`,
    gives: 'spy',
  },
  'a spy on a default import': {
    head: on('default', `import plain from 'plain';`),
    body: `jest.spyOn(plain, 'Button').mockReturnValue('spy'); return page()`,
    gives: 'spy',
  },
  'a spy after a reset': {
    head: on('loose', `const loose = require('loose');`),
    body: `jest.resetModules(); jest.spyOn(loose, 'Button').mockReturnValue('spy'); return [page(), ${late('loose')}]`,
    gives: ['spy', 'loose Button'],
  },
  'a spy on a later copy': {
    head: on('loose'),
    body: `jest.resetModules(); jest.spyOn(require('loose'), 'Button').mockReturnValue('spy'); return [page(), ${late('loose')}]`,
    gives: ['loose Button', 'spy'],
  },
  'a spy on an inner barrel that renames': {
    head: on('input', `import * as fields from './src/ui/fields';`),
    body: `jest.spyOn(fields, 'Field').mockReturnValue('spy'); return page()`,
    gives: 'spy',
  },
  'a spy after an automatic mock was built': {
    head: on('loose', `import './src/service'; jest.mock('./src/service');`),
    body: `jest.spyOn(require('loose'), 'Button').mockReturnValue('spy'); return page()`,
    gives: 'spy',
  },
  'a spy on fs': {
    body: `const spy = jest.spyOn(require('fs'), 'lstatSync').mockReturnValue(undefined); const { page } = require('./pages/late');
      const calls = spy.mock.calls.filter(([path]) => /late-kit/.test(path)); spy.mockRestore(); return [page(), calls]`,
    gives: ['late-kit Button', []],
    skips: true,
  },
  'an assignment': {
    head: on('plain'),
    body: `require('plain').Button = () => 'assigned'; return page()`,
    gives: 'assigned',
  },
  "a helper with another library's stub": {
    head: on('loose', `import { fake } from './fakes';`),
    body: 'fake(); return page()',
    gives: 'stub',
  },
  'a method that changes the barrel through this': { head: on('tally'), gives: 1 },
  'a patch by the application': { head: `import './pages/patch'; ${on('loose')}`, gives: 'patched' },
  'an assignment by destructuring': { head: on('swap'), gives: 'removed' },
  'Object.assign on the actual': {
    head: on('size'),
    body: `Object.assign(jest.requireActual('loose'), { Size: { value: 2 } }); return page()`,
    gives: 2,
  },
  'an assignment before a destructured require': {
    body: `const api = require('./src/api'); api.remove = () => 'assigned'; return ${late('remove')}`,
    gives: 'assigned',
  },
  'an assignment after a destructured require': {
    head: on('remove'),
    body: `require('./src/api').remove = () => 'assigned'; return page()`,
    gives: 'removed',
  },
  'assignments to members that are read later': {
    head: on('member'),
    body: `const api = require('./src/api'); api.remove = () => 1; api.list = () => 2; return page()`,
    gives: [1, 2],
  },
  'a spy on a module after the barrel has copied from it': {
    head: on('list'),
    body: `jest.spyOn(require('./src/api/users'), 'list').mockReturnValue('spy'); return page()`,
    gives: 'real',
    skips: true,
  },
  'a spy on a module before the barrel copies from it': {
    body: `const spy = jest.spyOn(require('./src/api/users'), 'list').mockReturnValue('spy'); const { page } = require('./pages/list');
      require('./src/api/users').list = () => 'later'; return page()`,
    gives: 'spy',
    skips: true,
  },
  'a spy on a module between two importers of its copy': {
    head: `import './pages/remove';`,
    body: `require('./src/api/users').list = () => 'assigned'; return ${late('list')}`,
    gives: 'real',
    skips: true,
  },
  'a spy on a module after the test has loaded the barrel': {
    body: `Object.keys(require('./src/api')); require('./src/api/users').list = () => 'assigned'; return ${late('list')}`,
    gives: 'real',
  },
  'a module that changes an export which the barrel has copied': {
    head: on('add'),
    body: `page(); return ${late('count')}`,
    gives: 0,
    skips: true,
  },
  'a require in a function': { head: on('inner'), gives: 'kit Button', skips: true },
  'a factory and a require in a function': { head: on('inner', mock('kit')), gives: 'mock' },
  'a function that is turned into a string': {
    head: on('inner'),
    body: `return new Function('require', 'return ' + page)(require)()`,
    gives: 'kit Button',
  },
  'a barrel that is only looked at': {
    head: on('plain', `jest.mock('plain/lib/button', () => () => 'deep');`),
    body: `return [Object.keys(require('plain')).length, page()]`,
    gives: [3, 'deep'],
  },
};

/** `SPLIT` is unset for the run without the plugin, in which every barrel loads all that it has. */
export const testFiles = (cases: Record<string, Case>): Files =>
  Object.fromEntries(
    Object.entries(cases).map(([name, { head = '', body = 'return page()', gives, skips }]) => [
      `${name}.test.js`,
      `${head}
      test(${JSON.stringify(name)}, async () => {
        expect(await (async () => { ${body} })()).toEqual(${JSON.stringify(gives)});
        ${skips ? `expect((globalThis.loaded || []).includes('unused')).toBe(!process.env.SPLIT);` : ''}
      });`,
    ]),
  );
