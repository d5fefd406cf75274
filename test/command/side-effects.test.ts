import { readLoadTime } from '../../src/modules/load-time/read';
import { app, command, json } from '../support/command';
import { write } from '../support/project';

const IMPORTS =
  "import React, { createContext, createApp, styled, on } from 'pkg'; import { own, createOwn } from './own';";

function scan(text: string) {
  const code = text.includes('module.exports') ? text : `${IMPORTS}\n${text}`;
  const { effects, bareImports, keptCalls } = readLoadTime(code, 'a.tsx');
  return { effect: effects[0]?.text ?? bareImports[0], factories: keptCalls.map(({ callee }) => callee) };
}

describe('the top level of a file', () => {
  test.each([
    ["import './polyfill';", './polyfill'],
    ["require('./polyfill');", './polyfill'],
    ['first(); second();', 'first()'],
    ['(window as any).a = 1;', '(window as any).a = 1'],
    ['undeclared = 1;', 'undeclared = 1'],
    ['declare let outer: number; outer++;', 'outer++'],
    ['delete own.a;', 'delete own.a'],
    ['const proto = Array.prototype; proto.last = 1;', 'proto.last = 1'],
    ['const holder = { own }; holder.own.a = 1;', 'holder.own.a = 1'],
    ['Object.assign(own, {});', 'Object.assign(own, {})'],
    ['own && createApp();', 'createApp()'],
    ['own.bind("resize", () => {});', 'own.bind("resize", () => {})'],
    ['[1].forEach((n) => own.add(n));', 'own.add(n)'],
    ['if (own) try { own.a = 1; } catch {}', 'own.a = 1'],
    ['class A { static { own(); } }', 'own()'],
    ['namespace N { own(); }', 'own()'],
    ['export const a = await own;', 'await own'],
    ["export const a = import('./a');", "import('./a')"],
    ['if (!own) throw new Error();', 'throw new Error();'],
  ])('does something in %s', (code, effect) => {
    expect(scan(code).effect).toBe(effect);
  });

  test.each([
    "export * from './a'; export { b } from './b';",
    'export function a(b = own()) { own(); } export default () => own();',
    'export class A extends own { a = own(); b() { own(); } static c = [1]; }',
    'export enum A { B } export interface C {} declare const d: number;',
    'const A = () => <b />; A.displayName = "A"; class B {} B.prototype.c = 1;',
    'export const a = Object.freeze({ b: new Map(), c: Symbol("c"), d: Math.max(1, 2) });',
    'export const a = Object.keys(own).map((key) => key.toUpperCase()).filter(Boolean).join();',
    'export const a = /* @__PURE__ */ own();',
    "const b = require('./b'); exports.a = b; module.exports.c = 1; module.exports = { b };",
  ])('does nothing in %s', (code) => {
    expect(scan(code)).toEqual({ effect: undefined, factories: [] });
  });

  test.each([
    'export const stop = on("a");',
    'export default own(() => {});',
    'export const made = createOwn();',
    'export const made = new own();',
    'export const app = createApp().mount("#a");',
    'export const A = createContext(own());',
    'export const all = [1].map(own);',
    '(() => {})();',
    'const Map = own; export const a = new Map();',
    '@own export class A {}',
    'class A { a(@own b) {} }',
    'class A { static a = own(); }',
    'export const { a = own() } = {};',
  ])('is taken to do nothing in %s, since no result is dropped', (code) => {
    expect(scan(code).effect).toBeUndefined();
  });

  test('names the functions whose results are kept', () => {
    const code =
      'const A = createContext(); A.displayName = "A"; export const B = React.memo(styled.b``), C = styled(B)({});';
    expect(scan(code)).toEqual({ effect: undefined, factories: ['createContext', 'React.memo', 'styled.b', 'styled'] });
  });

  test('is walked without recursion', () => {
    expect(scan(`export const a = own()${' + 1'.repeat(2000)};`).factories).toEqual(['own']);
  });
});

