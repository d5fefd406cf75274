import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { app, command, json } from '../support/command';
import { installed, ROOT } from '../support/project';

const APP = { 'src/app.js': "import { Lamp } from 'shelf';\nuse(Lamp);" };
const OPTIONS = "{ libraryName: 'shelf' }";
const BABEL = `{ plugins: [['on-demand', ${OPTIONS}]] }`;
const LOADER = `{ loader: 'babel-loader', options: ${BABEL} }`;
const plugin = (entry: string) => `require('babel-plugin-on-demand/${entry}')(${OPTIONS})`;
const SPLIT = { warnings: [], libraries: [{ libraryName: 'shelf', split: ['Lamp'] }] };

describe('finds the options', () => {
  test.each([
    ['craco.config.js', 'webpack', `module.exports = () => ({ style: {}, babel: ${BABEL} });`],
    [
      'config-overrides.js',
      'webpack',
      `module.exports = (config) => { config.module.rules.push(${LOADER}); return config; };`,
    ],
    [
      'vue.config.js',
      'webpack',
      `module.exports = { configureWebpack: (config) => { config.module.rules.push(${LOADER}); } };`,
    ],
    [
      'next.config.js',
      'webpack',
      `module.exports = { webpack(config, { isServer }) { if (!isServer) config.plugins.push(${plugin('webpack')}); return config; } };`,
    ],
    [
      'config/webpack.dev.js',
      'webpack',
      `module.exports = async (env, { mode }) => [{ mode, module: { rules: [{ oneOf: [${LOADER}] }] } }];`,
    ],
    ['rspack.config.js', 'rspack', `module.exports = { plugins: [${plugin('rspack')}] };`],
    ['rsbuild.config.js', 'rspack', `module.exports = { tools: { rspack: { plugins: [${plugin('rspack')}] } } };`],
    [
      'vite.config.js',
      'vite',
      `const other = () => ({}); module.exports = { root: '.', plugins: [other({ babel: ${BABEL} })] };`,
    ],
    ['vitest.config.js', 'vitest', `module.exports = { plugins: [Promise.resolve(${plugin('vite')})] };`],
    [
      'rollup.config.mjs',
      'rollup',
      `import split from 'babel-plugin-on-demand/rollup'; export default [{ plugins: [split(${OPTIONS})] }];`,
    ],
  ])('in %s', (file, host, text) => {
    expect(json(app({ ...APP, [file]: text }), 'check', 'src')).toMatchObject({
      ...SPLIT,
      configuration: { source: 'file', file, host },
    });
  });

  test('in a TypeScript file, with functions among them', () => {
    const files = {
      'webpack.config.ts': `import { options } from './options';
        const config: object = { module: { rules: [{ options: { plugins: [['on-demand', options]] } }] } }; export default config;`,
      'options.ts': "export const options = { libraryName: 'shelf', customName: (name: string) => 'shelf/lib/vase' };",
    };
    expect(
      json(app({ ...APP, ...files }, ROOT), 'explain', 'shelf', 'Lamp', '--config', 'webpack.config.ts').exports,
    ).toMatchObject([{ module: { path: 'shelf/lib/vase' } }]);
  });

  test('in a build script, without running it', () => {
    const directory = app({
      ...APP,
      'build.js': `const split = require('babel-plugin-on-demand/esbuild'); require('fs').writeFileSync('built', ''); build([split(${OPTIONS})]);`,
    });
    expect(json(directory, 'check', 'src', '--config', 'build.js')).toMatchObject({
      ...SPLIT,
      configuration: { host: 'esbuild' },
    });
    expect(existsSync(join(directory, 'built'))).toBe(false);
  });

  test('in a Babel configuration that --config names', () => {
    const directory = app({
      ...APP,
      'config/babel.config.js': `module.exports = (api) => (api.cache(true), ${BABEL});`,
    });
    expect(json(directory, 'check', 'src', '--config', 'config/babel.config.js')).toMatchObject(SPLIT);
  });

  test('of the host that is asked for, and otherwise names the other files that have some', () => {
    const directory = app({
      ...APP,
      '.babelrc': { plugins: [['on-demand', { libraryName: 'cupboard' }]] },
      'vite.config.js': `setInterval(() => {}, 1000); process.stdout.write('loading'); module.exports = { plugins: [${plugin('vite')}] };`,
    });
    expect(json(directory, 'check', 'src', '--host', 'vite')).toMatchObject(SPLIT);
    expect(command(directory, 'check', 'src').stdout).toContain(
      'vite.config.js names the plugin too. To use its options, pass --config vite.config.js.',
    );
  });
});

