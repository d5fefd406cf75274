import { join, relative } from 'node:path';
import { Files } from '../../../src/files/files';
import { exportedNamespaces, mocksInText } from '../../../src/hosts/shared/mocks/mocks-in-text';
import { scanMocks } from '../../../src/hosts/shared/mocks/scan';
import { link, project } from '../../support/project';

const found = (code: string) => {
  const { mocked, hasComputed } = mocksInText(code);
  return [...mocked.map(({ kind, specifier }) => `${kind} ${specifier}`), ...(hasComputed ? ['computed'] : [])];
};

test.each([
  "jest.mock('kit')",
  'vi.mock("kit", () => ({}))',
  'vi.doMock(`kit`)',
  "jest.setMock('kit', {})",
  "jest.unstable_mockModule('kit', () => ({}))",
  "vi.mock(import('kit'), async (importOriginal) => importOriginal())",
  "jest.mock<typeof import('kit')>('kit', () => ({}))",
  "jest\n  .resetModules()\n  .mock(\n // why\n 'kit',\n)",
  "vi.mock(\r\n // why\r\n 'kit',\r\n)",
  "jest.mock(require.resolve('kit'))",
  "const NAME = 'kit';\njest.doMock(NAME, () => ({}))",
  "import { vi as v } from 'vitest'; v.mock('kit')",
  "const { doMock } = vi; doMock('kit')",
  "/* first */ jest.mock('kit')",
])('a mock: %s', (code) => expect(found(code)).toEqual(['call kit']));

test.each([
  "import * as kit from 'kit'; vi.spyOn(kit, 'a')",
  "import * as $kit from 'kit'; jest.spyOn($kit as any, 'a')",
  "import kit, { b } from 'kit'; jest.spyOn(kit, 'a')",
  "const kit = require('kit'); jest.replaceProperty(kit, 'a', 1)",
  "let kit; beforeEach(async () => { kit = await import('kit'); vi.spyOn(kit, 'a') })",
  "const kit = await vi.importActual<typeof import('kit')>('kit'); vi.spyOn(kit, 'a')",
  "const kit: Kit = jest.requireActual('kit'); Object.defineProperty(kit, 'a', {})",
  "import kit = require('kit'); jest.spyOn(kit, 'a')",
  "jest.spyOn(require('kit'), 'a')",
  "vi.spyOn(await import('kit'), 'a')",
  "require('kit').a = jest.fn()",
  "import * as kit from 'kit'; (kit as any).a = jest.fn()",
  "import * as kit from 'kit'; (kit.a as jest.Mock) = jest.fn()",
  "import * as kit from 'kit';\ntest('a', () => silence(kit))",
  "import * as kit from 'kit';\r\nvi.spyOn(\r\n // why\r\n kit,\r\n 'a')",
  "import('kit').then((kit) => names.forEach((name) => vi.spyOn(kit, name)))",
])('a spy: %s', (code) => expect(found(code)).toEqual(['spy kit']));

test.each([
  'for (const name of names) jest.mock(name)',
  "const name = 'a';\nfor (const name of names) jest.mock(name)",
  'vi.doMock(`./${name}`)',
  "jest.mock('./' + name)",
  "const name = './' + other; jest.mock(name)",
  "import { vi as v } from 'vitest'; v.mock(join(a, b))",
])('a computed specifier: %s', (code) => expect(found(code)).toEqual(['computed']));

test.each([
  "// jest.mock('kit')",
  '/**\n * vi.mock(path) is hoisted.\n */',
  'jest.fn(); fetchMock.mock(url, 200)',
  "import * as kit from 'kit'; jest.spyOn(kit.service, 'get'); expect(kit).toBeDefined(); kit.a === 1",
  "import { service } from 'kit'; vi.spyOn(service, 'get')",
  "import Page from './page';\ntest('a', () => render(Page))",
  "import * as kit from 'kit'; register(kit)",
])('no mock: %s', (code) => expect(found(code)).toEqual([]));

