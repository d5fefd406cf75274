import { join } from 'node:path';
import { configureBundler } from '../../src/options/bundler-options';
import { BUNDLER, testProject } from '../support/host';
import * as parse from '../../src/rewriting/text/parse';
import { transformScriptSync } from '../../src/rewriting/text/transform';
import { CASES } from './behaviour/cases';
import { SHELF } from './behaviour/shelf';
import { project } from '../support/project';

const host = BUNDLER;
const parses = jest.spyOn(parse, 'parseScript');

function transform(code: string, filename: string, options: object = SHELF, onlyReports = false) {
  const script = { code, filename, language: parse.languageOf(filename), onlyReports };
  return transformScriptSync(testProject(), script, configureBundler(options, '/').rules, () => host);
}

/** Tells whether the header was enough. `onlyReports` forces a parse. */
function expectSameAsParse(code: string, filename = '/a.tsx', options: object = SHELF) {
  parses.mockClear();
  const { edit } = transform(code, filename, options);
  const wasEnough = parses.mock.calls.length === 0;
  const parsed = transform(code, filename, options, true).edit;
  expect([edit?.code, edit?.map('a')]).toEqual([parsed?.code, parsed?.map('a')]);
  return wasEnough;
}

const HEAD = "import { Lamp, Vase, notify } from 'shelf';\nexport const a = <Lamp />;\n";

test.each([
  'const { Top } = Vase;',
  'const top = Vase.Top;',
  'React.useContext(Vase.Context);',
  'const b = <Vase theme={{ a: [")"], Vase: { Lamp: 1 } }} />; type B = { a: 1; Vase?: 1 };',
  'notify.open(1); Vue.use(Vase);',
  'use([{ a: 1 }, notify(1)], Vase(2));',
  'const b = () => notify(<Vase.Top c={`${1}`} notify="it\'s">Vase, notify & it\'s // here</Vase.Top>);',
  'const b = <i a={Vase} />; type B = typeof Vase | Vase.Props | Array<Vase>;',
  'const b = <Vase<Row> />, c = <T,>(d: T) => d < 1 / 2, e = /[/"]</.test(f);',
  'const b = /* " */ <>{/* } */}<Vase /></>;',
])('the header is enough for %s', (body) => expect(expectSameAsParse(HEAD + body)).toBe(true));

test.each([
  ['a comment', '// <Vase />'],
  ['a string', 'use("notify(1)", `\n<Vase />`);'],
  ['JSX text', 'use(<p>\nnotify.open(1)</p>);'],
  ['an HTML element', 'use(<notify />);'],
  ['a property', 'a.notify(1);'],
  ['a method', 'class A { notify() {} }'],
  ['a method in a list', 'use([1, { a, notify() {} }]);'],
  ['a type', 'let b: Vase;'],
  ['a qualified type', 'type B = Vase.Props;'],
  ['a template literal type', 'type B = `${Vase}`;'],
  ['a parameter', 'use((Vase) => <Vase />);'],
  ['a parameter without parentheses', 'const b = Vase => <Vase />;'],
  ['a typed parameter', 'use({ a: (b, Vase: T) => <Vase /> });'],
  ['a typed variable', 'use(() => { let b, Vase: T; return <Vase />; });'],
  ['a parameter below a comment', 'use((a, // {\n Vase: T) => <Vase />);'],
  ['a key alone', 'use({ Vase: 1 });'],
  ['a pattern', 'use(({ a: Vase }) => <Vase />);'],
  ['a function', '{ function notify() {} use(notify()); }'],
  ['an escape', 'use(\\u0056ase);'],
  ['eval', 'eval(text);'],
  ['a pragma', '/** @jsx h */'],
  ['a later import', "import { Desk } from 'shelf'; use(<Desk />);"],
  ['a destructured call', "const { Desk } = require('shelf');"],
  ['a mock', "jest.mock('shelf');"],
  ['an unclosed bracket', 'use(('],
])('%s is left to the parser', (_, body) => expect(expectSameAsParse(HEAD + body)).toBe(false));

test.each([
  "#!/bin/node\n'use client'\n// note\nimport a, * as b from \"a\"\nimport {Lamp,Vase as V,}from'shelf' // why\nuse(<Lamp />)",
  "import type { Size } from 'shelf';\r\nimport {\r\n  type Props,\r\n  type Other,\r\n  Lamp,\r\n} from 'shelf'\r\n;[<Lamp /> as Props];",
  "import 'shelf'; import {} from 'a'; import { Lamp, chain } from 'shelf'; chain.call(<Lamp />);",
  "import { type as Lamp } from 'shelf'; use(<Lamp />);",
])('the header is read from %j', (code) => expect(expectSameAsParse(code)).toBe(true));

