import { installed, type Files } from './project';

interface Case {
  /** page.js, by default one that calls `late` from late.js when asked. */
  page?: string;
  files?: Files;
  head?: string;
  body?: string;
  gives: unknown;
}

const LATE_PAGE = `import { late } from './late'; export const page = () => late();`;
const late = (code: string, rest: Omit<Case, 'files'> & { files?: Files }): Case => ({
  ...rest,
  files: { 'late.js': code, ...rest.files },
});
/** page.js imports other.js, and the test never comes to use that. */
const beside = (code: string, expression: string, gives: unknown, files: Files = {}): Case => ({
  page: `import { other } from './other'; export const never = () => other; export const page = () => ${expression};`,
  files: { 'other.js': `${code}; export const other = 1;`, ...files },
  gives,
});
const UNUSED = `export const unused = () => 1;`;
const kit = (index: string): Files =>
  installed(
    'kit',
    {},
    {
      'index.js': index,
      'button.js': `Object.defineProperty(exports, '__esModule', { value: true }); exports.Button = function () { return 'Button'; };`,
      'unused.js': `Object.defineProperty(exports, '__esModule', { value: true }); exports.unused = 1;`,
    },
  );
/** What Babel makes of `export *`. */
const babelStar = (local: string) => `
  Object.keys(${local}).forEach(function (key) {
    if (key === 'default' || key === '__esModule') return;
    Object.defineProperty(exports, key, { enumerable: true, get: function () { return ${local}[key]; } });
  });`;
/** And of `export { default as Name }` before it. */
const babelReExports = (name: string, local: string) => `
  Object.defineProperty(exports, '${name}', { enumerable: true, get: function () { return ${local}.default; } });
  ${babelStar(local)}`;
const FROM_KIT = `import { Button } from 'kit'; export const page = () => Button();`;
const HTTP = { 'http.js': `exports.create = () => 'real';` };