test.each([
  ["vi.spyOn(services.api, 'get')", ['get'], false],
  ["vi.spyOn((await load('a', b())) as Record<string, Fn>, `get`, 'get')", ['get'], false],
  ["vi.spyOn(console, 'log'); vi.spyOn(window.a, name)", [], false],
  ["vi.spyOn(api, 'get' + name)", [], true],
])('the names that are spied on: %s', (code, spiedNames, hasComputedSpy) =>
  expect(mocksInText(code)).toMatchObject({ spiedNames, hasComputedSpy }),
);

test.each([
  ["vi.mock('kit')", false],
  ["vi.mock(import('kit'))", false],
  ["vi.mock('kit', factory)", true],
  ["vi.mock(import('kit'), () => ({}))", true],
])('a factory: %s', (code, hasFactory) => expect(mocksInText(code).mocked).toMatchObject([{ hasFactory }]));

test.each([
  ["export * as api from 'kit'", ['kit']],
  ["import * as api from 'kit'; export { other, api as kit };", ['kit']],
  ["import * as api from 'kit'; export const all = { api };", ['kit']],
  ["import * as api from 'kit'; export default api;", ['kit']],
  ["import * as api from 'kit'; export default api.a;", []],
])('an exported namespace: %s', (code, specifiers) => expect(exportedNamespaces(code)).toEqual(specifiers));

test('tests are found under dot folders and links, and a link to a folder above it is not followed', () => {
  const directory = project({
    'app/.server/helper.js': "vi.mock('a')",
    'app/.cache/b.test.js': "vi.mock('b')",
    'elsewhere/c.test.js': "vi.mock('c')",
  });
  link(join(directory, 'elsewhere'), join(directory, 'app/linked'));
  link(directory, join(directory, 'elsewhere/up'));
  const { mocks, sharedFiles } = scanMocks(new Files(), [join(directory, 'app')]);
  expect(mocks.map(({ specifier }) => specifier).sort()).toEqual(['a', 'b', 'c', 'c']);
  expect(sharedFiles).toEqual(['app/linked/c.test.js', 'elsewhere/c.test.js'].map((file) => join(directory, file)));
});

test('a project is scanned with its set-up files, helpers and __mocks__ folders, without its packages', () => {
  const directory = project({
    'app/src/a.test.ts': "import '../../shared/helpers'; vi.mock('./a')",
    'app/src/b.test.js': 'jest.mock(name)',
    'app/src/__mocks__/c.ts': '',
    'app/__mocks__/@acme/kit.js': '',
    'app/.jest/setup.js': "jest.mock('hidden')",
    'app/.cache/old.js': "jest.mock('cached')",
    'app/node_modules/other/a.test.js': "jest.mock('other')",
    'app/node_modules/preset/setup.js': "require('./more')",
    'app/node_modules/preset/more.js': "jest.mock('preset')",
    'shared/helpers/index.ts': "export * from './mocks.js'",
    'shared/helpers/mocks.ts': "vi.mock('shared')",
  });
  const { mocks, computedIn } = scanMocks(
    new Files(),
    [join(directory, 'app')],
    [join(directory, 'app/node_modules/preset/setup.js')],
  );
  expect(mocks.map(({ kind, specifier, file }) => `${relative(directory, file)} ${kind} ${specifier}`).sort()).toEqual([
    'app/.jest/setup.js call hidden',
    'app/__mocks__/@acme/kit.js folder @acme/kit',
    'app/node_modules/preset/more.js call preset',
    'app/src/__mocks__/c.ts folder ../c',
    'app/src/__mocks__/c.ts folder c',
    'app/src/a.test.ts call ./a',
    'shared/helpers/mocks.ts call shared',
  ]);
  expect(computedIn).toEqual([join(directory, 'app/src/b.test.js')]);
});

test("a helper's stub counts, whichever library it is from", () => {
  expect(found("import { stub } from 'sinon'; import * as kit from 'kit'; stub(kit, 'a')")).toEqual(['spy kit']);
});

test('a helper outside the roots is read although a namesake has a likelier extension', () => {
  const directory = project({
    'app/a.test.js': "import '../helper.mjs';\ntest('a', () => {});",
    'helper.js': '',
    'helper.mjs': "vi.mock('kit');",
  });
  expect(scanMocks(new Files(), [join(directory, 'app')]).mocks).toMatchObject([{ specifier: 'kit' }]);
});
