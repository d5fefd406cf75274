import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from '@babel/parser';
import { traverseFast } from '@babel/types';
import { transpileModule, ModuleKind, ScriptTarget } from 'typescript';
import { Project } from '../../../src/project/project';
import { editCommonJs } from '../../../src/hosts/jest/compiled/edit-commonjs';
import { findRequireCalls } from '../../../src/rewriting/commonjs/require-calls';
import { configureJest } from '../../../src/hosts/jest/options';
import { matchRule } from '../../../src/deciding/match-rule';
import { maskOf } from '../../../src/modules/scan';
import { babel } from '../../support/compile';
import { ROOT } from '../../support/project';

describe('masking', () => {
  test.each([
    ['a = "x" + \'"\'; // b', 'a = " " + \' \';     '],
    ['`a${{ b: `c` }.b}d` /* e */', '`  {{ b: ` ` }.b} `        '],
    ['a / b / c; return /"/.test(d)', 'a / b / c; return / /.test(d)'],
    ['x = /[/"]/g, i++ / 2 / "s"', 'x = /    /g, i++ / 2 / " "'],
    ['(a) /* c */ / 2 / b', '(a)         / 2 / b'],
    ['"never ends', undefined],
  ])('%s', (code, masked) => expect(maskOf(code)).toBe(masked));

  test('it leaves the same names as a parser does, in real code', () => {
    const folders = [
      '@babel/core/lib/config',
      '@babel/generator/lib/generators',
      'eslint/lib/rules/utils',
      'picomatch/lib',
      'jest-snapshot/build',
    ];
    const files = folders.flatMap((folder) =>
      readdirSync(join(ROOT, 'node_modules', folder))
        .filter((name) => name.endsWith('.js'))
        .map((name) => join(ROOT, 'node_modules', folder, name)),
    );
    const wrong = [...files, join(dirname(require.resolve('@babel/parser')), 'index.js')].filter((file) => {
      const code = readFileSync(file, 'utf8');
      const masked = maskOf(code);
      let isRight = masked?.length === code.length;
      traverseFast(parse(code).program, ({ type, start, end }) => {
        if (type === 'Identifier') isRight &&= masked.slice(start, end) === code.slice(start, end);
        if (type === 'StringLiteral') isRight &&= !masked.slice(start + 1, end - 1).trim();
        if (type === 'TemplateElement') isRight &&= !masked.slice(start, end).trim();
      });
      return !isRight;
    });
    expect([files.length > 30, wrong]).toEqual([true, []]);
  });
});

const COMPILERS = {
  Babel: (source: string) =>
    babel(source, { plugins: ['@babel/plugin-transform-dynamic-import', '@babel/plugin-transform-modules-commonjs'] })
      .code,
  TypeScript: (source: string, importHelpers = false) =>
    transpileModule(source, {
      compilerOptions: {
        module: ModuleKind.CommonJS,
        target: ScriptTarget.ES2020,
        esModuleInterop: true,
        importHelpers,
      },
    }).outputText,
  'TypeScript with tslib': (source: string) => COMPILERS.TypeScript(source, true),
};

function usesIn(code: string) {
  return findRequireCalls({ code, masked: maskOf(code) }, (specifier) => specifier === 'lib').flatMap((call) =>
    call.isWhole
      ? [call.isChanged ? 'changed' : 'whole']
      : [...call.exportNames, ...call.membersOfDefault.map((name) => `default.${name}`)],
  );
}