test.each([
  "import { Lamp } from 'shelf' with { type: 'js' }; use(<Lamp />);",
  "import { Lamp } from 'shelf'\n  with { type: 'js' }; use(<Lamp />);",
  "import { Lamp /* , Vase */ } from 'shelf'; use(<Lamp />);",
  "import type from 'shelf'; use(<type.Lamp />);",
])('a parser reads %j', (code) => expect(expectSameAsParse(code)).toBe(false));

describe('both ways agree on the cases of behaviour', () => {
  const takingHeader = (vary: (code: string) => string): string[] =>
    Object.keys(CASES).filter((name) => expectSameAsParse(vary(CASES[name].code), `/${CASES[name].file ?? 'a.jsx'}`));

  // Most of them use a name in a way that only a parse can tell from a declaration.
  test('as they are', () => expect(takingHeader((code) => code).length).toBeGreaterThanOrEqual(4));

  test('as the code around a plain use of another name', () => {
    const taking = takingHeader(
      (code) => `import { Rug, Unused } from 'shelf';\n${code.replace(/shelf/g, 'other')}\n;export const rug = Rug;`,
    );
    expect(Object.keys(CASES).filter((name) => !taking.includes(name))).toEqual([
      'pragma',
      'pragma that is also called',
      'pragma without JSX',
      'eval',
    ]);
  });
});

test.each([
  "jest.mock('shelf')",
  "vi.doMock('shelf')",
  "jest.setMock('shelf', {})",
  "jest.unstable_mockModule('shelf', make)",
  "mock.module('shelf')",
])('a pattern notices %s', (call) => {
  expect(transform(HEAD, '/a.tsx', { libraryName: 'she*' }).edit.code).toContain('shelf/lib/lamp');
  expect(transform(HEAD + call, '/a.tsx', { libraryName: 'she*' }).edit).toBeUndefined();
});

describe('under the catch-all', () => {
  const directory = project({
    'package.json': { sideEffects: false },
    'ui/index.js': "export { Lamp } from './lamp'; export { Vase } from './vase';",
    'ui/lamp.js': 'export const Lamp = 1;',
    'ui/vase.js': 'export const Vase = 1;',
    'plain.js': 'export const plain = 1;',
  });
  const isHeaderEnough = (code: string) => expectSameAsParse(code, join(directory, 'a.ts'), { auto: true });
  const SPLIT = "import { Lamp } from './ui'; import { plain } from './plain';\nLamp.on(plain);\n";

  test.each([
    "// mock it, or require('x') and import('y') from 'z'",
    'use(\'import("./ui/index")\', fn.mock.calls);',
    "const all = require('./ui/index'), other = require(name);",
    "lazy(() => import('./ui/index'));",
    "const { a } = require('./plain'), { b } = await import('./plain');",
    "export { plain as b } from './plain'; import './plain';",
    "jest.mock('./plain');",
  ])('the header is enough for %s', (body) => expect(isHeaderEnough(SPLIT + body)).toBe(true));

  test.each([
    "jest.mock('./ui');",
    "use(require('./ui'));",
    "export { Vase } from /* why */ './ui/index';",
    "import { Vase } from './ui/index'; use(Vase);",
    "const { Vase } = require('./ui/index');",
    'const { Vase }: Of<() => void> = (require(`./ui/index`) as any);',
    "const { Vase } = <Ui>require(('./ui/index'));",
    "const { Vase } = require('./ui/\\x69ndex');",
    "const { Vase } = await (import('./ui/index'));",
    "import('./ui/index')\n  .then(({ Vase }) => Vase);",
  ])('%s is left to the parser', (body) => expect(isHeaderEnough(SPLIT + body)).toBe(false));
});

test('an error still points at the use', () => {
  const options = { ...SHELF, preventFullImport: true, overrides: { Lamp: false } };
  expect(() => transform(HEAD, '/a.tsx', options)).toThrow(
    expect.objectContaining({ diagnostic: expect.objectContaining({ position: { line: 2, column: 19 } }) }),
  );
});

test('a chain of terms that is too long for the parser is split', () => {
  const code = `${HEAD}export const sum = 1${' + 1'.repeat(20_000)};`;
  expect(transform(code, '/a.tsx').edit.code).toMatch(/^import "shelf\/lib\/lamp\/style"/);
});

test('neither the parser nor magic-string is loaded for such a file', () => {
  const loaded: string[] = [];
  jest.isolateModules(() => {
    for (const name of ['@babel/parser', 'magic-string'])
      jest.doMock(name, () => (loaded.push(name), jest.requireActual(name)));
    const { rules } = configureBundler({ libraryName: 'shelf', verify: false }, '/');
    const { edit } = jest
      .requireActual('../../src/rewriting/text/transform')
      .transformScriptSync(testProject(), { code: HEAD, filename: '/a.tsx', language: 'tsx' }, rules, () => host);
    expect([edit.code.includes('shelf/lib/lamp'), loaded]).toEqual([true, []]);
    edit.map('a.tsx');
    expect(loaded).toEqual(['magic-string']);
  });
});
