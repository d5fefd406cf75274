import { join } from 'node:path';
import { runMetroSteps, testMetroSteps, type MetroResults } from '../support/metro';
import { installed, project } from '../support/project';
import { chain, configured, type Setup } from './support/chain';
import * as scripts from './support/scripts';
import { WITH_OWN_BARRELS } from './support/warm';

const exporting = (...files: string[]) =>
  Object.fromEntries(files.map((file) => [file, `export const ${file[0]} = '${file}';`]));

const KIT = installed(
  'kit',
  { main: 'index.js', sideEffects: false },
  {
    'index.js': ['A', 'B', 'C', 'D', 'Z'].map((name) => `export * from './${name}';`).join('\n'),
    ...exporting('A.js', 'A.native.js', 'A.ios.js', 'Z.js'),
    // Metro tries every platform for one extension before the next extension, so B.js wins.
    'B.js': "export { B } from './B-plain';",
    'B.native.ts': "export { B } from './B-native';",
    // Here the platform decides which module lies behind the barrel.
    'C.js': "export { C } from './C-plain';",
    'C.android.js': "export { C } from './C-android';",
    ...exporting('B-plain.js', 'B-native.js', 'C-plain.js', 'C-android.js', 'D.native.ts', 'D.tsx'),
  },
);
const KIT_APP = "import { A, B, C, D } from 'kit'; console.log(A, B, C, D);";
const KIT_OUTPUT = {
  ios: 'A.ios.js B-plain.js C-plain.js D.native.ts\n',
  android: 'A.native.js B-plain.js C-android.js D.native.ts\n',
};

/** Its modules have the same path with and without `exports`, and a CommonJS copy each. */
const DUAL = installed(
  'dual',
  {
    sideEffects: false,
    exports: {
      '.': { import: './index.js', require: './index.cjs' },
      './lamp': { import: './lamp.js', require: './lamp.cjs' },
    },
  },
  {
    'index.js': "export { Lamp } from './lamp.js'; export const other = 'of the barrel';",
    'index.cjs': "exports.Lamp = require('./lamp.cjs').Lamp;",
    'lamp.js': "export const Lamp = 'ES module';",
    'lamp.cjs': "exports.Lamp = 'CommonJS';",
  },
);

describe.each(['metro-0.81', 'metro-0.88'] as const)('%s', (name) => {
  const app = chain(name, {
    // React Native's configuration, without the parts that start React Native itself, so that Node can run the bundle.
    'metro.config.js': `const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
      module.exports = mergeConfig(getDefaultConfig(__dirname), {
        cacheStores: ({ FileStore }) => [new FileStore({ root: __dirname + '/.cache' })],
        fileMapCacheDirectory: __dirname,
        maxWorkers: 1,
        resolver: { useWatchman: false },
        serializer: { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] },
      });`,
  });
  beforeAll(() => void app().write({ ...KIT, ...DUAL }));

  describe('withOnDemand', () => {
    let results: MetroResults;
    beforeAll(() => {
      const { directory, node } = app();
      const entryPoint = join(directory, 'node_modules/babel-plugin-on-demand/dist/metro.js');
      results = runMetroSteps(project(), directory, entryPoint, node);
    });
    testMetroSteps(() => results);
  });

  function build(source: string, setup: Setup, platform = 'ios', isWarm = false) {
    if (!isWarm) app().remove('.cache');
    app().write({ 'index.js': source, ...configured('Metro through Babel', setup) });
    app().exec('metro', ['build', 'index.js', '--out', 'out.js', '--platform', platform, '--minify', 'false']);
    return { bundle: app().read('out.js'), output: app().run(['out.js']) };
  }

  test("the old options give babel-plugin-import's build", () => {
    const before = build(scripts.LODASH_APP, { plugin: 'import' });
    expect(build(scripts.LODASH_APP, {})).toEqual(before);
    expect(before.output).toBe(scripts.LODASH_OUTPUT);
    expect(before.bundle).not.toContain('debounce');
  });

  test('the catch-all writes no path that exists only through exports, cold and warm', () => {
    const cold = build(scripts.RXJS_APP, { options: { auto: true } });
    expect(cold.output).toBe(scripts.RXJS_OUTPUT);
    expect(build(scripts.RXJS_APP, { options: { auto: true } }, 'ios', true)).toEqual(cold);
  });

  test('nor does a named auto, which names withOnDemand', () => {
    const options = { libraryName: 'rxjs', auto: true };
    const resolve = { conditions: ['react-native', 'import'] };
    expect(() => build(scripts.RXJS_APP, { options })).toThrow(/ended with 0:[^]*Use withOnDemand/);
    expect(app().run(['out.js'])).toBe(scripts.RXJS_OUTPUT);
    if (name === 'metro-0.81') return;
    const { bundle, output } = build(scripts.RXJS_APP, { options: { ...options, resolve } });
    expect(output).toBe(scripts.RXJS_OUTPUT);
    expect(bundle).not.toContain('debounceTime');
  });

  test("a warm build sees an edit to one of the project's barrels, which the catch-all leaves", () => {
    const source = "import { Part } from './parts'; console.log(Part);";
    const outputWith = (module: string, isWarm: boolean) => {
      app().write({
        'parts/index.js': `export { Part } from './${module}';`,
        [`parts/${module}.js`]: `export const Part = '${module}';`,
      });
      return build(source, { options: WITH_OWN_BARRELS }, 'ios', isWarm).output;
    };
    expect([outputWith('old', false), outputWith('replacement', true)]).toEqual(['old\n', 'replacement\n']);
  });

  test('a package with two builds gives the one that its entry would', () => {
    const source = "import { Lamp } from 'dual'; console.log(Lamp);";
    expect(build(source, { plugin: 'import' }).output).toBe('ES module\n');
    const { bundle, output } = build(source, { options: { auto: true } });
    expect(output).toBe('ES module\n');
    expect(bundle).not.toContain('of the barrel');
  });

  test.each([
    ['ios', { libraryName: 'kit', auto: true }],
    ['android', { auto: true }],
  ])('on %s, %j loads the platform files that Metro chooses', (platform, options) => {
    expect(build(KIT_APP, { plugin: 'import' }, platform).output).toBe(KIT_OUTPUT[platform]);
    const { bundle, output } = build(KIT_APP, { options }, platform);
    expect(output).toBe(KIT_OUTPUT[platform]);
    expect(bundle).not.toContain('Z.js');
  });
});
