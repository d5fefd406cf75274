// Each program is run by Node 24 without the hooks and with them, and has to print the same.
import { join } from 'node:path';
import { inFullRun } from '../support/full-run';
import { dist, installed, spawn, write, type Files } from '../support/project';
import { NODE_24, projectIn } from '../support/vite';

const UNUSED = "console.log('loaded: unused');";
const REGISTER = ['--import', 'babel-plugin-on-demand/register'];

const esBarrel = (folder: string) => ({
  [`${folder}/index.js`]:
    "export { default as Button } from './button.js'; export * from './count.js'; export * from './unused.js';",
  [`${folder}/button.js`]: "export default () => 'button';",
  [`${folder}/count.js`]: 'export let count = 0; export const add = () => { count++; };',
  [`${folder}/unused.js`]: `${UNUSED} export const unused = 1;`,
});
const commonJsBarrel = (folder: string) => ({
  [`${folder}/index.js`]:
    "const api = require('./api'); exports.get = api.get; exports.unused = require('./unused').unused;",
  [`${folder}/api.js`]: "exports.get = () => 'real';",
  [`${folder}/unused.js`]: `${UNUSED} exports.unused = 1;`,
});
const FREE = { sideEffects: false };
const PACKAGES = {
  'package.json': { name: 'app', type: 'module', ...FREE },
  ...installed('kit', { type: 'module', exports: './lib/index.js', ...FREE }, esBarrel('lib')),
  ...installed('old', { exports: './lib/index.js', ...FREE }, commonJsBarrel('lib')),
  ...installed(
    'toast',
    { type: 'module', dependencies: { kit: '1' } },
    { 'index.js': "import { Button } from 'kit'; export const toast = () => Button();" },
  ),
  ...installed(
    'client',
    { dependencies: { old: '1' } },
    { 'index.js': "const old = require('old'); exports.call = () => old.get();" },
  ),
  ...esBarrel('ui'),
  'api/package.json': FREE,
  ...commonJsBarrel('api'),
  'page.cjs': "const api = require('./api'); exports.page = () => api.get();",
};
const app = (files: Files, tools = 'node-tools') => projectIn(tools, { ...PACKAGES, ...files });

function run(directory: string, args: string[], env = {}, executable = NODE_24) {
  const { status, stdout, stderr } = spawn(executable, args, directory, { env });
  if (status !== 0) throw new Error(stdout + stderr);
  return { printed: stdout.match(/(?<=>> ).*/g), loadsUnused: stdout.includes('loaded: unused') };
}

/** `args` gets the flags that add the hooks. Gives whether the unused module still loads. */
function compare(files: Files, args: (flags: string[]) => string[], flags = REGISTER) {
  const directory = app(files);
  const [before, after] = [run(directory, args([])), run(directory, args(flags))];
  expect(before).toEqual({ printed: expect.any(Array), loadsUnused: true });
  expect(after.printed).toEqual(before.printed);
  return after.loadsUnused;
}
const print = (expression: string) => `console.log('>>', ${expression});`;

test.each<[string, string, string, Files?]>([
  [
    'own and hidden modules, with live bindings',
    'main.js',
    `import { Button, add, count } from './ui/index.js'; import { Button as B } from 'kit'; add(); ${print('Button(), B(), count')}`,
  ],
  [
    'dependencies of both kinds',
    'main.js',
    `import { toast } from 'toast'; import { call } from 'client'; import { get } from 'old'; ${print('toast(), call(), get()')}`,
  ],
  [
    'a namespace, an unused name and a re-export',
    'main.js',
    `import * as kit from 'kit';  import { Other } from './more.js'; ${print('kit.Button(), Other()')}`,
    {
      'more.js': "export { Button as Other } from 'kit'; import { add as neverUsed } from 'kit'; export const own = 1;",
    },
  ],
  [
    'stripped TypeScript',
    'main.ts',
    `import { Button, type Props } from './typed/index.ts'; const props: Props = 1; ${print('Button(props)')}`,
    {
      'typed/index.ts':
        "export { Button } from './button.ts'; export type { Props } from './button.ts'; export * from '../ui/unused.js';",
      'typed/button.ts': 'export type Props = number; export const Button = (props: Props) => props;',
    },
  ],
  [
    'CommonJS, and an ES module that it requires',
    'main.cjs',
    `const { Button } = require('kit'); ${print("require('./page.cjs').page(), require('client').call(), Button(), require('toast').toast()")}`,
  ],
  [
    'positions in a stack, on the line of the import',
    'main.js',
    `import { Button } from 'kit'; import { at } from './at.cjs'; ${print("new Error().stack.split('\\n')[1], at")}`,
    {
      'at.cjs': "const { get } = require('old'); exports.at = new Error().stack.split('\\n')[1] + get();",
    },
  ],
])('skips barrels for %s', (_, main, text, files = {}) => {
  expect(compare({ ...files, [main]: text }, (flags) => [...flags, main])).toBe(false);
});

