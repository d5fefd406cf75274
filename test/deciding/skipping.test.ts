import { captureWarnings } from '../support/compile';
import { importsAfter, using } from '../support/imports';
import { HOSTS } from '../support/library';
import { installed, project, type Files } from '../support/project';

const warnings = captureWarnings();
const NAMED = { libraryName: 'kit', auto: true };
const CATCH_ALL = { auto: true };
const OBJECT = 'export default {};';
const PARTS = {
  'index.js': ['first', 'scene', 'lights', 'camera'].map((name) => `export * from './${name}.js';`).join('\n'),
  'first.js': 'export const first = 1;',
  'scene.js': 'export class Scene {}',
  'lights.js': "import { Scene } from './scene.js'; Scene.prototype.light = 1; export const Light = 1;",
  'camera.js': 'export const Camera = 1;',
};
const withKit = (manifest: object, files: Files, others: Files = {}) =>
  project({ 'package.json': { name: 'app' }, ...installed('kit', manifest, files), ...others });

describe('sideEffects in a package', () => {
  test.each([
    [false, ['kit/scene'], ['kit/scene'], []],
    [
      ['./lights.js', 'first.js'],
      ['kit/first', 'kit/scene', 'kit/lights'],
      ['kit/first', 'kit/scene', 'kit/lights'],
      [],
    ],
    [['*.css'], ['kit/scene'], ['kit/scene'], []],
    [true, ['kit'], ['kit'], ['declared-side-effects']],
    [undefined, ['kit/scene'], ['kit'], ['undeclared']],
  ])('%j', (sideEffects, named, caught, reasons) => {
    const directory = withKit({ sideEffects }, PARTS);
    expect(importsAfter(directory, using('Scene', 'kit'), NAMED).sources).toEqual(named);
    expect(importsAfter(directory, using('Scene', 'kit'), CATCH_ALL)).toEqual({ sources: caught, reasons });
  });

  test('a listed module that lies deeper than the barrel is kept', () => {
    const files = {
      ...PARTS,
      'camera.js': "import './deep/patch.js'; export const Camera = 1;",
      'deep/patch.js': 'patch();',
    };
    const directory = withKit({ sideEffects: ['deep/*'] }, files);
    expect(importsAfter(directory, using('Scene', 'kit'), NAMED).sources).toEqual(['kit/scene', 'kit/deep/patch']);
  });

  test('the nearest package.json speaks for its folder', () => {
    const directory = withKit(
      { sideEffects: false },
      {
        'index.js': "export * from './patches/index.js'; export * from './scene.js';",
        'scene.js': PARTS['scene.js'],
        'patches/package.json': { sideEffects: true },
        'patches/index.js': 'patch(); export const patched = true;',
      },
    );
    expect(importsAfter(directory, using('Scene', 'kit'), NAMED).sources).toEqual(['kit/patches', 'kit/scene']);
  });

  test('the effects come before what the file imports next', () => {
    const code = `${using('Scene', 'kit')} import './mine'; ${using('Camera', 'kit')}`;
    const { sources } = importsAfter(withKit({ sideEffects: ['lights.js'] }, PARTS), code, NAMED);
    expect(sources).toEqual(['kit/scene', 'kit/lights', 'kit/camera', './mine']);
  });

  test('an interop helper of a CommonJS barrel is not kept', () => {
    const index = `var _interopRequireDefault = require("helpers").default;
      Object.defineProperty(exports, "__esModule", { value: true });
      Object.defineProperty(exports, "Scene", { enumerable: true, get: function () { return _scene.default; } });
      var _scene = _interopRequireDefault(require("./scene"));`;
    const files = { 'index.js': index, 'scene.js': 'exports.__esModule = true; exports.default = {};' };
    const directory = withKit({ sideEffects: false }, files, installed('helpers', {}, { 'index.js': '' }));
    expect(importsAfter(directory, using('Scene', 'kit')).sources).toEqual(['kit/scene']);
  });
});

