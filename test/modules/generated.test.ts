import { ModuleKind, ScriptTarget, transpileModule } from 'typescript';
import { readExports } from '../../src/modules/read-exports';
import { readImports } from '../../src/modules/read-imports';
import { babel } from '../support/compile';
import { compareWithParser } from '../support/fast-path';

// In these templates `N` is a new name, `S` a specifier, `E` an expression, `B` a statement, and `~` a gap.
const EXPRESSIONS = [
  ...['1', 'a', 'a.import', 'a.require(S)', 'require(~S~)', 'import(S)', 'f(E,~E)', '[E]', '(E)', '(a ? E : E)'],
  ...['(a && E)', '({ export: E, import() { B } })', '(() => E)', '(function (b = E) { B })', '(class { c = E })'],
  ...['"import a from \'b\';"', "'\\'; export const b = 1; //'", '"/*"', '`\nexport * from "c";\n${E}}\\``'],
  ...[
    '/["\'`/]{/g',
    '(a~/ 2 /~E)',
    '(f(a)~/ 2 /~E)',
    '(a++ / E / 2)',
    '(!/\\/"/.test(E))',
    "(typeof~/'/)",
    '(1. / E / 2)',
  ],
  ...['(a <b> E)', '(a << E)', '({} / E / 2)', '(a.in / E / 2)', '(größe / E / 2)', '(\\u0061)'],
];
const JSX = ['<a b="\'" c={E} {...a}>it\'s // `{E}\nimport d from "d";\n</a>', '<>{/* " */}<A.b /></>'];
const STATEMENTS = [
  ...['a =~E;', 'const~N =~E,~N = E;', 'let { N = E } = a;', 'if (a)~f(E);~else~f(E);', "if (a)~/'/.test(E);", '{ B }'],
  ...['function N() { B }', 'try { B }~catch~{ B }', 'for (const b of E)~f(E);', 'require(S);', 'do~f(E);~while (a);'],
];
const COMMONJS = ['exports.N = E;', 'module.exports.N = require(S).b;', 'var N = require(S);'];
const RE_EXPORTS = [
  'export~*~from~S;',
  'export~{~a as N,~default as N,~}~from~S;',
  'export * as N from S;',
  'import~S;',
];
const MODULE = [
  ...RE_EXPORTS,
  ...['import N~from~S;', 'import N,~*~as N from S;', 'import~{~N,~default as N~}~from S;', 'import {} from S;'],
  ...[
    'import { type as N, from as N } from S;',
    'import N from S~with { type: "json" };',
    'export { "a b" as N } from S;',
  ],
  ...['export~const~N = E;', 'export let N = E,~N;', 'export const { N, b: N } = E;', 'export const [N = 1] = E;'],
  ...['export async function~*~N() { B }', 'export class N {}', 'export {};'],
];
const TYPESCRIPT = [
  ...['import type { N } from S;', 'import { type N } from S;', 'import type N from S;', 'export type * from S;'],
  ...[
    'export { type N, N } from S;',
    'export type N = `${1}` | "a";',
    'export interface N { import: 1 }',
    'export enum N {}',
  ],
  ...['import N = require(S);', 'import type N = require(S);', 'export declare const N: 1;', 'f(a! / E / 2);'],
  ...[
    'export const N: Map<1, () => 2> = f<1, 2>(E);',
    'export const N = <T,>(b: T) => E;',
    'export const N =~<T extends () => Map<1, 2> = a,~const U = T>(b: T): Map<T, U> => E,~N = a > E;',
    'export const N = function~N<T = a, U = T>(b: T) { B };',
    'declare module S { export const b: 1; }',
  ],
];
const GAPS = [' ', ' ', ' ', '\n', '\r\n  ', ' /* \' import "e"; */ ', ' // ` require("f");\n'];