describe('where the options cannot be found', () => {
  test.each([
    [
      'has none',
      'module.exports = { style: {}, babel: { plugins: [] } };',
      ['--config', 'craco.config.js'],
      'No options for the plugin were found in "craco.config.js"',
    ],
    [
      'ends the process',
      "process.exit(3); module.exports = require('babel-plugin-on-demand');",
      [],
      'names the plugin, but it did not load: It called process.exit(3)',
    ],
    [
      'has them for another environment',
      `module.exports = ({ env }) => env === 'production' && { babel: { plugins: [['on-demand', load()]] } };`,
      [],
      'Choose another with --env',
    ],
  ])('in a file that %s, the message offers --library', (_, text, args, message) => {
    const { status, stderr } = command(app({ ...APP, 'craco.config.js': text }), 'check', ...args);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(stderr).toContain('--library NAME');
    expect(stderr).not.toContain('is missing');
  });

  test('--library stands in for them', () => {
    expect(json(app(APP), 'check', '--library', 'shelf')).toMatchObject({
      ...SPLIT,
      configuration: { source: 'flag' },
    });
  });
});

describe('under babel-loader', () => {
  const warningsFor = (config: string) =>
    json(
      app({ ...APP, '.babelrc': BABEL, 'webpack.config.js': `module.exports = ${config};` }),
      'check',
      'src',
    ).warnings.map(({ message }) => message);

  test.each([
    ["{ externals: [{ shelf: 'Shelf' }] }", /"externals".*bypass/],
    [
      "{ externals: ({ request }, done) => done(null, request === 'shelf' ? 'Shelf' : undefined) }",
      /"externals".*bypass/,
    ],
    [
      '{ plugins: [new (class ModuleFederationPlugin { _options = { shared: { shelf: { singleton: true } } } })()] }',
      /Module Federation's "shared".*bypass/,
    ],
    ['{ externals: /^shelf/ }', /"shelf\/lib\/lamp", become externals too/],
    ["{ resolve: { alias: { shelf$: 'fork' } } }", /an alias.*bypass/],
    ["{ resolve: { alias: { shelf: 'fork' } } }", /an alias.*paths of the original/],
  ])('check warns of %s', (config, message) => {
    expect(warningsFor(config)).toEqual([expect.stringMatching(message)]);
  });

  test('check does not warn of other libraries, nor of an alias to the installed copy', () => {
    expect(
      warningsFor("{ externals: ['react'], resolve: { alias: { shelf: __dirname + '/node_modules/shelf' } } }"),
    ).toEqual([]);
  });
});

test('explain shows the step that takes the default export out of a CommonJS module', () => {
  const marked = "Object.defineProperty(exports, '__esModule', { value: true });";
  const directory = app(
    installed(
      'cupboard',
      { main: 'index.js' },
      {
        'index.js': `${marked} exports.Cup = require('./cup').default;`,
        'cup.js': `${marked} exports.default = {};`,
      },
    ),
  );
  expect(command(directory, 'explain', 'cupboard', 'Cup', '--library', 'cupboard', '--from', 'a.mjs').stdout).toMatch(
    /import _CupModule from "cupboard\/cup.js";\n {2}const Cup = .*_CupModule\.default/,
  );
});

test.each([
  ['package.json', { babel: { plugins: [['on-demand', { libraryName: 'shelf' }]] } }],
  ['src/.babelrc.json', { plugins: [['on-demand', { libraryName: 'shelf' }]] }],
  ['babel.config.js', `module.exports = { overrides: [{ test: /app\\.js$/, ...${BABEL} }] };`],
])("finds Babel's options in %s", (file, content) => {
  expect(json(app({ ...APP, 'a.js': '', 'src/a.js': '', [file]: content }), 'check')).toMatchObject({
    ...SPLIT,
    configuration: { source: 'babel' },
  });
});

