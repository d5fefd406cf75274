// Each path has to be one that the tool behind Babel can load. test/chains proves the same on the tools themselves.
import { join } from 'node:path';
import type * as t from '@babel/types';
import onDemand from '../../../src';
import { babel, captureWarnings, sourcesIn } from '../../support/compile';
import { HOSTS } from '../../support/library';
import { dist, installed, node, project, type Files } from '../../support/project';

const warnings = captureWarnings();
const APP = "import { Lamp } from 'shelf'; use(Lamp);";
const NAMED = { libraryName: 'shelf', auto: true };

const shelf = (manifest: object, files: Files, others: Files = {}) =>
  project({ ...installed('shelf', { sideEffects: false, ...manifest }, files), ...others });

const esBuild = (folder: string) => ({
  [`${folder}/index.js`]: "export { default as Lamp } from './lamp'; export { default as Desk } from './desk';",
  [`${folder}/lamp/index.js`]: 'export default {};',
  [`${folder}/desk/index.js`]: 'export default {};',
});
const COMMONJS_BUILD = {
  'lib/index.js': "exports.Lamp = require('./lamp').default; exports.Desk = require('./desk').default;",
  'lib/lamp/index.js': 'exports.__esModule = true; exports.default = {};',
  'lib/desk/index.js': 'exports.__esModule = true; exports.default = {};',
};
const twoBuilds = () => shelf({ main: 'lib/index.js', module: 'es/index.js' }, { ...esBuild('es'), ...COMMONJS_BUILD });

describe.each([NAMED, { auto: true }])('with %j', (options) => {
  const compile = (cwd: string, caller?: object, others = {}) =>
    babel(APP, {
      cwd,
      filename: join(cwd, 'app.js'),
      plugins: [[onDemand, options]],
      caller: caller as never,
      ...others,
    });
  const sources = (cwd: string, caller?: object, others = {}) => sourcesIn(compile(cwd, caller, others).code);

  describe('where the host may ignore exports', () => {
    const LOADER = { name: 'babel-loader', supportsStaticESM: true, target: 'web' };
    const METRO = { name: 'metro', platform: 'ios' };
    const withWebpack = (version?: string, subpaths: object = { './internal/*': './es/*/index.js' }) =>
      shelf(
        { main: 'es/index.js', exports: { '.': './es/index.js', ...subpaths } },
        esBuild('es'),
        version ? installed('webpack', { version }, {}) : {},
      );

    test.each([
      ['5.0.0', 'shelf/internal/lamp'],
      ['4.47.0', 'shelf/es/lamp'],
    ])('webpack %s gets %s', (version, specifier) => {
      expect(sources(withWebpack(version), LOADER)).toEqual([specifier]);
    });

    test.each([LOADER, METRO, undefined])('%j gets a path that works either way, or the entry', (caller) => {
      expect(sources(withWebpack(), caller)).toEqual(['shelf']);
      expect(sources(withWebpack(undefined, { './es/*': './es/*' }), caller)).toEqual(['shelf/es/lamp/index.js']);
    });
  });

  describe("Next's server, which bundles a package or leaves it to Node,", () => {
    const next = (isServer: boolean) => ({ name: 'next-babel-turbo-loader', supportsStaticESM: true, isServer });

    test('gets a full path into a package that has one build', () => {
      const files = { 'index.js': "export { Lamp } from './lamp.js';", 'lamp.js': 'export const Lamp = {};' };
      expect(sources(shelf({ type: 'module', main: 'index.js' }, files), next(true))).toEqual(['shelf/lamp.js']);
    });

    test.each([
      { main: 'lib/index.js', module: 'es/index.js' },
      { main: 'lib/index.js', browser: 'es/index.js' },
      { exports: { '.': { 'react-server': './es/index.js', default: './lib/index.js' }, './*': './*' } },
    ])('stays quietly on the entry of %j, where a path could load a second copy', (manifest) => {
      const directory = shelf(manifest, { ...esBuild('es'), ...COMMONJS_BUILD });
      expect(sources(directory, next(true))).toEqual(['shelf']);
      expect(sources(directory, next(false))).toEqual([expect.stringContaining('/lamp')]);
      expect(warnings).toEqual([]);
    });
  });

  test('on Babel 7.0, whose module transform does not announce itself, a CommonJS build gets lib/', () => {
    const onBabel70 = (api: object, ...rest: [object, string]) =>
      onDemand({ ...api, version: '7.0.0', caller: undefined, addExternalDependency: undefined }, ...rest);
    const rewriteModuleStatementsAndPrepareHeader = () => {};
    const moduleTransform = { visitor: { Program: { exit: () => rewriteModuleStatementsAndPrepareHeader() } } };
    const beside = (...others: object[]) =>
      sources(twoBuilds(), undefined, { plugins: [[onBabel70, options], ...others] });
    expect(beside(moduleTransform)).toEqual(['shelf/lib/lamp']);
    expect(beside()).toEqual(['shelf/es/lamp']);
  });

  describe('under Metro', () => {
    const EXPO = { isServer: false };
    const builds = ['native', 'web', 'es', 'main'];
    const fields = { 'react-native': 'native', browser: 'web', module: 'es', main: 'main' };

    test.each([
      ['ios', {}, 'native'],
      ['web', {}, 'native'],
      ['ios', EXPO, 'native'],
      ['web', EXPO, 'web'],
      ['web', { isServer: true }, 'main'],
      ['web', { isServer: true, isReactServer: true }, 'es'],
    ])('%s with %j gets the %s build', (platform, more, build) => {
      const directory = shelf(fields, Object.assign({}, ...builds.map(esBuild)));
      expect(sources(directory, { name: 'metro', platform, ...more })).toEqual([`shelf/${build}/lamp`]);
    });

    test("Expo's web build prefers module to main", () => {
      expect(sources(twoBuilds(), { name: 'metro', platform: 'web', ...EXPO })).toEqual(['shelf/es/lamp']);
    });

    test.each([
      ['ios', {}, ['js', 'native.ts'], 'js'],
      ['ios', {}, ['js', 'native.js'], 'native.js'],
      ['ios', {}, ['native.js', 'ios.js', 'android.js'], 'ios.js'],
      ['web', {}, ['js', 'native.js'], 'native.js'],
      ['ios', EXPO, ['js', 'native.ts'], 'native.ts'],
      ['web', EXPO, ['js', 'native.js'], 'js'],
      ['tvos', EXPO, ['native.ts', 'ios.js'], 'ios.js'],
    ])('%s with %j chooses among %j the %s file', (platform, more, endings, chosen) => {
      const moduleOf = (ending: string) => `from-${ending.replace('.', '-')}`;
      const files = endings.flatMap((ending) => [
        [`group.${ending}`, `export { Lamp } from './${moduleOf(ending)}';`],
        [`${moduleOf(ending)}.js`, 'export const Lamp = {};'],
      ]);
      const directory = shelf({}, { 'index.js': "export * from './group';", ...Object.fromEntries(files) });
      expect(sources(directory, { name: 'metro', platform, ...more })).toEqual([`shelf/${moduleOf(chosen)}`]);
    });

    test('a new require call has the position of the import, by which Metro gives it the import condition', () => {
      const { ast } = compile(
        twoBuilds(),
        { name: 'metro' },
        { ast: true, presets: [{ plugins: [require.resolve('@babel/plugin-transform-modules-commonjs')] }] },
      );
      const declaration = ast.program.body.find(({ type }) => type === 'VariableDeclaration') as t.Node;
      expect([declaration.loc?.start.column, declaration.loc?.end.column]).toEqual([0, APP.indexOf(';') + 1]);
    });
  });
});

