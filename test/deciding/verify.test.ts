import component from '../../src/component';
import { captureWarnings } from '../support/compile';
import { compileUse, HOSTS, namesThatDiffer, withShelf } from '../support/library';
import { installed, project } from '../support/project';

const warnings = captureWarnings();
const build = (folder: string) => ({
  [`${folder}/index.js`]:
    "export { default as Alert, showAlert } from './alert/index.js'; export { default as theme } from './theme/index.js'; export const version = 1;",
  [`${folder}/alert/index.js`]: 'export default {}; export function showAlert() {}',
  [`${folder}/alert/style/index.less`]: '',
  [`${folder}/theme/index.js`]: 'export default {};',
});
let directory: string;
beforeAll(
  () =>
    void (directory = withShelf(
      { main: 'lib/index.js', module: 'es/index.js' },
      { ...build('lib'), ...build('es'), 'lib/card.vue': '', 'lib/dark/alert.css': '' },
    )),
);
const sources = (names: string, options = {}, host?) => compileUse(directory, names, options, host).sources;

test('a path that exists under any extension is kept', () => {
  expect(sources('Card, Alert')).toEqual(['shelf/lib/alert', 'shelf/lib/card']);
});

test('a wrong path is corrected from the entry of its build, whatever that is called', () => {
  const icons = withShelf(
    { module: 'esm/shelf.js' },
    {
      'esm/shelf.js': "export { default as LampIcon } from './icons/lamp.js';",
      'esm/icons/index.js': "export { default as Lamp } from './lamp.js';",
      'esm/icons/lamp.js': 'export default {};',
    },
  );
  expect(compileUse(icons, 'LampIcon', { libraryDirectory: 'esm/icons' }).sources).toEqual(['shelf/esm/icons/lamp']);
});

test.each(['lib', 'es'])('a wrong path is corrected within %s, with the style of its folder', (libraryDirectory) => {
  expect(compileUse(directory, 'showAlert', { libraryDirectory, style: true }).imports).toEqual([
    `import "shelf/${libraryDirectory}/alert/style";`,
    `import { showAlert as _showAlert } from "shelf/${libraryDirectory}/alert";`,
  ]);
});

test('what the entry defines, or does not export, stays on it with no style', () => {
  expect(compileUse(directory, 'version, AlertProps', { style: true })).toMatchObject({
    sources: ['shelf'],
    reasons: ['defined-in-entry', 'not-exported'],
  });
});

test('a missing style is skipped silently', () => {
  expect([sources('theme', { style: true }), warnings]).toEqual([['shelf/lib/theme'], []]);
});

test('a kind of style that no component has gives one warning', () => {
  expect(sources('theme, Alert', { style: 'css' })).toEqual(['shelf/lib/alert', 'shelf/lib/theme']);
  expect(warnings).toEqual([expect.stringContaining('This version of "shelf" ships no styles')]);
});

test('a path outside the library is trusted', () => {
  expect(sources('Alert', { customName: (name) => `@/wrappers/${name}`, style: true })).toEqual([
    '@/wrappers/alert/style',
    '@/wrappers/alert',
  ]);
});

test('verify: false, or a library that is not installed, trusts the convention', () => {
  const expected = ['shelf/lib/version/style', 'shelf/lib/version'];
  expect([
    sources('version', { style: true, verify: false }),
    compileUse(project(), 'version', { style: true }).sources,
    warnings,
  ]).toEqual([expected, expected, []]);
});

test("the component dialect skips a theme's missing base.css, and mixin falls back", () => {
  const host = { ...HOSTS.bundler, plugin: component };
  expect(sources('Alert', { styleLibraryName: 'dark' }, host)).toEqual(['shelf/lib/dark/alert.css', 'shelf/lib/alert']);
  expect(sources('Alert', { styleLibrary: { name: 'light', mixin: true }, style: 'style/index.less' }, host)).toEqual([
    'shelf/lib/alert/style/index.less',
    'shelf/lib/alert',
  ]);
});

describe('fullySpecified', () => {
  test('writes the file of a folder and the extension', () => {
    expect(sources('Alert', { fullySpecified: true, style: true })).toEqual([
      'shelf/lib/alert/style/index.less',
      'shelf/lib/alert/index.js',
    ]);
  });

  test.each(['app.mjs', 'app.mts'])('is the default in %s, and can be switched off', (file) => {
    expect([sources('Alert', {}, { file }), sources('Alert', { fullySpecified: false }, { file })]).toEqual([
      ['shelf/lib/alert/index.js'],
      ['shelf/lib/alert'],
    ]);
  });

  test("gives Node the entry's values from both kinds of CommonJS module", () => {
    const commonJs = project(
      installed(
        'shelf',
        {},
        {
          'index.js': "exports.plain = require('./lib/plain'); exports.marked = require('./lib/marked').default;",
          'lib/plain.js': 'module.exports = () => {};',
          'lib/marked/index.js': "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = {};",
        },
      ),
    );
    const { code, sources: paths } = compileUse(commonJs, 'plain, marked', {}, HOSTS.nodeEsm);
    expect([paths, namesThatDiffer(commonJs, code, 'mjs')]).toEqual([
      ['shelf/lib/marked/index.js', 'shelf/lib/plain.js'],
      [],
    ]);
  });
});
