import { join } from 'node:path';
import { drive, installed, write, type Files } from './project';

const ICONS = (home: string) =>
  installed(
    'icons',
    {
      version: home === 'home' ? '1.0.0' : '2.0.0',
      sideEffects: false,
      // The icons themselves are hidden.
      exports: { '.': { 'react-native': './native/index.js', browser: './web/index.js' } },
    },
    Object.fromEntries(
      ['native', 'web'].flatMap((build) => [
        [`${build}/index.js`, `export { default as Home } from './${home}'; export { default as Bin } from './bin';`],
        ...[home, 'bin'].map((icon) => [`${build}/${icon}.js`, `export default '${build} ${icon}';`]),
      ]),
    ),
  );

const kit = (name: string): Files =>
  installed(
    name,
    { sideEffects: false },
    {
      'index.js': "export { name } from './name'; export { unused } from './unused';",
      'name.js': `export const name = '${name}';`,
      'unused.js': 'export const unused = 0;',
    },
  );

const UI = (button: string) =>
  `import './before'; export { Button } from './${button}'; export * from './card'; import './after';`;

const FILES: Files = {
  'package.json': { name: 'app', sideEffects: ['ui/before.js', 'ui/after.js'] },
  'index.js': `import { Button } from './ui'; import { Home } from 'icons'; import { bin } from 'toolbar';
    log(Button, Home, bin);`,
  'ui/index.js': UI('button'),
  'ui/before.js': "log('before');",
  'ui/after.js': "log('after');",
  'ui/button.js': "export const Button = 'button';",
  'ui/button.ios.js': "export const Button = 'iOS button';",
  'ui/round.js': "export const Button = 'round';",
  'ui/card.js': "export const Card = 'card';",
  ...ICONS('home'),
  ...installed('toolbar', {}, { 'index.js': "import { Bin } from 'icons'; export const bin = Bin;" }),

  'replaced.js': `import { name as a } from 'resolved'; import { name as b } from 'aliased'; import { name as c } from 'macro';
    import { name as d } from 'patched'; import { name as e } from 'by-name'; import { Card } from '~/ui';
    log(a, b, c, d, e, Card, 'TRANSFORMED');`,
  'jsconfig.json': { compilerOptions: { paths: { '~/*': ['./*'] } } },
  'patch.js': "export const name = 'the patch';",
  ...Object.assign({}, ...['resolved', 'by-resolver', 'aliased', 'by-babel', 'macro', 'patched', 'by-name'].map(kit)),

  // `Derived` finds `Base` only because the barrel loads that first, or because both imports are split.
  'cycle.js': "import { Derived } from './shapes'; log(new Derived().name());",
  'shapes/index.js': "export { Base } from './base'; export { Derived } from './derived'; export * from './other';",
  'shapes/base.js': "export class Base { name() { return 'base'; } }",
  'shapes/derived.js': "import { Base } from './index'; export class Derived extends Base {}",
  'shapes/other.js': 'export const other = 0;',

  'named.js': "import { pick } from 'tools'; log(pick);",
  'whole.js': "import * as tools from 'tools';\nlog(tools);",
  ...installed('tools', {}, { 'index.js': "exports.pick = 'bundle';", 'pick.js': "module.exports = 'pick';" }),

  'babel.config.js': `module.exports = { plugins: [({ template }) => ({ visitor: { ImportDeclaration(path) {
    const { source, specifiers } = path.node;
    if (source.value === 'aliased') source.value = 'by-babel';
    if (source.value === 'by-name' && specifiers[0].imported.name === 'name') source.value = './patch';
    source.value = source.value.replace('~/', './');
    if (source.value === 'macro') path.replaceWith(template.statement.ast('var ' + specifiers[0].local.name + ' = "expanded";'));
  } } })] };`,
};

const configuration = (packages: string, entryPoint: string): Files => ({
  'transformer.js': `const upstream = require('module').createRequire(${JSON.stringify(join(packages, 'node_modules/metro/package.json'))})('metro-babel-transformer');
    exports.transform = (file) => {
      if (!/probe|metro-runtime/.test(file.filename)) globalThis.compiled.push(file.filename);
      return upstream.transform({ ...file, src: file.src.replace('TRANSFORMED', 'transformed') });
    };`,
  'metro.config.js': `const { withOnDemand } = require(${JSON.stringify(entryPoint)});
    const config = {
      projectRoot: __dirname,
      watchFolders: [${JSON.stringify(join(packages, 'node_modules/metro-runtime'))}],
      cacheStores: ({ FileStore }) => [new FileStore({ root: __dirname + '/../cache' })],
      fileMapCacheDirectory: __dirname + '/..',
      maxWorkers: 1,
      reporter: { update() {} },
      server: { port: 0 },
      transformer: {
        babelTransformerPath: require.resolve('./transformer'),
        getTransformOptions: async () => ({ transform: { experimentalImportSupport: true } }),
      },
      resolver: {
        useWatchman: false,
        nodeModulesPaths: [${JSON.stringify(join(packages, 'node_modules'))}],
        unstable_enablePackageExports: true,
        unstable_conditionsByPlatform: { ios: ['react-native'], web: ['browser'] },
        resolveRequest(context, name, platform) {
          if (name === './name' && /patched/.test(context.originModulePath)) name = '../../patch';
          return context.resolveRequest(context, name === 'resolved' ? 'by-resolver' : name, platform);
        },
      },
    };
    module.exports = async () => (globalThis.options ? { ...withOnDemand(config, globalThis.options) } : config);`,
});