describe('explain answers for Jest', () => {
  const CUPBOARD = installed(
    'cupboard',
    { main: 'lib/index.js', module: 'es/index.js', sideEffects: false },
    {
      'es/index.js': "export { Cup } from './cup.js';",
      'es/cup.js': 'export const Cup = 1;',
      'lib/index.js': "exports.Cup = require('./cup.js').Cup;",
      'lib/cup.js': 'exports.Cup = 1;',
    },
  );
  const options = { libraryName: 'cupboard', auto: true };
  const jestConfig = (more: object) => ({
    'jest.config.json': { transform: { '\\.js$': ['babel-plugin-on-demand/jest', options] }, ...more },
  });
  const explained = (files: object, ...args: string[]) =>
    json(app({ ...CUPBOARD, ...files }, ROOT), 'explain', 'cupboard', 'Cup', ...args);

  test('with the Babel plugin, which gives Jest another build than webpack', () => {
    const files = { '.babelrc': { plugins: [['on-demand', options]] } };
    expect(explained(files).exports[0].module.path).toMatch(/^cupboard\/es\/cup/);
    expect(explained(files, '--host', 'jest').exports[0].module.path).toMatch(/^cupboard\/lib\/cup/);
  });

  test('with the options of the transformer', () => {
    expect(explained(jestConfig({}))).toMatchObject({
      configuration: { host: 'jest', file: 'jest.config.json' },
      exports: [{ module: { path: expect.stringMatching(/^cupboard\/lib\/cup/) } }],
    });
  });

  test('with the options of withOnDemand, and points at measure for what defer saves', () => {
    const config =
      "module.exports = require('babel-plugin-on-demand/jest').withOnDemand({}, { auto: true, defer: true });";
    const directory = app(
      { ...CUPBOARD, 'jest.config.js': config, 'a.js': "import { Cup } from 'cupboard'; use(Cup);" },
      ROOT,
    );
    expect(json(directory, 'check').warnings).toMatchObject([{ code: 'defer-not-counted' }]);
    expect(json(directory, 'explain', 'cupboard', 'Cup')).toMatchObject({
      configuration: { host: 'jest' },
      exports: [{ module: { path: expect.stringMatching(/^cupboard\/lib\/cup/) } }],
    });
  });

  test('where moduleNameMapper replaces the library', () => {
    const files = { ...jestConfig({ moduleNameMapper: { '^cupboard$': '<rootDir>/fake.js' } }), 'fake.js': '' };
    expect(explained(files).exports).toMatchObject([{ entryUse: { code: 'replaced' } }]);
  });
});

test("without a Babel configuration, --host node answers for Node's own loader", () => {
  const kit = installed(
    'kit',
    { sideEffects: false, exports: { import: './index.mjs', require: './index.js' } },
    {
      'index.mjs': "export { a } from './a.mjs';",
      'a.mjs': 'export const a = 1;',
      'index.js': "exports.a = require('./a.js').a;",
      'a.js': 'exports.a = 1;',
    },
  );
  const directory = app(kit);
  const explain = (from: string) => json(directory, 'explain', 'kit', 'a', '--host', 'node', '--from', from);
  const { configuration, exports } = explain('app.mjs');
  expect(configuration.caller).toBeUndefined();
  expect(exports[0].module.path).toBe('./node_modules/kit/a.mjs');
  expect(explain('app.ts').exports[0].module.path).toBe('./node_modules/kit/a.js');
});

test("a path below a pattern's package is the catch-all's, as in a build", () => {
  const directory = app({
    ...installed('@acme/ui', {}, { 'forms.js': "export { a } from './a.js';", 'a.js': 'export const a = 1;' }),
    '.babelrc': { plugins: [['on-demand', { libraries: [{ libraryName: '@acme/*' }, { auto: true }] }]] },
    'app.js': "import { a } from '@acme/ui/forms'; use(a);",
  });
  expect(json(directory, 'check').libraries).toEqual([]);
});
