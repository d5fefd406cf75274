import { join } from 'node:path';
import typescript from 'typescript';
import { BARREL, NAMES } from '../support/barrel';
import { babel, captureWarnings, splitText } from '../support/compile';
import { compileUse, HOSTS, namesThatDiffer, withShelf } from '../support/library';

const warnings = captureWarnings();
const AUTO = { auto: true };
const PURE = { main: 'index.js', sideEffects: false };
const OBJECT = 'export default {};';

describe('an ES barrel', () => {
  test('gives each name as default, named or namespace', () => {
    expect(compileUse(withShelf(PURE, BARREL), `${NAMES}, version`, AUTO).imports).toEqual([
      'import _Lamp, { shade as _shade } from "shelf/lamp";',
      'import _Vase from "shelf/group/vase";',
      'import { pot as _pot } from "shelf/group";',
      'import * as _tools from "shelf/tools";',
      'import _Desk from "shelf/desk";',
      'import { inner as _outer } from "shelf/tools";',
      "import { version } from 'shelf';",
    ]);
  });

  test('gives the same values in Node', () => {
    const directory = withShelf({ ...PURE, type: 'module' }, BARREL);
    const { code, reasons } = compileUse(directory, NAMES, AUTO, HOSTS.nodeEsm);
    expect([reasons, namesThatDiffer(directory, code, 'mjs')]).toEqual([[], []]);
  });

  test('a name that two stars offer is split only if both mean the same', () => {
    const directory = withShelf(PURE, {
      'index.js': "export * from './a.js'; export * from './b.js'; export { own } from './c.js';",
      'a.js': "export const clash = 1, own = 1; export { same } from './c.js';",
      'b.js': "export const clash = 2; export * from './c.js';",
      'c.js': 'export const same = {}, own = 3;',
    });
    expect(compileUse(directory, 'clash, same, own', AUTO)).toMatchObject({
      sources: ['shelf/c', 'shelf'],
      reasons: ['ambiguous'],
    });
  });

  test('a namespace is the very one when Node requires the barrel', () => {
    const directory = withShelf(
      { ...PURE, type: 'module' },
      { ...BARREL, 'index.js': "export * as tools from './tools.js'; export * as lamp from './lamp.js';" },
    );
    const { code, sources, reasons } = compileUse(directory, 'tools, lamp', AUTO, HOSTS.jest);
    // Node's `require` gives a stand-in for a module that has a default export.
    expect([sources, reasons]).toEqual([['shelf/tools', 'shelf'], ['interop']]);
    expect(namesThatDiffer(directory, code, 'cjs')).toEqual([]);
  });

  describe('that points past the public barrel of a hidden module', () => {
    const LAMPS = "export { Lamp } from './lamp.js'; export { Shade } from './shade.js';";
    const use = (lampIndex: string) => {
      const directory = withShelf(
        { type: 'module', exports: { '.': './index.js', './*': './parts/*/index.js' } },
        {
          'index.js': LAMPS.replaceAll('./', './parts/lamp/'),
          'parts/lamp/index.js': lampIndex,
          'parts/lamp/lamp.js': 'export const Lamp = {};',
          'parts/lamp/shade.js': 'export const Shade = {};',
          'parts/lamp/extra.js': 'export const Shade = {}, extra = {};',
        },
      );
      return { directory, ...compileUse(directory, 'Shade', AUTO, HOSTS.nodeEsm) };
    };

    test('is split through that barrel', () => {
      const { directory, code, sources } = use(LAMPS);
      expect([sources, namesThatDiffer(directory, code, 'mjs')]).toEqual([['shelf/lamp'], []]);
    });

    test.each([
      ['gives another value', "export { Lamp as Shade } from './lamp.js';"],
      ['loads a module that the entry does not', `${LAMPS} export { extra } from './extra.js';`],
      ['runs code', `${LAMPS} register();`],
      ['adds a directive', `'use client'; ${LAMPS}`],
    ])('stays if that barrel %s', (_, lampIndex) => {
      expect(use(lampIndex)).toMatchObject({ sources: ['shelf'], reasons: ['hidden-by-exports'] });
    });
  });

  test('in TypeScript, its types get no module', () => {
    const directory = withShelf(
      { main: 'src/index.ts' },
      {
        'src/index.ts': "export { Lamp, LampProps } from './lamp'; export type { Size } from './size';",
        'src/lamp.tsx': 'export interface LampProps {} export const Lamp = (props: LampProps) => <a />;',
      },
    );
    expect(compileUse(directory, 'Lamp, LampProps', AUTO)).toMatchObject({
      sources: ['shelf/src/lamp', 'shelf'],
      reasons: ['not-exported'],
    });
  });
});

