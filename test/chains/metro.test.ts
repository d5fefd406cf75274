import { installed } from '../support/project';
import { chain, configured, type Setup } from './support/chain';
import * as scripts from './support/scripts';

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

describe.each(['metro-0.81', 'metro-0.88'] as const)('%s', (name) => {
  const app = chain(name, {
    // React Native's configuration, without the parts that start React Native itself, so that Node can run the bundle.
    'metro.config.js': `const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
      module.exports = mergeConfig(getDefaultConfig(__dirname), {
        cacheStores: [],
        fileMapCacheDirectory: __dirname,
        maxWorkers: 1,
        resolver: { useWatchman: false },
        serializer: { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] },
      });`,
  });
  beforeAll(() => void app().write(KIT));

  function build(source: string, setup: Setup, platform = 'ios') {
    app().write({ 'index.js': source, ...configured('Metro', setup) });
    app().exec('metro', ['build', 'index.js', '--out', 'out.js', '--platform', platform, '--minify', 'false']);
    return { bundle: app().read('out.js'), output: app().run(['out.js']) };
  }

  test("the old options give babel-plugin-import's build", () => {
    const before = build(scripts.LODASH_APP, { plugin: 'import' });
    expect(build(scripts.LODASH_APP, {})).toEqual(before);
    expect(before.output).toBe(scripts.LODASH_OUTPUT);
    expect(before.bundle).not.toContain('debounce');
  });

  test.each(scripts.RXJS_AUTO)('%j writes paths that Metro resolves', (options) => {
    expect(build(scripts.RXJS_APP, { options }).output).toBe(scripts.RXJS_OUTPUT);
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