test.each([NAMED, { auto: true }, { libraryName: 'shelf', libraryDirectory: 'missing' }])(
  "under Plug'n'Play, %j finds the package that Yarn names",
  (options) => {
    const folder = '.yarn/cache/shelf.zip/node_modules/shelf';
    const directory = project(installed('shelf', { main: 'es', sideEffects: false }, esBuild('es'), folder));
    const script = `process.versions.pnp = '3';
      require('module').findPnpApi = () => ({
        resolveToUnqualified(request) {
          if (request !== 'shelf/package.json') throw new Error('Not a dependency');
          return ${JSON.stringify(join(directory, folder, 'package.json'))};
        },
      });
      const plugins = [[require(${JSON.stringify(dist('index'))}), ${JSON.stringify(options)}]];
      require(${JSON.stringify(require.resolve('@babel/core'))}).transformSync(${JSON.stringify(APP)}, { filename: 'app.js', plugins }).code`;
    expect(sourcesIn(node(['-p', script], directory))).toEqual(['shelf/es/lamp']);
  },
);

test('under Metro, the warning about exports names the wrapper, since one list of conditions cannot suit every platform', () => {
  const exports = { '.': './es/index.js', './internal/*': './es/*/index.js' };
  const directory = shelf({ main: 'es/index.js', exports }, esBuild('es'));
  const compile = (resolve?: object) =>
    babel(APP, { filename: join(directory, 'app.js'), plugins: [[onDemand, { ...NAMED, resolve }]], ...HOSTS.metro });
  const [{ hint }] = (compile().metadata as never as { onDemand }).onDemand.warnings;
  expect(hint).toMatch(/^Use withOnDemand from "babel-plugin-on-demand\/metro"/);
  expect(sourcesIn(compile({ conditions: ['react-native', 'import'] }).code)).toEqual(['shelf/internal/lamp']);
});

test.each([
  ['#lib', 'Map it under "imports"'],
  ['@/ui', 'It looks like an alias'],
  ['./parts', 'Check its spelling'],
])('the warning for %s does not say to install it', (libraryName, hint) => {
  const plugins = [[onDemand, { libraryName, auto: true }]];
  babel(`import { Lamp } from '${libraryName}'; use(Lamp);`, { filename: join(project(), 'app.js'), plugins });
  expect(warnings).toEqual([expect.stringContaining(hint)]);
  expect(warnings[0]).not.toContain('Install');
});