const options = { auto: true };
const TOOLS = { libraryName: 'tools', libraryDirectory: '' };

/** They share one cache, in this order. */
const STEPS = {
  plainIos: { platform: 'ios' },
  plainWeb: { platform: 'web' },
  ios: { options, platform: 'ios' },
  web: { options, platform: 'web' },
  warm: { options, platform: 'ios' },
  excluded: { options: { ...options, exclude: '**/node_modules' }, platform: 'ios' },
  off: { options, platform: 'ios', isOff: true },
  plainReplaced: { platform: 'ios', entry: 'replaced.js' },
  replaced: { options, platform: 'ios', entry: 'replaced.js' },
  cycle: { options, platform: 'ios', entry: 'cycle.js' },
  named: { options: TOOLS, platform: 'ios', entry: 'named.js' },
  whole: { options: { ...TOOLS, preventFullImport: true }, platform: 'ios', entry: 'whole.js' },
  edited: { options, platform: 'ios', write: { 'ui/index.js': UI('round') } },
  upgraded: { options, platform: 'ios', write: ICONS('house') },
  served: { serve: true, options, platform: 'ios' },
  servedEdit: { serve: true, write: { 'ui/index.js': UI('button') } },
  servedMistake: { serve: true, write: { 'ui/index.js': 'export {' } },
  servedMended: { serve: true, write: { 'ui/index.js': UI('round') } },
  servedUpgrade: {
    serve: true,
    write: { 'node_modules/icons/native/index.js': "export { default as Home, default as Bin } from './bin';" },
  },
};

export interface StepResult {
  output: string[];
  modules: string[];
  /** The files that were not in Metro's cache. */
  compiled: string[];
  source: string;
  added: string[];
  modified: string[];
  error: string;
}

export type MetroResults = Record<keyof typeof STEPS, StepResult>;

/** Runs all the steps in one process, with the Metro that is installed in `packages`. */
export function runMetroSteps(parent: string, packages: string, entryPoint: string, node?: string): MetroResults {
  const directory = write(join(parent, 'app'), { ...FILES, ...configuration(packages, entryPoint) });
  return drive('metro.cjs', { packages, steps: STEPS }, directory, node);
}

const barrelsIn = ({ modules }: StepResult) => modules.filter((name) => /(ui|icons\/\w+)\/index/.test(name));

export function testMetroSteps(resultsOf: () => MetroResults): void {
  test("each platform skips the project's barrels and those that dependencies import, and runs as before", () => {
    const { plainIos, plainWeb, ios, web } = resultsOf();
    expect(ios.output).toEqual(['before', 'after', 'iOS button native home native bin']);
    expect(web.output).toEqual(['before', 'after', 'button web home web bin']);
    expect([plainIos.output, plainWeb.output]).toEqual([ios.output, web.output]);
    expect([plainIos, plainWeb, ios, web].map((result) => barrelsIn(result).length)).toEqual([2, 2, 0, 0]);
    expect(ios.modules).not.toContain('ui/card.js');
  });

  test('the source map has the file as it was written', () => {
    expect(resultsOf().ios.source).toBe(FILES['index.js']);
  });

  test('ON_DEMAND=off gives the plain build from a warm cache', () => {
    expect(resultsOf().off.modules).toEqual(resultsOf().plainIos.modules);
  });

  test('exclude leaves dependencies as they are', () => {
    expect(barrelsIn(resultsOf().excluded)).toEqual(['node_modules/icons/native/index.js']);
  });

  test("the user's resolveRequest, transformer and Babel plugins keep their effect", () => {
    const { plainReplaced, replaced } = resultsOf();
    expect(replaced.output).toEqual([
      'before',
      'after',
      'by-resolver by-babel expanded the patch the patch card transformed',
    ]);
    expect(plainReplaced.output).toEqual(replaced.output);
    expect(barrelsIn(replaced)).toEqual([]);
    expect(replaced.modules).not.toContain('node_modules/by-resolver/unused.js');
  });

  test('a cycle through a barrel is split on all its sides', () => {
    expect(resultsOf().cycle).toMatchObject({
      output: ['base'],
      modules: ['cycle.js', 'shapes/base.js', 'shapes/derived.js'],
    });
  });

  test('a convention applies, and an error names the line', () => {
    expect(resultsOf().named.output).toEqual(['pick']);
    expect(resultsOf().whole.error).toMatch(/^whole\.js:2:5: \[babel-plugin-on-demand\]/);
  });

  test('a warm build sees an edit and an upgrade, and compiles only what they change', () => {
    const { warm, edited, upgraded } = resultsOf();
    expect(warm.compiled).toEqual([]);
    expect(edited.output[2]).toBe('round native home native bin');
    expect(edited.compiled).toEqual(['index.js', 'ui/round.js']);
    expect(upgraded.output[2]).toBe('round native house native bin');
  });

  test('the dev server sends an update when a skipped barrel changes, breaks or is mended', () => {
    const { served, servedEdit, servedMistake, servedMended, servedUpgrade } = resultsOf();
    expect(barrelsIn(served)).toEqual([]);
    expect(servedEdit).toMatchObject({ added: ['ui/button.ios.js'], modified: ['index.js'] });
    expect(servedEdit.output[2]).toBe('iOS button native house native bin');
    expect(servedMistake.error).toMatch(/ui.index\.js/);
    expect(servedMended.output[2]).toBe('round native house native bin');
    expect(servedUpgrade.output[2]).toBe('round native bin native bin');
  });
}
