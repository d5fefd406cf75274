import { transformSync } from '@babel/core';
import ts from 'typescript';
import { readLoadTime } from '../../src/modules/load-time/read';

const IMPORTS = "import lib, { on, create } from 'lib'; import { A } from './a'; import { B } from './b';\n";
const read = (code: string) => readLoadTime(IMPORTS + code, 'file.tsx');

const babel = (code: string, targets: string) =>
  transformSync(code, {
    configFile: false,
    filename: 'file.ts',
    presets: [['@babel/preset-env', { targets }], '@babel/preset-typescript'],
  })!.code!;
const tsc = (code: string, options: ts.CompilerOptions) =>
  ts.transpileModule(code, { compilerOptions: { module: ts.ModuleKind.CommonJS, esModuleInterop: true, ...options } })
    .outputText;

/** The source, and what compilers make of it. */
const forms = (code: string) => [
  read(code),
  ...[
    babel(IMPORTS + code, 'node 20'),
    babel(IMPORTS + code, 'ie 11'),
    tsc(IMPORTS + code, { target: ts.ScriptTarget.ES2022 }),
    tsc(IMPORTS + code, { target: ts.ScriptTarget.ES5, importHelpers: true }),
  ].map((compiled) => readLoadTime(compiled, 'file.js')),
];

describe('effects, in source and in compiled code', () => {
  test.each([
    ['(window as any).a = 1;', 'writes-global'],
    ['undeclared = 1;', 'writes-global'],
    ['const proto = Array.prototype; proto.last = 1;', 'writes-global'],
    ['(function (root) { root.Reflect.tag = 1; })(globalThis);', 'writes-global'],
    ['const root = Function("return this")(); root.a = 1;', 'writes-global'],
    ['Object.defineProperty(String.prototype, "a", { value: 1 });', 'writes-global'],
    ['document.querySelector("a").title = "b";', 'writes-global'],
    ['delete A.a;', 'writes-import'],
    ['const holder = { A }; holder.A.a = 1;', 'writes-import'],
    ['Object.assign(A, {});', 'writes-import'],
    ['const all = [A, B]; all.forEach((one) => { one.install = 1; });', 'writes-import'],
    ['for (const [, one] of Object.entries({ A })) one.name = 1;', 'writes-import'],
    ['function mark(one) { one.a = 1; return one; } export const marked = mark(A);', 'writes-import'],
    ['const store = lib.getStore(); store.a = 1;', 'writes-import'],
    ['afterEach(() => {});', 'calls-global'],
    ['const g = globalThis; if (g.afterEach) g.afterEach(() => {});', 'calls-global'],
    ['export const timer = setInterval(() => {});', 'calls-global'],
    ['A.set("a", 1);', 'calls-import'],
    ['A && create();', 'calls-import'],
    ['new A();', 'calls-import'],
    ['A.bind("resize", () => {});', 'calls-import'],
    ['[1].forEach((n) => A.add(n));', 'calls-import'],
    ['[1].forEach(on);', 'calls-import'],
    ['function start() { return on(); } start();', 'calls-import'],
    ['class C { constructor() { this.start(); } start() { on(); } } export const c = new C();', 'calls-import'],
    ['class C extends A {} C.register();', 'calls-import'],
    ['const own = { run() { on(); } }; own.run();', 'calls-import'],
    ['export const ready = new Promise((done) => { on(done); });', 'calls-import'],
    ['if (!A) throw new Error();', 'other'],
  ])('%s', (code, kind) => {
    for (const { effects } of forms(code)) expect(effects.map((effect) => effect.kind)).toContain(kind);
  });

  test.each([
    "export * from './c'; export { d } from './d'; export { A };",
    'export function a(b = on()) { on(); } export default () => on();',
    'export class C extends A { a = on(); b() { on(); } static c = [1]; }',
    'export enum E { F } export namespace N { export const a = 1; }',
    'export const C = lib.memo(() => { on(); }); C.displayName = "C";',
    'const map = new Map(); map.set("a", A); export const list = []; list.push(B);',
    'export const a = Object.keys(A).reduce((all, key) => { all[key] = A[key]; return all; }, {});',
    'export const a = { ...A, b: 1 }; a.c = 2; Object.freeze(a);',
    'const window = {}; window.a = 1; (function (A) { A.b = 1; })({});',
    'class C { constructor() { this.a = 1; } } export const c = new C();',
    'export const a = create(), b = new A();',
  ])('none in %s', (code) => {
    for (const { effects } of forms(code)) expect(effects).toEqual([]);
  });

  test('a decorator is none', () => {
    const code = '@create() export class C { @on() a: A; constructor(@on() b: B) {} }';
    expect(read(code)).toMatchObject({ effects: [], runsCode: true, loaded: ['lib', './a', './b'] });
    for (const importHelpers of [true, false]) {
      const compiled = tsc(IMPORTS + code, {
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
        importHelpers,
      });
      expect(readLoadTime(compiled, 'file.js').effects).toEqual([]);
    }
  });

  test('a UMD wrapper takes its CommonJS branch', () => {
    const umd = (body: string) =>
      readLoadTime(
        `(function (root, factory) {
          typeof exports === 'object' && typeof module !== 'undefined' ? factory(exports, require('lib')) :
          typeof define === 'function' && define.amd ? define(['exports', 'lib'], factory) : factory(root.Own = {}, root.Lib);
        })(this, function (exports, lib) { ${body} });`,
        'file.js',
      );
    expect(umd('exports.a = 1;')).toMatchObject({ effects: [], loaded: ['lib'], conditional: [] });
    expect(umd('lib.a = 1;').effects).toMatchObject([{ kind: 'writes-import', source: 'lib' }]);
  });

  test('have positions, and kept calls too', () => {
    expect(read('const a = lib.memo(A);\n  on(a);')).toMatchObject({
      effects: [{ kind: 'calls-import', source: 'lib', line: 3, column: 3, text: 'on(a)' }],
      keptCalls: [{ callee: 'lib.memo', source: 'lib', line: 2, column: 11 }],
    });
  });
});