describe('the proposed declaration', () => {
  const FILES = {
    'src/main.js': "import './setup'; import { a } from './ui'; console.log(a);",
    'src/setup.js': 'window.ready = true;',
    'src/theme.scss': '',
    'src/ui/index.js': "export * from './a'; export * from './[icons]'; export * from './b';",
    'src/ui/a.js': 'export const a = 1;',
    'src/ui/b.js': "import '../theme.scss'; export const b = 1;",
    'src/ui/[icons].js': '\nwindow.icons = [];\nexport const icons = 1;',
    'src/ui/a.test.js': "import { a } from '.'; test('a', () => a);",
    'tool.config.js': 'configure();',
  };
  const PROPOSED = ['*.scss', './src/ui/?icons?.js'];

  test('comes after "infer", and lists what does something behind a barrel, and no other file', () => {
    const directory = app(FILES);
    expect(json(directory, 'check').sideEffects).toEqual([
      {
        packageJson: 'package.json',
        declared: null,
        proposed: PROPOSED,
        files: [
          { file: 'src/theme.scss', message: 'Is a style sheet.' },
          { file: 'src/ui/[icons].js', line: 2, column: 1, message: 'Runs window.icons = []' },
        ],
        assumedPure: [],
      },
    ]);
    const { stdout } = command(directory, 'check', '--host', 'jest');
    expect(stdout).toMatch(/add to the options:\n {2}"sideEffects": "infer"\nOr list/);
    expect(stdout).toContain(`\n  "sideEffects": ["${PROPOSED.join('", "')}"]\n`);
  });

  test('once it is declared, the barrel is skipped and the listed module is kept', () => {
    const directory = write(app(FILES), { 'package.json': { sideEffects: PROPOSED } });
    expect(json(directory, 'check', '--host', 'jest')).toMatchObject({
      barrels: [{ skipped: true }],
      sideEffects: [{ files: [] }],
    });
    expect(json(directory, 'explain', './src/ui', 'a', '--host', 'jest').exports[0].carried).toContainEqual(
      expect.stringContaining('[icons]'),
    );
    expect(command(directory, 'check').stdout).not.toContain('sideEffects');
  });

  test('covers the whole package when one file is checked, and ignored files that are imported', () => {
    const directory = app({
      ...FILES,
      '.gitignore': 'generated.js',
      'src/ui/b.js':
        "export * from './generated'; export * from '../broken'; export * from '../card.vue'; export * from '../plain.vue';",
      'src/ui/generated.js': 'register();',
      'src/broken.js': 'const = ;',
      'src/card.vue': '<script>register();</script>',
      'src/plain.vue': '<script setup>const a = ref();</script>',
    });
    expect(json(directory, 'check', 'src/ui/a.js').sideEffects[0].proposed).toEqual(
      [PROPOSED[1], './src/broken.js', './src/card.vue', './src/ui/generated.js'].sort(),
    );
  });

  test('has the helpers of tests, what imports a package for its effects, and globs for files of one kind', () => {
    const effects = ['models/a.entity', 'models/more/b.entity', 'icons/a', 'icons/b'];
    const directory = app({
      ...Object.fromEntries(effects.map((name) => [`src/${name}.js`, 'register(); export {};'])),
      'src/models/plain.js': 'export const plain = 1;',
      'src/lit.js': "import 'shelf'; export const lit = 1;",
      'src/index.js': [...effects, 'models/plain', 'lit'].map((name) => `export * from './${name}';`).join(''),
      '__tests__/helpers/index.js': "export * from './reset'; export * from './make';",
      '__tests__/helpers/reset.js': 'beforeEach(() => {}); export {};',
      '__tests__/helpers/make.js': 'export const make = 1;',
      '__tests__/a.test.js': "import { make } from './helpers'; test('a', () => make);",
    });
    expect(json(directory, 'check').sideEffects[0].proposed).toEqual([
      './__tests__/helpers/reset.js',
      './src/icons/**',
      './src/lit.js',
      './src/models/**/*.entity.js',
    ]);
  });

  test('is made for each package of a workspace that has a barrel', () => {
    const directory = app({
      'a.js': "export { b } from './packages/ui';",
      'packages/ui/package.json': {},
      'packages/ui/index.js': "export * from './b'; export * from './c';",
      'packages/ui/b.js': 'export const b = 1;',
      'packages/ui/c.js': 'register(); export const c = 1;',
    });
    expect(json(directory, 'check').sideEffects).toMatchObject([
      { packageJson: 'package.json', proposed: false },
      { packageJson: 'packages/ui/package.json', proposed: ['./c.js'] },
    ]);
  });

  test.each([
    ['package.json', { 'package.json': { sideEffects: ['*.scss', './src/*.js'] } }],
    ['the option', { '.babelrc': { plugins: [['on-demand', { auto: true, sideEffects: ['*.scss', './src/*.js'] }]] } }],
  ])('a file that %s leaves out is pointed at', (_, files) => {
    expect(command(app({ ...FILES, ...files }), 'check').stdout).toContain(
      '1 file is declared free of side effects for package.json, but may have some:\n  src/ui/[icons].js:2:1  Runs window.icons = []\n',
    );
  });
});