/** Each becomes a folder with a test. With `defer`, no file named unused may load. */
export const DEFER_CASES: Record<string, Case> = {
  'barrels behind barrels keep the order of their names': {
    page: `import * as ui from './ui'; export const page = () => [Object.keys(ui), ui.b];`,
    files: {
      'ui/index.js': `export * from './inner'; export * from './unused';`,
      'ui/inner.js': `export * from './values';`,
      'ui/values.js': `export const a = 1, b = 2;`,
      'ui/unused.js': UNUSED,
    },
    gives: [['a', 'b', 'unused'], 2],
  },
  'a default and export * of the same module': {
    page: `import * as ui from './ui'; export const page = () => [Object.keys(ui).sort(), ui.Button, ui.size];`,
    files: {
      'ui.js': `var _button = _interopRequireWildcard(require('./button')), _unused = _interopRequireWildcard(require('./unused'));
        function _interopRequireWildcard(module) { return module.__esModule ? module : { ...module, default: module }; }
        Object.defineProperty(exports, '__esModule', { value: true });
        ${['Button', 'Unused'].map((name) => babelReExports(name, `_${name.toLowerCase()}`)).join('\n')}`,
      'button.js': `export default 'Button'; export const size = 1;`,
      'unused.js': `export default 'Unused'; ${UNUSED}`,
    },
    gives: [['Button', 'Unused', 'size', 'unused'], 'Button', 1],
  },
  'export * of modules without __esModule': {
    page: `const ui = require('./ui'); exports.page = () => [Object.keys(ui), ui.count, ui.isMarked()];`,
    files: {
      'ui.js': `exports.isMarked = () => Boolean(_plain.__esModule);
        ${['plain', 'unused', 'branch', 'early', 'hidden', 'later', 'outer'].map((name) => `var _${name} = require('./${name}'); ${babelStar(`_${name}`)}`).join('\n')}
        var _count = _interopRequireWildcard(require('./count')); ${babelStar('_count')}
        function _interopRequireWildcard(module) { return module.__esModule ? module : { ...module, default: module }; }`,
      'plain.js': `exports.b = exports.a = 1;`,
      'unused.js': `exports.unused = unused; function unused() {}`,
      'branch.js': `exports.c = 1; if (exports.c === 2) exports.never = 1;`,
      'early.js': `exports.e = 1; exports.set = () => { exports.notYet = 1; };`,
      'hidden.js': `Object.defineProperty(exports, 'hidden', { value: 1 });`,
      'later.js': `module.exports = { f: 1 };`,
      'outer.js': `var _inner = require('./inner'); ${babelStar('_inner')} exports.h = 1;`,
      'inner.js': `exports.g = 1;`,
      'count.js': `exports.count = 0; exports.add = () => exports.count++;`,
    },
    body: `require('./count').add(); return page()`,
    gives: [['isMarked', 'a', 'b', 'unused', 'c', 'e', 'set', 'f', 'g', 'h', 'count', 'add'], 0, false],
  },
  'a helper that is itself required': {
    page: `import { Button, all } from 'kit'; export const page = () => [Button(), Object.keys(all)];`,
    files: {
      ...kit(`var _interopRequireWildcard = require('./helper.js').default;
        var _button = _interopRequireWildcard(require('./button.js')), _unused = _interopRequireWildcard(require('./unused.js'));
        exports.all = _interopRequireWildcard(require('./button.js'));
        Object.defineProperty(exports, 'Button', { get: function () { return _button.Button; } });
        Object.defineProperty(exports, 'unused', { get: function () { return _unused.unused; } });`),
      'node_modules/kit/helper.js': `exports.default = (module) => module;`,
    },
    gives: ['Button', ['Button']],
  },
  'copies in a package': {
    page: FROM_KIT,
    files: kit(
      `var a = require('./button.js'), b = require('./unused.js'); exports.Button = a.Button; exports.unused = b.unused;`,
    ),
    gives: 'Button',
  },
  'a spy on a copy that has not loaded': {
    page: FROM_KIT,
    head: `const kit = require('kit');`,
    body: `jest.spyOn(kit, 'Button').mockReturnValue('spy'); const spied = page(); jest.restoreAllMocks(); return [spied, page()]`,
    files: kit(`exports.Button = require('./button.js').Button; exports.unused = require('./unused.js').unused;`),
    gives: ['spy', 'Button'],
  },
  'destructured names, a constructor and this': {
    page: `const { Shape, helper } = require('./shape'); const counter = require('./tally'); const { unused } = require('./unused');
      exports.never = () => unused(); exports.page = () => [new Shape() instanceof Shape, helper.name, counter.add()];`,
    files: {
      'shape.js': `exports.Shape = class {}; exports.helper = { name: 'helper' };`,
      'tally.js': `const counts = new WeakMap(); module.exports = { add() { return counts.get(this) + 1; } }; counts.set(module.exports, 1);`,
      'unused.js': UNUSED,
    },
    gives: [true, 'helper', 2],
  },
  'a function that is turned into a string': {
    page: `const shapes = require('./shapes'); exports.page = () => shapes.round;`,
    files: { 'shapes.js': `exports.round = 'real';` },
    body: `return new Function('shapes', 'return ' + page)({ round: 'given' })()`,
    gives: 'given',
  },
  'effects run in order, below imports that are never used': beside(
    `import { a } from './a'; import { unused } from './unused'; import { b } from './b'; export const all = () => [a, b, unused]`,
    'globalThis.order',
    'ab',
    {
      'a.js': `globalThis.order = 'a'; export const a = 1;`,
      'unused.js': `import { b } from './b'; export const unused = () => b;`,
      'b.js': `globalThis.order += 'b'; export const b = 1;`,
    },
  ),
  'a hook that a module adds': beside(`beforeEach(() => { globalThis.db = 'fresh'; })`, 'globalThis.db', 'fresh'),
  'a module that asks for its parent': beside(
    `import { a } from './tool'; export const b = () => a`,
    'globalThis.role',
    'library',
    {
      'tool.js': `globalThis.role = module.parent ? 'library' : 'program'; exports.a = 1;`,
    },
  ),
  'a copy is taken before a later module changes its source': {
    page: `import { size } from './size'; import './fill'; export const page = () => size;`,
    files: {
      'list.js': `export const list = [];`,
      'size.js': `import { list } from './list'; export const size = list.length;`,
      'fill.js': `import { list } from './list'; list.push(1);`,
    },
    gives: 0,
  },
  'a copy of an export that changes': late(
    `import { count } from './count'; const first = count; export const late = () => first;`,
    {
      files: { 'count.js': `export let count = 0; export const add = () => { count++; };` },
      body: `require('./count').add(); return page()`,
      gives: 0,
    },
  ),
  'a cycle is entered where it was': {
    page: `import { a } from './a'; import { b } from './b'; export const page = () => [b, a];`,
    files: {
      'a.js': `import { b } from './b'; export var a = 'a ' + b;`,
      'b.js': `import { a } from './a'; export var b = 'b ' + a;`,
    },
    gives: ['b undefined', 'a b undefined'],
  },
  'a cycle that a require in a branch closes': {
    page: `import { Circle } from './circle'; export const page = () => new Circle().name;`,
    files: {
      'circle.js': `import { Shape } from './shape'; export class Circle extends Shape {}`,
      'shape.js': `if (!process.env.NO_CIRCLE) require('./circle'); export class Shape { name = 'shape'; }`,
    },
    gives: 'shape',
  },
  'an import that does not resolve, further down': {
    page: `export const page = () => { try { require('./first'); } catch (error) { return error.code; } };`,
    files: {
      'first.js': `import { b } from './second'; export const a = () => b;`,
      'second.js': `import { c } from './gone'; export const b = () => c;`,
    },
    gives: 'MODULE_NOT_FOUND',
  },
  'the environment, read through another module': late(
    `import { read } from './env'; const url = read(); export const late = () => [url, read()];`,
    {
      files: { 'env.js': `export const read = () => process.env.ON_DEMAND_URL || 'unset';` },
      body: `process.env.ON_DEMAND_URL = 'set'; return page()`,
      gives: ['unset', 'set'],
    },
  ),
  'a global that a test replaces': late(`const mode = globalThis.mode || 'none'; export const late = () => mode;`, {
    body: `globalThis.mode = 'test'; return [page(), globalThis.mode]`,
    gives: ['none', 'test'],
  }),
  'fake timers': late(`const wait = setTimeout; export const late = () => wait === setTimeout;`, {
    body: `jest.useFakeTimers({ doNotFake: ['performance'] }); const isSame = page(); jest.useRealTimers(); return isSame`,
    gives: false,
  }),
  'a spy that is set after the import': late(
    `import { create } from './http'; const client = create(); export const late = () => client;`,
    {
      files: HTTP,
      head: `const http = require('./http');`,
      body: `const spy = jest.spyOn(http, 'create').mockReturnValue('spy'); return [page(), spy.mock.calls.length]`,
      gives: ['real', 0],
    },
  ),
  'an assignment after the import': late(
    `import { create } from './http'; const client = create(); export const late = () => client;`,
    {
      files: HTTP,
      body: `require('./http').create = () => 'assigned'; return page()`,
      gives: 'real',
    },
  ),
  'a spy that expects a call at load': late(`import { create } from './http'; export const late = create();`, {
    page: `export const page = () => require('./app');`,
    files: { ...HTTP, 'app.js': LATE_PAGE },
    body: `const spy = jest.spyOn(require('./http'), 'create'); page(); return spy.mock.calls.length`,
    gives: 1,
  }),
  'a mock that is called at load, through another module': late(
    `import { make } from './make'; const client = make(); export const late = () => client;`,
    {
      files: { ...HTTP, 'make.js': `import { create } from './http'; export const make = () => create();` },
      head: `jest.mock('./http', () => ({ create: jest.fn(() => 'mock') }));`,
      body: `jest.resetAllMocks(); return page()`,
      gives: 'mock',
    },
  ),
  'doMock of a module below': late(`import { create } from './http'; export const late = () => create();`, {
    files: HTTP,
    body: `jest.doMock('./http', () => ({ create: () => 'mock' })); return page()`,
    gives: 'real',
  }),
  'doMock of a built-in': late(`import { sep } from 'path'; export const late = () => sep.length;`, {
    body: `jest.doMock('path', () => ({ sep: 'mock' })); return page()`,
    gives: 1,
  }),
  'a first use inside isolateModules': late(`export const late = () => late;`, {
    body: `let first; jest.isolateModules(() => { first = page(); }); return first === require('./late').late`,
    gives: true,
  }),
  'a first use between a hook and its test': late(`export const late = () => 'late';`, {
    head: `let seen; beforeEach(() => { let chain = Promise.resolve(); for (let i = 0; i < 12; i++) chain = chain.then(); chain.then(() => { seen = page(); }); });`,
    body: `await new Promise((done) => setTimeout(done)); return seen`,
    gives: 'late',
  }),
  'a slow first use does not time out': {
    page: `import { slow } from './slow'; export const page = () => slow;`,
    files: {
      'sleep.js': `export const sleep = (time) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time);`,
      'slow.js': `import { sleep } from './sleep'; export const slow = sleep(1500);`,
    },
    head: `jest.setTimeout(1400);`,
    body: `const value = page(); await new Promise((done) => setTimeout(done, 5)); await new Promise((done) => setTimeout(done, 5)); return value`,
    gives: 'timed-out',
  },
  'a first use when the tests are over': late(`export const late = () => ({ go() {} });`, {
    body: `setTimeout(() => page().go(), 100); return 'started'`,
    gives: 'started',
  }),
  'a file in except, and one that calls it': beside(
    `import { next } from './counter'; export const id = next()`,
    `require('./counter').next()`,
    2,
    {
      'counter.js': `let count = 0; export const next = () => ++count;`,
    },
  ),
};

export const DEFER_OPTIONS = { auto: true, defer: true, except: ['**/counter.js'] };

export function deferFiles(cases = DEFER_CASES): Files {
  const folders = Object.entries(cases).flatMap(
    ([name, { page = LATE_PAGE, files, head = '', body = 'return page()', gives }]) => {
      const hasUnused = Object.keys(files ?? {}).some((path) => path.includes('unused'));
      const test = `import { page } from './page'; ${head}
      test(${JSON.stringify(name)}, async () => {
        expect(await (async () => { ${body} })()).toEqual(${JSON.stringify(gives)});
        expect(Object.keys(require.cache).some((file) => /unused.js$/.test(file))).toBe(${hasUnused} && !process.env.SPLIT);
      });`;
      const all = { ...files, 'page.js': page, 'a.test.js': test };
      return Object.entries(all).map(([path, text]) => [`${name.replace(/\W+/g, '-')}/${path}`, text]);
    },
  );
  return { 'package.json': {}, ...Object.fromEntries(folders) };
}