test.each<[string, string, string]>([
  [
    "a barrel's member that is assigned to later",
    'main.cjs',
    `const { page } = require('./page.cjs'); require('./api').get = () => 'assigned'; ${print('page()')}`,
  ],
  [
    "a barrel's member that is assigned to first",
    'main.cjs',
    `require('./api').get = () => 'assigned'; ${print("require('./page.cjs').page()")}`,
  ],
  [
    'a stub behind a barrel that copies',
    'main.cjs',
    `const { mock } = require('node:test'); const { page } = require('./page.cjs');
    mock.method(require('./api/api'), 'get', () => 'stub'); ${print("page(), require('./api').get()")}`,
  ],
  [
    'an entry in require.cache',
    'main.cjs',
    `const id = require.resolve('old'); const { call } = require('client'); require.cache[id].exports = { get: () => 'fake' };
    delete require.cache[require.resolve('client')]; ${print("call(), require('client').call()")}`,
  ],
  [
    'a tool that wraps the loader',
    'main.cjs',
    `const Module = require('node:module'); const load = Module._load;
    Module._load = (name, ...rest) => { const exports = load(name, ...rest); return name === 'old' ? { ...exports, get: () => Object.keys(exports).join() } : exports; };
    ${print("require('client').call()")}`,
  ],
  [
    'a member that CommonJS replaces ahead of an import',
    'main.js',
    `import './patch.cjs'; import { get } from 'old'; ${print('get()')}`,
  ],
  [
    'a member of an inner barrel',
    'main.cjs',
    `const { late } = require('./late.cjs'); require('./api').get = () => 'assigned'; ${print('late()')}`,
  ],
  [
    'a computed import()',
    'main.js',
    `import { Button } from 'kit'; const name = 'kit'; ${print('Button(), Object.keys(await import(name)).join()')}`,
  ],
  ['import.meta.resolve', 'main.js', `import { Button } from 'kit'; ${print("import.meta.resolve('kit').slice(-12)")}`],
])('keeps the meaning of %s', (_, main, text) => {
  const files = {
    'patch.cjs': "require('old').get = () => 'patched';",
    'late.cjs': "const outer = require('./outer.cjs'); exports.late = () => outer.get();",
    'outer.cjs':
      "const api = require('./api'); Object.defineProperty(exports, 'get', { enumerable: true, get: () => api.get });",
  };
  expect(compare({ ...files, [main]: text }, (flags) => [...flags, main])).toBe(true);
});

describe('beside other tools', () => {
  const TYPED = {
    'typed/index.ts': "export { Button, type Props } from './button'; export * from './unused';",
    'typed/button.ts':
      'export interface Props {} export enum Size { Small } export const Button = (_: Props) => Size[0];',
    'typed/unused.ts': `${UNUSED} export const unused = 1;`,
    'main.ts': `import { Button, Props } from './typed'; import { toast } from 'toast'; ${print('Button({} as Props), toast()')}`,
  };

  test.each(['module', 'commonjs'])('tsx, with type %s', (type) => {
    const args = (flags: string[]) => ['--import', 'tsx', ...flags, 'main.ts'];
    expect(compare({ ...TYPED, 'package.json': { type, ...FREE } }, args)).toBe(false);
  });

  test('node --test, where only the file that calls mock.module loads barrels', () => {
    const files = {
      'plain.test.js': `import { test } from 'node:test'; import { toast } from 'toast'; test('a', () => { ${print('toast()')} });`,
      'mock.test.js': `import { mock, test } from 'node:test'; import 'old'; mock.module('kit', { namedExports: { Button: () => 'mock' } });
        test('a', async () => { ${print("(await import('toast')).toast()")} });`,
    };
    const args = (file: string) => (flags: string[]) => [...flags, '--experimental-test-module-mocks', '--test', file];
    expect([compare(files, args('plain.test.js')), compare(files, args('mock.test.js'))]).toEqual([false, true]);
  });

  test('Mocha', () => {
    const files = {
      'test/a.js': `import { toast } from 'toast'; it('a', () => { ${print('toast()')} });`,
      'test/b.cjs': `const { call } = require('client'); it('b', () => { ${print('call()')} });`,
    };
    const args = (flags: string[]) => ['../node_modules/mocha/bin/mocha.js', ...flags];
    expect(compare(files, args, ['--require', dist('register')])).toBe(false);
  });
});