describe('imports', () => {
  test.each([
    ['export class C extends A {}', ['./a']],
    ['export const f = () => A;', []],
    ['const f = () => A; const g = () => f(); export const a = g();', ['./a']],
    ['const f = () => A; export const a = create({ f });', ['./a', 'lib']],
    ['export const a = lib.memo(() => A);', ['lib']],
    ['const own = { get a() { return A; } }; export const a = own.a;', ['./a']],
    ['export const a = ((A) => A)(1);', []],
  ])('%s reads %j', (code, sources) => {
    for (const form of forms(code)) expect(form.read.filter((one) => one !== 'tslib').sort()).toEqual(sources);
  });

  test.each([
    ['const all = [A]; all.forEach((one) => { one.install = 1; });', ['./a']],
    ['export const C = Object.assign(A, { b: 1 });', ['./a']],
    ['const all = { A }; export const C = create(all);', ['./a', 'lib']],
    ['export const all = [A, B];', []],
  ])('%s may change %j', (code, sources) => {
    for (const { mayChange } of forms(code)) expect(mayChange.sort()).toEqual(sources);
  });

  test('TypeScript drops those that only types use', () => {
    expect(read("import './c'; export const f = (a: A) => <B />;")).toMatchObject({
      loaded: ['./b', './c'],
      bareImports: ['./c'],
    });
  });

  test('a require in a callback may load, and one in a decorated class does not', () => {
    const code = `const a = optional(() => require('a')); class B { load() { require('b'); } } __decorate([mark], B);`;
    expect(readLoadTime(code, 'file.js').loaded).toEqual(['a']);
  });

  test('a require may be certain, conditional or for later', () => {
    const code = `require('a'); try { var b = require('b'); } catch {} exports.c = () => require('c'); module.exports = require('d');`;
    expect(readLoadTime(code, 'file.js')).toMatchObject({
      loaded: ['a', 'b', 'd'],
      conditional: ['b'],
      bareImports: ['a'],
      replacesExports: true,
    });
  });
});

test('a barrel runs no code, however it is compiled', () => {
  for (const form of forms("export * from './c'; export { A, lib }; export const b = Symbol('b');"))
    expect(form).toMatchObject({ runsCode: false, mayChange: [] });
  for (const form of forms('export const a = create();')) expect(form.runsCode).toBe(true);
});

test('globals are given by their paths', () => {
  expect(read('const { env } = process; export const a = [env.TZ, window.name];').globals).toEqual(
    expect.arrayContaining(['process.env.TZ', 'name']),
  );
});

test('deep trees need no recursion', () => {
  expect(read(`export const a = A${' + 1'.repeat(2000)}, b = B${'.b()'.repeat(2000)};`).read).toEqual(['./a', './b']);
});

test('a module that runs too much to follow has an effect that says so', () => {
  const chain = Array.from({ length: 3000 }, (_, index) => `all = (x) => x${index}; all(all);`).join('\n');
  expect(read(`/** A bundle */ let all; ${chain}`).effects).toContainEqual(
    expect.objectContaining({ kind: 'too-complex', text: 'too much code to follow' }),
  );
});