describe.each(Object.entries(COMPILERS))('uses in the output of %s', (_, compile) => {
  test.each([
    ["import { a, b as c } from 'lib'; a(); new c(a);", ['a', 'b']],
    ["export { a } from 'lib';", ['a']],
    ["import * as lib from 'lib'; lib.a(lib?.b, lib['c'], other.lib, 'lib');", ['a', 'b', 'c']],
    ["import * as lib from 'lib'; const { a, b: c = 1 } = lib;", ['a', 'b']],
    ["import lib, { a } from 'lib'; lib.b(a);", ['a', 'default.b']],
    ["import lib from 'lib'; lib();", ['default']],
    ["const { a, b } = require('lib');", ['a', 'b']],
    ["require('lib').a();", ['a']],
    ["async function f() { const { a } = await import('lib'); }", ['a']],
    ["import { größe, $, a$ } from 'lib'; größe($, a$);", ['größe', '$', 'a$']],
    ["import * as ü from 'lib'; const { é } = ü; aü(üa);", ['é']],
    ["import { a } from 'lib'; if (a) {} /'/.test(a);", ['a']],
    ["import 'lib';", ['whole']],
    ["export * from 'lib';", ['whole']],
    ["import * as lib from 'lib'; f({ ...lib });", ['whole']],
    ["import * as lib from 'lib'; lib[name];", ['whole']],
    ["import * as lib from 'lib'; lib.a(); export { lib };", ['whole']],
    ["import * as lib from 'lib'; lib.a((lib) => lib.b);", ['whole']],
    ["import * as lib from 'lib'; lib.hasOwnProperty('a');", ['whole']],
    ["const { a, ...rest } = require('lib');", ['whole']],
    ["const { a = f(1, b) } = require('lib');", ['whole']],
    ["const { a } = require('lib')();", ['whole']],
    ["import('lib').then(({ a }) => a);", ['whole']],
    ["import lib from 'lib'; lib.a = 1;", ['changed']],
    ["delete require('lib').a;", ['changed']],
    ['const text = `\nvar lib = require("lib");\nlib.a`; // require("lib").b', []],
    ["other.require('lib').a;", []],
    ["(function (require) { require('lib').a; })();", []],
  ])('%s', (source, uses) => expect(usesIn(compile(source))).toEqual(uses));
});

test.each([
  ['class A extends f(B) { _lib = 0; static _lib; #_lib; _lib() {} }', ['a']],
  ['use({ _lib: 1, b: 2, _lib: 3 });', ['a']],
  ['function f() { var _lib = 0; return _lib++; }', ['a']],
  ['for (let _lib = 0; ; _lib++) { use(_lib); } _lib.b;', ['a', 'b']],
  ['{ const _lib = 0; } use(_lib);', ['whole']],
  ['{ var _lib = 0; }', ['changed']],
  ['class A { b = _lib; }', ['whole']],
  ['class A { b() { _lib = 0; } }', ['changed']],
  ['use({ b: c ? _lib : 1 });', ['whole']],
])("another name like the compiler's variable: %s", (code, uses) =>
  expect(usesIn(`var _lib = require('lib'); _lib.a(); ${code}`)).toEqual(uses),
);

describe('the edit', () => {
  const edit = (source: string, options: object, output = { code: COMPILERS.Babel(source) }, mayMock = false) => {
    const { rules } = configureJest(options, ROOT);
    return editCommonJs({
      project: new Project(),
      filename: '/a.js',
      source,
      output,
      projectId: 'id',
      mayMock,
      ruleFor: (name) => matchRule(rules, name),
    });
  };

  test('keeps every line and column', () => {
    const source = "import { a } from 'lib'; const $a = require('other').b(a);";
    const before = COMPILERS.Babel(source);
    expect(edit(source, { auto: true }).code.slice(0, before.length)).toBe(
      before.replace('require(', '$b(0  )(').replace('require(', '$b(1  )('),
    );
  });

  test.each([
    ["import 'lib'; import { a } from 'lib'; a();", { auto: true }],
    ["const { a } = require('lib');", { libraryName: 'lib' }],
    ["(name) => [require('lib').a, require(name)];", { auto: true }],
    ["import { a } from 'lib'; var globalThis = a;", { auto: true }],
    ["import { readFile } from 'fs'; readFile();", { auto: true }],
  ])('leaves %s', (source, options) => expect(edit(source, options).code).toBe(COMPILERS.Babel(source)));

  test.each([
    "function job() { return require('lib').a; }",
    "const job = () =>\n require('lib').a;",
    "class Job { a = require('lib').a; }",
  ])('keeps the text of %s', (code) => {
    const [first, ...rest] = edit(code, { auto: true }, { code: `"use strict";\n${code}` }).code.split('\n');
    expect([first.includes('"exportNames":["a"]'), rest.join('\n').startsWith(code)]).toEqual([true, true]);
  });

  test('takes a line of its own, and moves the map, where the first line has code', () => {
    const output = { code: '"use strict"; jest.mock("lib");', map: { version: 3, mappings: 'AAAA' } };
    const { code, map } = edit('', { auto: true }, output, true);
    expect([code.split('\n')[1], map]).toEqual([output.code, { version: 3, mappings: ';AAAA' }]);
    expect(parse(code).program.directives).toHaveLength(1);
  });
});