describe('an import cycle in a package', () => {
  const cycle = (loop: string) =>
    withKit(
      { sideEffects: false },
      {
        'index.js': "export * from './line.js'; export * from './chain.js'; export * from './dot.js';",
        'line.js': "import { Loop } from './loop.js'; export const Line = () => Loop;",
        'loop.js': `import { Chain } from './chain.js'; ${loop}`,
        'chain.js': "import { Line } from './line.js'; export class Chain { first() { return Line; } }",
        'dot.js': 'export const Dot = 1;',
      },
    );

  test.each([NAMED, CATCH_ALL])('is entered where the barrel enters it, with %j', (options) => {
    const directory = cycle('export class Loop extends Chain {}');
    expect(importsAfter(directory, using('Chain', 'kit'), options).sources).toEqual(['kit/line', 'kit/chain']);
    expect(importsAfter(directory, using('Line', 'kit'), options).sources).toEqual(['kit/line']);
    expect(importsAfter(directory, using('Dot', 'kit'), options).sources).toEqual(['kit/dot']);
  });

  test('needs nothing if no module reads another while it loads', () => {
    expect(importsAfter(cycle('export const Loop = () => Chain;'), using('Chain', 'kit')).sources).toEqual([
      'kit/chain',
    ]);
  });
});

describe('one copy of a library', () => {
  const BY_NAME = { libraryName: 'kit', libraryDirectory: '', camel2DashComponentName: false };
  const MODULES = { 'partial.js': 'module.exports = {};', 'template.js': 'module.exports = {};' };
  const besideEntry = "import kit, { partial } from 'kit'; partial(kit);";

  test('a file that keeps a bundled entry takes nothing from its modules', () => {
    const directory = withKit({}, { ...MODULES, 'index.js': '(function () { module.exports = make(); })();' });
    expect(importsAfter(directory, besideEntry, BY_NAME)).toEqual({
      sources: ['kit'],
      reasons: expect.arrayContaining(['second-copy']),
    });
    expect(importsAfter(directory, using('partial', 'kit'), BY_NAME).sources).toEqual(['kit/partial']);
    expect(importsAfter(directory, using('template', 'kit'), BY_NAME).reasons).toEqual(['whole-object-method']);
  });

  test('an entry that is built from the modules is no second copy', () => {
    const directory = withKit({}, { ...MODULES, 'index.js': "exports.partial = require('./partial');" });
    expect(importsAfter(directory, besideEntry, BY_NAME).sources).toEqual(['kit/partial', 'kit']);
  });

  test('a barrel stays where hosts differ on the file that it means', () => {
    const directory = withKit(
      { sideEffects: false },
      { 'index.js': "export { default as A } from './a';", 'a.mjs': OBJECT, 'a/index.js': OBJECT },
    );
    expect(importsAfter(directory, using('A', 'kit'), NAMED).sources).toEqual(['kit']);
  });

  test("Jest does not have Node's module-sync condition", () => {
    const build = (folder: string) => ({
      [`${folder}/index.js`]: "exports.A = require('./a.js');",
      [`${folder}/a.js`]: 'module.exports = {};',
    });
    const directory = withKit(
      { exports: { '.': { 'module-sync': './sync/index.js', default: './plain/index.js' }, './*': './*' } },
      { ...build('sync'), ...build('plain') },
    );
    const inJest = { caller: HOSTS.jest.caller };
    expect(importsAfter(directory, using('A', 'kit'), NAMED, inJest).sources).toEqual(['kit/plain/a.js']);
  });
});

test('a directive keeps a barrel only where it can mean something', () => {
  const directory = withKit({ sideEffects: false }, { ...PARTS, 'index.js': `'use client'; ${PARTS['index.js']}` });
  const under = (caller: object) => importsAfter(directory, using('Scene', 'kit'), CATCH_ALL, { caller });
  expect(under(HOSTS.bundler.caller)).toEqual({ sources: ['kit'], reasons: ['directive-boundary'] });
  expect(under(HOSTS.jest.caller).sources).toEqual(['kit/scene']);
});

const CLIENT = "'use client'; import './setup.js'; export const Camera = 1;";