function generate(seed: number, topLevel: string[], expressions = EXPRESSIONS): string {
  let count = 0;
  const pick = <Item>(items: Item[]): Item =>
    items[((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) >>> 12) % items.length];
  const expand = (template: string, depth: number): string =>
    template.replace(/\b[NSEB]\b|~/g, (mark) => {
      if (mark === 'N') return `${pick(['n', '$', 'größe', 'from', 'type'])}${count++}`;
      if (mark === 'S') return pick([`'./m${count++}'`, `"m${count++}"`]);
      if (mark === '~') return pick(GAPS);
      return depth > 2 ? 'a' : expand(pick(mark === 'E' ? expressions : STATEMENTS), depth + 1);
    });
  const statements = Array.from({ length: pick([1, 3, 6]) }, () => expand(pick(topLevel), 0));
  const separator = pick(['\n', '\r\n', '', 'no semicolons']);
  return separator.length > 2
    ? statements.map((text) => text.replace(/;$/, '')).join('\n')
    : statements.join(separator);
}

const seeds = (length: number): number[] => Array.from({ length }, (_, index) => index * 7919);

test.each([
  ['a.cjs', [...STATEMENTS, ...COMMONJS], EXPRESSIONS],
  ['a.jsx', [...STATEMENTS, ...MODULE], [...EXPRESSIONS, ...JSX]],
  ['a.ts', [...STATEMENTS, ...MODULE, ...TYPESCRIPT], EXPRESSIONS.filter((text) => !text.includes('<b>'))],
  ['a.tsx', [...MODULE, ...TYPESCRIPT], [...EXPRESSIONS.filter((text) => !text.includes('<b>')), ...JSX]],
])('the fast path reads generated programs as the parser does: %s', (file, statements, expressions) => {
  const programs = seeds(1000).map((seed) => generate(seed, statements, expressions));
  const outcomes = programs.map((text) => [compareWithParser(text, file), text]);
  expect(outcomes.filter(([outcome]) => outcome !== 'same' && outcome !== 'gave up').slice(0, 3)).toEqual([]);
  expect(outcomes.filter(([outcome]) => outcome === 'same').length).toBeGreaterThan(0.4 * programs.length);
});

test.each([
  ['export const a = <T = 1, U extends () => T = () => T>(b: T): Map<T, U> => b;', 'same'],
  ['export const a = function b<T = Map<1, 2>, U = T>() {};', 'same'],
  ['export const a = <T = 1, U = 2>() => 1, b = 2;', 'gave up'],
  ['export const a = <T,\nconst U>() => 1, b = 2;', 'gave up'],
  ['export const a = b < c, d = e > f;', 'gave up'],
])('the fast path tells type parameters from a second variable: %s', (text, outcome) => {
  expect(compareWithParser(text, 'a.ts')).toBe(outcome);
});

const withTypeScript = (importHelpers: boolean) => (source: string) =>
  transpileModule(source, {
    compilerOptions: { module: ModuleKind.CommonJS, target: ScriptTarget.ES2020, esModuleInterop: true, importHelpers },
  }).outputText;
const withBabel = (options: object, minified: boolean) => (source: string) =>
  babel(source, {
    minified,
    plugins: ['@babel/plugin-transform-export-namespace-from', ['@babel/plugin-transform-modules-commonjs', options]],
  }).code;

test.each([
  ['Babel', withBabel({}, false)],
  ['Babel, loose and minified', withBabel({ loose: true }, true)],
  ['tsc', withTypeScript(false)],
  ['tsc with tslib', withTypeScript(true)],
])('a barrel that %s compiled has the record of its source', (_, compile) => {
  const essenceOf = (text: string) => {
    const { exports, stars, bareImports, hasOwnCode, incomplete } = readExports(text, 'a.js');
    const values = exports.map(([name, value]) => [name, value !== 'own' && [value.source, value.imported]]);
    const imports = readImports(text, 'a.js').flatMap(({ source, isCertain }) =>
      isCertain && source !== 'tslib' ? source : [],
    );
    return { values: Object.fromEntries(values), stars, bareImports, hasOwnCode, incomplete, imports };
  };
  for (const source of seeds(40).map((seed) => generate(seed, RE_EXPORTS)))
    expect(essenceOf(compile(source))).toEqual(essenceOf(source));
});
