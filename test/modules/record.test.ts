import { readExports } from '../../src/modules/read-exports';
import { readImports } from '../../src/modules/read-imports';
import { scriptOf } from '../../src/modules/component-scripts';
import { scanWithLexer } from '../../src/modules/scan';

/** `a?` may not load, `a!` is bare, `a+` has attributes, and `a{b}` takes only b. */
const importsOf = (text: string, file: string): string =>
  readImports(text, file)
    .map(({ source, isCertain, isBare, hasAttributes, exportNames }) =>
      [
        source,
        isCertain ? '' : '?',
        isBare ? '!' : '',
        hasAttributes ? '+' : '',
        exportNames ? `{${exportNames}}` : '',
      ].join(''),
    )
    .join(' ');

test.each(
  [
    ["require('c'); import 'a'; export { b as größe, $ } from 'b';", 'a! b{b,$} c!'],
    ['import{a}from"a";import*as b from"b";export*from"c";a()', 'a{a} b c'],
    ["import { a } from 'a';\nimport { b } from 'b';\nb(); // a", 'a b{b}'],
    ["import { a } from 'a'; a(import('a'));", 'a'],
    ["/*\nimport 'a';\n*/ `\nimport 'b';\n${require('c')}`; 'require(\"d\")'; <p>require('e')</p>", 'c'],
    ["import '\\u0061'; require('b\\x62'); require(`c`)", 'a! bb! c!'],
    ["import a from 'a' assert { type: 'json' }; import defer * as b from 'b';", 'a+ b+'],
    ["const a = require('a'),\r\n  b = c && require('b');\r\nif (c)\r\n  require('c')\r\nrequire('d')", 'a b? c? d!'],
    ["function f() {\nrequire('a');\n}\nmodule.exports = { b: require('b') };", 'a? b'],
    ["import type A from 'a'; import { type B } from 'b'; import typeof C from 'c';", 'b?'],
    ["import type from 'a'; import type { B } from 'b'; export * from 'c'; import 'd';", 'a? c d!', 'a.ts'],
    ["import a = require('a'); import type B = require('b'); export { C } from 'c';", 'c?{C} a?', 'a.ts'],
    [
      "<!-- <script>import 'a'</script> --><p>import 'b'</p><script setup lang=\"ts\">import 'c'</script>",
      'c!',
      'a.vue',
    ],
    ["<script module>import 'a'</script><script>import B from 'b'</script><p>it's</p>", 'a! b?', 'a.svelte'],
    ["---\nimport 'a';\n---\n<p>it's</p>", 'a!', 'a.astro'],
  ].map(([text, imports, file = 'a.js']) => [text, imports, file]),
)('the imports of %j', (text, imports, file) => expect(importsOf(text, file)).toBe(imports));

/** `a=b:c` passes on c from b, and `~` marks a copy. */
const exportsOf = (text: string, file = 'a.js'): string =>
  readExports(text, file)
    .exports.map(([name, value]) => {
      if (value === 'own') return name;
      const { source, imported, isCopy } = value;
      return `${name}${isCopy ? '~' : '='}${source}:${imported.kind === 'named' ? imported.name : imported.kind}`;
    })
    .sort()
    .join(' ');

const getter = (name: string, value: string): string =>
  `Object.defineProperty(exports, "${name}", { enumerable: true, get: function () { return ${value}; } });`;

test.each([
  ["import a, * as b from 'x'; const c = 1; export { a, b, c as __proto__ };", '__proto__ a=x:default b=x:namespace'],
  ['export const a = 1, { b, c: [d] } = e; export default class {}', 'a b d default'],
  ["export { default as a } from 'x' with { type: 'json' };", 'a'],
  ['export @d class A { accessor b = 1 }', 'A'],
  [`var x = require('x'); exports.a = x.a; ${getter('b', 'x.b')}`, 'a~x:a b=x:b'],
  [`const { a } = require('x'); ${getter('a', 'a')} exports.b = require('y');`, 'a~x:a b=y:exports'],
  ["module.exports = { a: require('x').a, get b() { return require('x').b; }, getC() {} };", 'a~x:a b=x:b getC'],
  ["var x = require('x'); exports.a = x.a; function f() { exports.a = 1; }", 'a'],
  ["var x = require('x'); if (b)\n  exports.a = x.a", 'a'],
  ['exports.a = 1; module.exports = exports.a;', ''],
  [
    'var all = {}; __export(all, { A: () => A, B: () => B, c: () => B.c }); module.exports = __toCommonJS(all); var A = __toESM(require("x")), B = __toESM(require("y"), 1);',
    'A~x:namespace B c=y:c',
  ],
])('the exports of %j', (text, exports) => expect(exportsOf(text)).toBe(exports));

test.each([
  ["'use strict'\n'use client'\nexport * from 'x'", { directive: 'use client', stars: ['x'], hasOwnCode: false }],
  ["import a from 'x'; import b from 'y'; c.a('a', b);", { bareImports: ['x'], hasOwnCode: true }],
  ["var a = require('x'), b = require('y'); exports.b = b;", { bareImports: ['x'], hasOwnCode: false }],
  ["module.exports = require('x');", { format: 'cjs', forwardsTo: 'x', hasOwnCode: false }],
  ['exports.__esModule = true; use({ module: 1 });', { marksEsModule: true, incomplete: false }],
  ["const api = exports; api.a = require('x');", { incomplete: true, rewritesExports: true }],
  ["let a = require('x'); if (b) a = require('y'); exports.a = a.a;", { rewritesExports: true }],
  [
    "var x = require('x'); Object.keys(x).forEach((k) => { if (k !== 'default') exports[k] = wrap(x[k]); });",
    { stars: [], incomplete: true },
  ],
  ['function _interopRequireDefault(a) {}\n(setUp)();', { hasOwnCode: true }],
])('the record of %j', (text, record) => expect(readExports(text, 'a.js')).toMatchObject(record));

test("TypeScript's types are no exports, and its `export =` is CommonJS", () => {
  expect(
    exportsOf("export type A = 1; export interface B {} export enum C {} export { type D, e } from 'x';", 'a.ts'),
  ).toBe('C e=x:e');
  expect(readExports("import a from 'x'; export = a;", 'a.ts')).toMatchObject({ format: 'cjs', incomplete: true });
});

test('a barrel of ten thousand names needs no parser', () => {
  const names = Array.from({ length: 10_000 }, (_, index) => `a${index}`);
  const texts = [
    `${names.map((name) => `import ${name} from './${name}';`).join('\n')} export { ${names} };`,
    names.map((name) => `var ${name} = require('./${name}'); ${getter(name, `${name}.a`)}`).join('\n'),
  ];
  for (const text of texts) {
    const record = readExports(text, 'a.js');
    expect([Boolean(scanWithLexer(text, 'a.js')), record.hasOwnCode, record.exports.length]).toEqual([
      true,
      false,
      10_000,
    ]);
  }
});

test('a script that neither the lexer nor the parser can read throws its syntax error', () => {
  expect(() => readExports('export const a = (;', 'a.js')).toThrow('Unexpected token (1:18)');
});

test("a component's scripts keep their lines and columns", () => {
  expect(scriptOf('<p>\n</p><script>a\n</script>\n<script setup>b</script>', 'a.vue')).toBe(
    `   \n${' '.repeat(12)}a\n;        \n${' '.repeat(14)}b;`,
  );
});