describe('a CommonJS barrel gives the same values', () => {
  const compiledBy = (compile: (code: string) => string) =>
    Object.fromEntries(Object.entries(BARREL).map(([name, code]) => [name, compile(code)]));
  const withBabel = (options: object) => (code: string) =>
    babel(code, { presets: [['@babel/preset-env', { modules: 'commonjs', targets: 'ie 11', ...options }]] }).code;
  const withTsc = (code: string) =>
    typescript.transpile(code, { module: typescript.ModuleKind.CommonJS, esModuleInterop: true });

  test.each([
    ['as Babel writes it', compiledBy(withBabel({}))],
    ['as Babel writes it in loose mode', compiledBy(withBabel({ loose: true }))],
    ['as tsc writes it', compiledBy(withTsc)],
  ])('%s', (_, files) => {
    const directory = withShelf({ main: 'index.js' }, files);
    const { code, reasons } = compileUse(directory, NAMES, AUTO, HOSTS.jest);
    expect([reasons, namesThatDiffer(directory, code, 'cjs')]).toEqual([[], []]);
  });

  test.each([
    [
      'assignments',
      "module.exports.plain = require('./plain'); exports.part = require('./parts').part; exports.marked = require('./marked').default;",
    ],
    [
      'an object',
      "const { part } = require('./parts'); module.exports = { plain: require('./plain'), part, get marked() { return require('./marked').default; } };",
    ],
  ])('written by hand, with %s', (_, index) => {
    const directory = withShelf(
      {},
      {
        'index.js': index,
        'plain.js': 'module.exports = () => {};',
        'parts.js': 'exports.part = {};',
        'marked.js': 'exports.__esModule = true; exports.default = {};',
      },
    );
    const { code, reasons } = compileUse(directory, 'plain, part, marked', AUTO, HOSTS.jest);
    expect([reasons, namesThatDiffer(directory, code, 'cjs')]).toEqual([[], []]);
  });

  test("beside a module that has one of tsc's enums", () => {
    const directory = withShelf(
      {},
      {
        'index.js': withTsc("export * from './sizes.js'; export * from './lamp.js';"),
        'sizes.js': withTsc('export enum Size { Small } export const sizes = Object.keys(Size);'),
        'lamp.js': withTsc('export const Lamp = {};'),
      },
    );
    const { code, sources } = compileUse(directory, 'Size, Lamp', AUTO, HOSTS.jest);
    expect([sources, namesThatDiffer(directory, code, 'cjs')]).toEqual([['shelf/sizes', 'shelf/lamp'], []]);
  });

  test.each([
    'if (true) exports.Lamp = {};',
    "(function (key) { exports[key] = {}; })('Lamp');",
    'Object.assign(module.exports, { Lamp: {} });',
    'exports.swap = function () { this.Lamp = {}; }; exports.swap();',
  ])('when the barrel goes on to replace one: %s', (replace) => {
    const directory = withShelf(PURE, {
      'index.js': `exports.Lamp = require('./lamp'); ${replace}`,
      'lamp.js': 'module.exports = {};',
    });
    expect(namesThatDiffer(directory, compileUse(directory, 'Lamp', AUTO, HOSTS.jest).code, 'cjs')).toEqual([]);
  });

  test('with a default export that is not marked as one, in Babel and in a bundler', async () => {
    const directory = withShelf(
      {},
      { 'index.js': "exports.Lamp = require('./lamp').default;", 'lamp.js': 'exports.default = {};' },
    );
    const host = { ...HOSTS.jest, file: 'app.ts', presets: [...HOSTS.jest.presets, '@babel/preset-typescript'] };
    const { code, reasons } = compileUse(directory, 'Lamp', AUTO, host);
    expect([reasons, namesThatDiffer(directory, code, 'cjs')]).toEqual([[], []]);

    const source = "import { Lamp } from 'shelf'; export const values = { Lamp };";
    const edited = await splitText(source, { libraryName: 'shelf', ...AUTO }, join(directory, 'app.mjs'));
    expect(edited.code).toContain('shelf/lamp.js');
    expect(namesThatDiffer(directory, edited.code, 'mjs')).toEqual([]);
  });

  test('when Node imports it, where a default import is the whole exports', () => {
    const directory = withShelf({ main: 'index.js' }, compiledBy(withBabel({})));
    const { code, sources } = compileUse(directory, 'Lamp, shade, Vase', AUTO, HOSTS.nodeEsm);
    expect([sources, namesThatDiffer(directory, code, 'mjs')]).toEqual([['shelf/lamp.js', 'shelf/group/vase.js'], []]);
  });
});