test.each([
  ['a barrel', { 'index.js': `'use client'; import './setup.js'; export * from './scene.js';` }, ['kit']],
  ['a client component', { 'camera.js': CLIENT }, ['kit/scene', 'kit/camera']],
  [
    'an action',
    { 'camera.js': "'use server'; import './first.js'; export const Camera = 1;" },
    ['kit/scene', 'kit/camera'],
  ],
  [
    'one of two modules that load it',
    {
      'camera.js': CLIENT,
      'index.js': "export * from './scene.js'; export * from './camera.js'; export * from './first.js';",
    },
    ['kit'],
  ],
])('a side effect under the directive of %s is not moved to the importer', (_, files, sources) => {
  const directory = withKit(
    { sideEffects: ['./setup.js'] },
    {
      ...PARTS,
      'index.js': "export * from './scene.js'; export * from './camera.js';",
      'scene.js': `'use client'; ${PARTS['scene.js']}`,
      'first.js': "import './setup.js';",
      'setup.js': 'window.ready = true;',
      ...files,
    },
  );
  const under = (caller: object) => importsAfter(directory, using('Scene', 'kit'), CATCH_ALL, { caller });
  expect(under(HOSTS.bundler.caller)).toEqual({ sources, reasons: sources.length > 1 ? [] : ['directive-boundary'] });
  expect(under(HOSTS.jest.caller).sources.sort()).toEqual(['kit/scene', 'kit/setup']);
});

test('under Jest alone, the catch-all reaches a module that exports hides', () => {
  const directory = withKit({ sideEffects: false, exports: './index.js' }, PARTS);
  const under = (caller: object) => importsAfter(directory, using('Scene', 'kit'), CATCH_ALL, { caller });
  expect(under(HOSTS.bundler.caller)).toEqual({ sources: ['kit'], reasons: ['hidden-by-exports'] });
  expect(under(HOSTS.jest.caller).sources).toEqual(['./node_modules/kit/scene.js']);
});

describe('verify', () => {
  test.each(['cssinjs/theme/Theme.js', 'cssinjs/palette.js'])(
    'sees that lib/theme is not the Theme of %s',
    (module) => {
      const directory = withKit(
        { main: 'lib/index.js' },
        {
          'lib/index.js': "export * from './cssinjs/index.js'; export { default as theme } from './theme/index.js';",
          'lib/cssinjs/index.js': `export { default as Theme } from '../${module}';`,
          [`lib/${module}`]: OBJECT,
          'lib/theme/index.js': OBJECT,
        },
      );
      expect(importsAfter(directory, using('Theme', 'kit'), { libraryName: 'kit' }).sources).toEqual([
        `kit/lib/${module.slice(0, -3)}`,
      ]);
      expect(importsAfter(directory, using('theme', 'kit'), { libraryName: 'kit' }).sources).toEqual(['kit/lib/theme']);
    },
  );

  test('finds the module that a bundled entry loads from another folder', () => {
    const directory = withKit(
      { main: 'lib/kit.js' },
      {
        'lib/kit.js': `module.exports = (function (modules) { return { Fade: modules[0]() }; })([
          function () { return require("kit/lib/transitions/fade"); }]);`,
        'lib/transitions/fade.js': 'exports.__esModule = true; exports.default = {};',
      },
    );
    expect(importsAfter(directory, using('Fade', 'kit'), { libraryName: 'kit' }).sources).toEqual([
      'kit/lib/transitions/fade',
    ]);
  });
});

test("a child in its parent's folder gets its own style", () => {
  const directory = withKit(
    {},
    {
      'index.js': "export { XyForm, XyFormItem, XyFormLabel } from './parts/form/index.js';",
      'parts/form/index.js': 'export const XyForm = {}, XyFormItem = {}, XyFormLabel = {};',
      'parts/form/style/css.js': '',
      'parts/form-item/style/css.js': '',
    },
  );
  const styleOf = (name: string) => importsAfter(directory, using(name, 'kit'), { ...NAMED, style: 'css' }).sources[0];
  expect(['XyForm', 'XyFormItem', 'XyFormLabel'].map(styleOf)).toEqual(
    ['form', 'form-item', 'form'].map((folder) => `kit/parts/${folder}/style/css`),
  );
});

test.each([
  ['#lib', /"imports" in package\.json/],
  ['@/widgets', /looks like an alias/],
  ['./widgets', /from the importing file/],
  ['absent-package', /Install it/],
])('the warning for %s, which is not found, names the likely fix', (libraryName, fix) => {
  importsAfter(withKit({}, {}), using('A', libraryName), { libraryName, auto: true });
  expect(warnings).toEqual([expect.stringMatching(fix)]);
});
