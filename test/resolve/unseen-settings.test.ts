// Babel is not told how its caller resolves. What may be resolved in another way must not be left out.
import { join } from 'node:path';
import onDemand from '../../src';
import { babel, captureWarnings, sourcesIn } from '../support/compile';
import { HOSTS } from '../support/library';
import { dist, installed, node, project, ROOT, type Files } from '../support/project';

captureWarnings();
const sourcesOf = (cwd: string, source: string, host: object) =>
  sourcesIn(
    babel(`import { Lamp } from '${source}'; use(Lamp);`, {
      filename: join(cwd, 'app.js'),
      plugins: [[onDemand, { auto: true }]],
      ...host,
    }).code,
  );
const build = (folder: string) => ({
  [`${folder}/index.js`]: "export { Lamp } from './lamp.js'; export { Desk } from './desk.js';",
  [`${folder}/lamp.js`]: 'export const Lamp = 1;',
  [`${folder}/desk.js`]: 'export const Desk = 1;',
});
const withCondition = (condition: string) => {
  const exports = { '.': { [condition]: './a/index.js', default: './b/index.js' }, './*': './*' };
  return project(installed('shelf', { sideEffects: false, exports }, { ...build('a'), ...build('b') }));
};

test.each([
  ['worker', 'babel-loader', 'web', 'shelf'],
  ['worker', 'babel-loader', 'node', 'shelf/b/lamp.js'],
  ['electron', 'babel-loader', 'electron-renderer', 'shelf'],
  ['development', '@rollup/plugin-babel', undefined, 'shelf'],
  ['node-addons', '@babel/register', undefined, 'shelf/a/lamp.js'],
])('the condition %s under %s for %s gives %s', (condition, name, target, expected) => {
  const cwd = withCondition(condition);
  const withWebpack = project(installed('webpack', { version: '5.0.0' }, {}));
  expect(sourcesOf(cwd, 'shelf', { cwd: withWebpack, caller: { name, target } })).toEqual([expected]);
});

test.each([
  ['own', ['-C', 'own'], '', 'a'],
  ['own', ['--conditions=own'], '', 'a'],
  ['own', [], '--no-warnings --conditions "own"', 'a'],
  ['node-addons', ['--no-addons'], '', 'b'],
])('@babel/register follows the condition %s under %j and %j', (condition, flags, NODE_OPTIONS, folder) => {
  const script = `console.log(require('@babel/core').transformSync("export { Lamp } from 'shelf';", {
    filename: process.argv[1], caller: { name: '@babel/register' }, plugins: [[process.argv[2], { auto: true }]] }).code)`;
  const args = [...flags, '-e', script, join(withCondition(condition), 'app.js'), dist('index')];
  expect(sourcesIn(node(args, ROOT, { env: { NODE_OPTIONS } }))).toEqual([`shelf/${folder}/lamp.js`]);
});

test.each(['./impl', 'impl', './impl/index.js'])('the browser key %s replaces a folder', (key) => {
  const files = { 'index.js': "export { Lamp } from './impl';", 'web.js': 'export const Lamp = 2;', ...build('impl') };
  const cwd = project(installed('shelf', { sideEffects: false, browser: { [key]: './web.js' } }, files));
  expect(sourcesOf(cwd, 'shelf', HOSTS.bundler)).toEqual(['shelf/web']);
});

describe('beside the module that is used', () => {
  const EFFECT = 'globalThis.isSetUp = true; export const other = 1;';
  const behind = (sibling: string, sideEffects: string[], files: Files) => ({
    ...build('ui'),
    'ui/index.js': `export * from '${sibling}'; export * from './lamp.js';`,
    'package.json': { name: 'app', main: 'ui/index.js', sideEffects },
    ...files,
  });
  const platformFiles = (platform: string) =>
    behind('./setup', [`*.${platform}.js`], {
      'ui/setup.js': 'export const other = 1;',
      [`ui/setup.${platform}.js`]: EFFECT,
    });

  test('a listed script that is named like a sheet is kept', () => {
    const cwd = project(behind('./theme.css', ['*.css.js'], { 'ui/theme.css.js': EFFECT }));
    expect(sourcesOf(cwd, './ui', HOSTS.bundler)).toEqual(['./ui/theme.css', './ui/lamp.js']);
  });

  test('an own folder that is named like a built-in keeps the barrel', () => {
    const files = {
      'tsconfig.json': { compilerOptions: { baseUrl: '.' } },
      'ui/desk.js': "export * from 'constants';",
    };
    const withBuiltIn = behind('./desk.js', ['./constants/*'], files);
    expect(sourcesOf(project(withBuiltIn), './ui', HOSTS.bundler)).toEqual(['./ui/lamp.js']);
    expect(sourcesOf(project({ ...withBuiltIn, 'constants/index.js': EFFECT }), './ui', HOSTS.bundler)).toEqual([
      './ui',
    ]);
  });

  test.each([
    ['ios', 'jest'],
    ['native', 'jest'],
    ['web', 'bundler'],
  ])('a listed .%s file keeps the barrel under %s', (platform, host) => {
    expect(sourcesOf(project(platformFiles(platform)), './ui', HOSTS[host])).toEqual(['./ui']);
    const files = platformFiles(platform);
    expect(sourcesOf(project(installed('app', {}, files)), 'app', HOSTS[host])).toEqual(['app']);
  });
});
