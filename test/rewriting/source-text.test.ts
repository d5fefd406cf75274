import { splitText } from '../support/compile';

const edit = async (code: string, filename?: string, options = {}) =>
  (await splitText(code, { libraryName: 'shelf', ...options }, filename)).code;
const BEFORE = "import { Lamp as L } from 'shelf';";
const AFTER = 'import L from "shelf/lib/lamp";';

test.each([
  ['CRLF', '// one\r\n', '\r\nuse(L);\r\n'],
  ['a shebang and a directive', '#!/usr/bin/env node\n"use client"\n', '\nuse(L);'],
  ['text outside ASCII', 'const s = "灯🪔é"; ', ' use(L);'],
  [
    'import-like text',
    "// import { Vase } from 'shelf';\nconst t = `\nimport { Desk } from 'shelf';`;\n",
    'use(L, "import { Vase } from \'shelf\'");',
  ],
  ['a licence', '/*! MIT */\n', 'use(L);'],
  ['JSX', '', 'use(<L />);'],
  ['Flow', '', 'const a: ?Array<*> = L;'],
  ['standard decorators', '', 'export @L class A { @L accessor b; }'],
])('%s is left as it is', async (_, head, tail) => {
  expect(await edit(head + BEFORE + tail)).toBe(head + AFTER + tail);
});

test('a BOM shifts no edit', async () => {
  expect(await edit(`\uFEFF${BEFORE} use(L);`)).toBe(`${AFTER} use(L);`);
});

test.each(['/a.ts', '/a.mts'])('%s takes casts and parameter decorators', async (filename) => {
  const tail = 'class A { constructor(@inject(<any>L) a: number) {} }';
  expect(await edit(BEFORE + tail, filename)).toBe(AFTER + tail);
});

test('an import over several lines keeps the lines below it in place', async () => {
  expect(await edit("import {\r\n  Lamp,\r\n  Vase,\r\n} from 'shelf';\r\nuse(Lamp);")).toBe(
    'import Lamp from "shelf/lib/lamp";\r\n\r\n\r\n\r\nuse(Lamp);',
  );
});

test('a module that loses its only import stays a module', async () => {
  expect(await edit(`${BEFORE}\nuse(this);`)).toBe('export {};\nuse(this);');
});

test('hoisted imports go below a directive', async () => {
  expect(await edit(`'use client';\nimport 'first';\n${BEFORE}\nuse(L);`, undefined, { importOrder: 'hoist' })).toBe(
    `'use client';\n${AFTER} import 'first';\n;\nuse(L);`,
  );
});

test('a name that a later JSX transform may use is kept', async () => {
  expect(await edit("import { h, Lamp } from 'shelf'; use(<a />);")).toBe('import h from "shelf/lib/h"; use(<a />);');
});

test('a file with a syntax error is left to the host', async () => {
  expect(await edit(`${BEFORE} use(L`)).toBe(`${BEFORE} use(L`);
});
