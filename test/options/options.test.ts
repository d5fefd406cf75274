import { join } from 'node:path';
import onDemand from '../../src';
import { babel, captureWarnings, sourcesIn, split } from '../support/compile';
import { project, ROOT } from '../support/project';

const warnings = captureWarnings();
const CODE = "import { WallClock } from 'shelf';\nuse(WallClock);";
const sources = (options: object, code = CODE) => sourcesIn(split(code, { libraryName: 'shelf', ...options }).code);

describe('callbacks', () => {
  test('get the dashed name or the path, and the file', () => {
    const customName = jest.fn((name) => `shelf/x/${name}`);
    const style = jest.fn((path) => `${path}.css`);
    expect(sources({ customName, style })).toEqual(['shelf/x/wall-clock.css', 'shelf/x/wall-clock']);
    const file = expect.objectContaining({ opts: expect.objectContaining({ filename: join(ROOT, 'input.js') }) });
    expect(customName.mock.calls).toEqual([['wall-clock', file]]);
    expect(style.mock.calls).toEqual([['shelf/x/wall-clock', file]]);
  });

  test.each(['style', 'customStyleName'])('%s may give a list or nothing', (option) => {
    expect(sources({ [option]: () => ['a.css', false, 'b.css'] })).toEqual(['a.css', 'b.css', 'shelf/lib/wall-clock']);
    for (const nothing of [false, undefined, null, ''])
      expect(sources({ [option]: () => nothing })).toEqual(['shelf/lib/wall-clock']);
  });

  test('customStyleName wins over styleLibraryDirectory', () => {
    expect(sources({ style: true, styleLibraryDirectory: 'themes', customStyleName: (name) => `${name}.css` })[0]).toBe(
      'wall-clock.css',
    );
  });

  test('a module may export the function as CommonJS', () => {
    const directory = project({ 'name.js': 'module.exports = (name) => `from-file/${name}`;' });
    expect(sources({ customName: join(directory, 'name.js') })).toEqual(['from-file/wall-clock']);
  });

  test.each([
    [{ customName: './missing.js' }, /The "customName" module "\.\/missing\.js" did not load.*\(2:5\)/],
    [{ customStyleName: join(ROOT, 'package.json') }, /The "customStyleName" module .* exports no function.*\(2:5\)/],
    [{ style: () => JSON.parse('{') }, /The "style" function threw for "WallClock".*\(2:5\)/],
    [{ customName: async () => 'x' }, /The "customName" function returned Promise.*synchronously/],
  ])('a failure names the option and the position: %j', (options, message) => {
    expect(() => sources(options)).toThrow(message);
  });
});

test.each([
  ['member', 'QRCodeView2D'],
  ['kebabCase member', 'qr-code-view2-d'],
  ['snakeCase member', 'qr_code_view2_d'],
  ['camelCase member', 'qrCodeView2D'],
  ['legacyKebabCase member', 'q-r-code-view2-d'],
  ['legacySnakeCase member', 'q_r_code_view2_d'],
  ['upperCase member', 'QRCODEVIEW2D'],
  ['lowerCase member', 'qrcodeview2d'],
])('the template {{ %s }}', (placeholder, expected) => {
  expect(sources({ customName: `shelf/{{${placeholder}}}` }, "export { QRCodeView2D } from 'shelf';")).toEqual([
    `shelf/${expected}`,
  ]);
});

describe('validation', () => {
  test.each([
    [{ libraryName: '' }, 'The option "libraryName" got "". It takes the name'],
    [{ style: 1 }, 'The option "style" got 1. It takes true, false, "css" or a function.'],
    [{ importOrder: 'top' }, 'The option "importOrder" got "top". It takes "hoist", "source" or "sorted".'],
    [{ overrides: { Lamp: true } }, 'The option "overrides.Lamp" got true. It takes false or { path, export, style }.'],
    [
      { resolve: { conditions: 'import' } },
      'The option "resolve.conditions" got "import". It takes a list of strings.',
    ],
    [{ libraries: [{ libraryName: 'shed' }] }, 'Both "libraryName" and "libraries" are given.'],
    [{ customName: 'shelf/{{ name }}' }, 'has the unknown placeholder {{ name }}'],
  ])('%j is an error', (options, message) => {
    expect(() => sources(options)).toThrow(message);
  });

  test.each([
    [
      { libraryDirectry: 'es' },
      'The option "libraryDirectry" is unknown and has no effect. Did you mean "libraryDirectory"?',
    ],
    [{ style: 'less' }, 'The option "style" got "less", which imports no styles. Did you mean true?'],
  ])('%j warns once and still builds', (options, message) => {
    expect([sources(options), sources(options)]).toEqual([['shelf/lib/wall-clock'], ['shelf/lib/wall-clock']]);
    expect(warnings).toEqual([expect.stringContaining(message)]);
  });
});

describe('preventFullImport', () => {
  test.each([
    ["import 'shelf';", 'imported for its side effects'],
    ["export * from 'shelf';", 'is re-exported'],
    ["export * as S from 'shelf';", 'is re-exported'],
    ["import('shelf');", 'loaded by import()'],
    ["import S from 'shelf'; S[key];", 'a key known only at run time'],
    ["import S from 'shelf'; S();", 'is called'],
    ["import S from 'shelf'; S.a++;", 'is changed'],
    ["import { mixin } from 'shelf'; mixin();", '"mixin" works on the whole'],
  ])('rejects %s', (code, reason) => {
    expect(() => sources({ preventFullImport: true }, code)).toThrow(reason);
  });

  test('allows what loads only parts', () => {
    expect(
      sources(
        { preventFullImport: true },
        "import * as S from 'shelf'; import All from 'shelf'; S.Lamp; log('shelf');",
      ),
    ).toEqual(['shelf/lib/lamp']);
  });
});

test("a file's output does not depend on the files before it", () => {
  const plugins = [[onDemand, { libraryName: 'shelf', style: true }]];
  const first = babel(CODE, { plugins }).code;
  babel("import * as WallClock from 'shelf'; use(WallClock, WallClock.Lamp);", { plugins });
  expect(babel(CODE, { plugins }).code).toBe(first);
});

test('many names that differ only in digits get distinct variables', () => {
  const names = Array.from({ length: 40 }, (_, index) => `Icon${index}`);
  const { code } = split(`import { ${names} } from 'shelf'; const _Icon25 = 0; use(${names});`, {
    libraryName: 'shelf',
  });
  expect(new Set(code.match(/(?<=import |const )_Icon\d*/g)).size).toBe(41);
});