describe('nothing is lost', () => {
  const LAMP = "export { default as Lamp } from './lamp.js';";
  const use = (index: string, manifest = {}, files = {}) =>
    compileUse(
      withShelf(manifest, {
        'index.js': index,
        'lamp.js': OBJECT,
        'global.js': 'window.a = 1;',
        'all.css': '',
        ...files,
      }),
      'Lamp',
      AUTO,
    );

  test("a barrel's bare imports are carried along, on their side of the module", () => {
    expect(use(`import './global.js'; ${LAMP} import './all.css';`).sources).toEqual([
      'shelf/global',
      'shelf/lamp',
      'shelf/all.css',
    ]);
  });

  test.each([
    ['side-effects', `${LAMP} register();`, {}],
    ['side-effects', "import Lamp from './lamp.js'; Lamp.extra = 1; export { Lamp };", { sideEffects: false }],
    ['side-effects', `import 'polyfill'; ${LAMP}`, {}],
    ['directive-boundary', `'use client'; ${LAMP}`, {}],
    ['hidden-by-exports', LAMP, { exports: './index.js' }],
    ['hidden-by-exports', `import './global.js'; ${LAMP}`, { exports: { '.': './index.js', './lamp': './lamp.js' } }],
    ['opaque', "export * from './missing.js';", {}],
    ['defined-in-entry', "import base from './lamp.js'; export const Lamp = [base];", {}],
  ])('a name stays for %s: %s', (reason, index, manifest) => {
    expect(use(index, manifest)).toMatchObject({ sources: ['shelf'], reasons: [reason] });
  });

  test('code in a barrel that is declared free of side effects is skipped', () => {
    expect(use(`${LAMP} log();`, { sideEffects: false }).sources).toEqual(['shelf/lamp']);
  });

  test('a module with the same directive keeps the boundary', () => {
    expect(use(`'use client'; ${LAMP}`, {}, { 'lamp.js': `'use client'; ${OBJECT}` }).sources).toEqual(['shelf/lamp']);
  });

  test('a module that imports the entry is loaded through it, but a comment that does is no import', () => {
    expect(use(LAMP, {}, { 'lamp.js': `import './index.js'; ${OBJECT}` }).reasons).toEqual(['import-cycle']);
    expect(use(LAMP, {}, { 'lamp.js': `/**\n * import { Lamp } from 'shelf';\n */\n${OBJECT}` }).reasons).toEqual([]);
  });

  test('an import cycle is entered where the entry enters it', () => {
    const directory = withShelf(
      { type: 'module' },
      {
        'index.js': "export { Child } from './child.js'; export { Base } from './base.js';",
        'base.js': "import { Child } from './child.js'; export class Base { make() { return new Child(); } }",
        'child.js': "import { Base } from './base.js'; export class Child extends Base {}",
      },
    );
    expect(namesThatDiffer(directory, compileUse(directory, 'Base', AUTO, HOSTS.nodeEsm).code, 'mjs')).toEqual([]);
  });

  test('tslib does not count as a side effect', () => {
    const index = typescript.transpile(`${LAMP} export * from './other.js';`, {
      module: typescript.ModuleKind.CommonJS,
      esModuleInterop: true,
      importHelpers: true,
    });
    expect(use(index, {}, { 'other.js': 'export const other = 1;' }).sources).toEqual(['shelf/lamp']);
  });

  test("Babel's runtime helpers do not count as side effects", () => {
    const index = `var _interopRequireDefault = require("@babel/runtime/helpers/interopRequireDefault").default;
Object.defineProperty(exports, "Lamp", {
  enumerable: true,
  get: function () {
    return _lamp.default;
  }
});
var _lamp = _interopRequireDefault(require("./lamp"));
`;
    expect(use(index).sources).toEqual(['shelf/lamp']);
  });
});

describe('a barrel that cannot be read gives one warning, and its imports stay', () => {
  const chain = Object.fromEntries(
    Array.from({ length: 70 }, (_, depth) => [`${depth}.js`, `export * from './${depth + 1}.js';`]),
  );

  test.each([
    [/"shelf\/index\.js" does not parse/, { 'index.js': "export { Lamp from './lamp.js';" }],
    [/"shelf\/index\.js" is larger than the limit of 32 MiB/, { 'index.js': ' '.repeat(33 * 2 ** 20) }],
    [
      /"shelf\/64\.js" lies deeper than the limit of 64/,
      { 'index.js': "export * from './0.js';", ...chain, '70.js': 'export const Lamp = 1, Vase = 2;' },
    ],
  ])('%s', (message, files) => {
    expect(compileUse(withShelf({}, files), 'Lamp, Vase', AUTO).imports).toEqual([
      "import { Lamp, Vase } from 'shelf';",
    ]);
    expect(warnings).toEqual([expect.stringMatching(message)]);
  });
});

test.each([
  ['import provide from', 'provide()', 'shelf/lamp'],
  ['import provide, { context } from', 'provide(context)', 'shelf'],
  ['import * as provider from', 'Object.keys(provider)', 'shelf'],
])('a cycle with %s and %s gives %s, as only a late re-export needs an earlier module', (head, use, specifier) => {
  const directory = withShelf(
    { sideEffects: false },
    {
      'index.js': "export { context } from './context.js'; export { Lamp } from './lamp.js';",
      'lamp.js': "import './provider.js'; export const Lamp = {};",
      'provider.js': `import { message } from './message.js'; export { context } from './context.js';
        export default function provide() { return () => message; }`,
      'message.js': `${head} './provider.js'; export const message = ${use};`,
      'context.js': 'export const context = {};',
    },
  );
  expect(compileUse(directory, 'Lamp', AUTO).sources.pop()).toBe(specifier);
});