test('a warm start loads no reader, and sees an edit to a barrel', () => {
  const directory = app({
    'main.js': `import { Button } from './ui/index.js'; import { call } from 'client'; import { loaded } from './loaded.cjs'; ${print('Button(), call(), loaded()')}`,
    // Under a name that does not turn the hooks off.
    'loaded.cjs':
      "exports.loaded = () => Object.keys(module.constructor['_cache']).some((file) => /@babel.parser|lexer|dist.modules-|dist.chunk-deciding/.test(file));",
  });
  const start = () => run(directory, [...REGISTER, 'main.js']);
  expect(start()).toEqual({ printed: ['button real true'], loadsUnused: false });
  expect(start()).toEqual({ printed: ['button real false'], loadsUnused: false });
  write(directory, {
    'ui/index.js': "export { fancy as Button } from './fancy.js';",
    'ui/fancy.js': "export const fancy = () => 'fancy';",
  });
  expect(start().printed).toEqual(['fancy real true']);
});

// A call whose result is kept counts as no effect.
const LAZY = {
  ...installed('say', {}, { 'index.js': 'exports.say = (text) => console.log(text);' }),
  ...installed(
    'heavy',
    {},
    { 'index.js': "exports.said = require('say').say('loaded: unused'); exports.heavy = () => 'heavy';" },
  ),
  ...installed('shim', {}, { 'index.js': 'globalThis.isShimmed = true; exports.shim = 1;' }),
  ...installed(
    'tool',
    {},
    {
      'index.js':
        "const heavy = require('heavy'); const shim = require('shim'); exports.light = () => 'light'; exports.full = () => heavy.heavy() + shim.shim;",
    },
  ),
};

test('defer loads CommonJS at its first use, runs effects on time, and keeps named imports', () => {
  const files = {
    ...LAZY,
    'hook.cjs': "require('babel-plugin-on-demand/node').register({ auto: true, defer: true });",
  };
  const loadsUnused = (expression: string) =>
    compare(
      { ...files, 'main.js': `import { light, full } from 'tool'; ${print(expression)}` },
      (flags) => [...flags, 'main.js'],
      ['-r', './hook.cjs'],
    );
  expect([loadsUnused('light(), globalThis.isShimmed'), loadsUnused('full()')]).toEqual([false, true]);
});

test('loads no barrel while a module behind it is unfinished', () => {
  const directory = app({
    'api/index.js': "exports.get = require('./api').get; exports.reload = require('./reload').reload;",
    'api/reload.js': 'exports.reload = (id) => delete require.cache[id];',
    'main.cjs': `require('./page.cjs'); require('./api/reload'); const api = require('./api'); ${print('typeof { ...api }.reload')}`,
  });
  expect(run(directory, [...REGISTER, 'main.cjs']).printed).toEqual(['function']);
});

test('node --watch restarts after an edit to a skipped barrel', () => {
  const directory = app({
    'main.js': `import { Button } from './ui/index.js'; ${print('Button()')}`,
    'ui/fancy.js': "export const Button = () => 'fancy';",
    'watch.cjs': `const child = require('node:child_process').spawn(process.execPath, ${JSON.stringify(['--watch', ...REGISTER, 'main.js'])});
      child.stdout.on('data', (text) => {
        process.stdout.write(text);
        const edit = () => require('node:fs').writeFileSync('ui/index.js', "export * from './fancy.js';");
        if (text.includes('Completed')) edit();
        if (text.includes('fancy')) child.kill();
      });`,
  });
  const { stdout } = spawn(NODE_24, ['watch.cjs'], directory, { timeout: 60_000 });
  expect(stdout.match(/(?<=>> ).*|loaded: unused/g)).toEqual(['button', 'fancy']);
});

test('a Node without registerHooks is told which version it needs', () => {
  const script = `delete require('node:module').registerHooks; require(${JSON.stringify(dist('register'))});`;
  expect(spawn(process.execPath, ['-e', script], join(__dirname)).stderr).toContain('came in Node 22.15 and 23.5');
});

describe.each([...inFullRun('vitest3'), 'hosts', 'vitest5'])('the Vite plugin in the workers of %s', (tools) => {
  test('splits and defers what Node loads, in forks and in threads', () => {
    const directory = app(
      {
        ...LAZY,
        'node_modules/old/lib/unused.js': "exports.unused = require('say').say('loaded: unused');",
        'vitest.config.js': `import onDemand from 'babel-plugin-on-demand/vite';
          export default { plugins: [onDemand({ auto: true, defer: !!process.env.DEFER, exclude: /ignored/ })], test: { disableConsoleIntercept: true } };`,
        'a.test.js': `import { test } from 'vitest'; import { toast } from 'toast'; import { call } from 'client'; import { Button } from 'kit';
          test('a', async () => { ${print("toast(), call(), Button(), process.env.DEFER ? (await import('tool')).light() : ''")} });`,
      },
      tools,
    );
    const vitest = (pool: string, DEFER = '') =>
      run(directory, ['../node_modules/vitest/vitest.mjs', 'run', `--pool=${pool}`], { DEFER });
    expect(vitest('forks')).toEqual({ printed: ['button real button '], loadsUnused: false });
    expect(vitest('threads', '1')).toEqual({ printed: ['button real button light'], loadsUnused: false });
  });
});
