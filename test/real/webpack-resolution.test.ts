import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { configFile, kit, testCases, using, type Case } from '../support/bundler-cases';

const GLOBAL = `'var ({ Button: () => "global Button" })'`;
const CONVENTION = { libraryName: 'kit' };
const SHIM = { 'shim.js': "export const Button = () => 'shim Button';" };
const WHOLE = 'unused | kit Button';

const withPlugin = (plugin: string) => `plugins: [ours, ${plugin}]`;
const externals = (value: string, prints = 'global Button'): Case => ({ settings: `externals: ${value}`, prints });
const shared = (plugin: string): Case => ({
  settings: withPlugin(plugin),
  files: {
    'main.js': `__webpack_share_scopes__.default = { kit: { '9.0.0': { loaded: true, from: 'shell', get: () => () => ({ Button: () => 'shell Button' }) } } }; import('./app.js');`,
    'app.js': using('kit'),
  },
  prints: 'shell Button',
});
const THREADS = "module: { rules: [{ test: /\\.js$/, loader: 'thread-loader', options: { workers: 1 } }] }";

const REPLACEMENTS: Record<string, Case> = {
  'nothing is replaced': { prints: 'kit Button' },
  'externals as an object': externals(`{ kit: ${GLOBAL} }`),
  'externals under a convention': { ...externals(`{ kit: ${GLOBAL} }`), options: CONVENTION },
  'externals that name something else': externals(
    `[{ kit: false }, 'other', /^kits/, (_, done) => done()]`,
    'kit Button',
  ),
  'externals as a string': externals("'kit', externalsType: 'commonjs'", WHOLE),
  'externals as an expression in a list': externals("['other', /^kit$/g], externalsType: 'commonjs'", WHOLE),
  'externals as a function with a callback': externals(
    `({ request }, done) => setTimeout(done, 1, null, request === 'kit' ? ${GLOBAL} : undefined)`,
  ),
  'externals as a function that resolves': externals(
    `async ({ context, request, getResolve }) => (await getResolve()(context, request)).endsWith('kit/es/index.js') ? ${GLOBAL} : undefined`,
  ),
  'externals as a function that resolves and declines': externals(
    'async ({ context, request, getResolve }) => void (await getResolve()(context, request))',
    'kit Button',
  ),
  'externals for one importer of a folder': {
    ...externals(
      `async ({ request, contextInfo }) => request === 'kit' && contextInfo.issuer.endsWith('b.js') ? ${GLOBAL} : undefined`,
    ),
    files: { 'main.js': `import './a.js'; import './b.js';`, 'a.js': using('kit'), 'b.js': using('kit') },
    prints: 'kit Button | global Button',
  },
  'externals by layer': {
    settings: `entry: { main: { import: './main.js', layer: 'page' } }, externals: { byLayer: { page: { kit: ${GLOBAL} } } }`,
    prints: 'global Button',
  },
  'externals from a plugin that another plugin applies': {
    settings: withPlugin(
      `(compiler) => new api.ExternalsPlugin('var', async ({ request }) => request === 'kit' ? ${GLOBAL} : undefined).apply(compiler)`,
    ),
    prints: 'global Button',
  },
  'externalsPresets, with a package named like a module of Node': {
    options: { libraryName: 'util', auto: true },
    files: { ...kit('util'), 'main.js': "import { Button } from 'util'; console.log(typeof Button);" },
    prints: 'undefined',
  },
  'externals behind thread-loader': externals(
    `async ({ request }) => request === 'kit' ? ${GLOBAL} : undefined, ${THREADS}`,
  ),
  'nothing is replaced behind thread-loader': { settings: THREADS, prints: 'kit Button' },
  'Module Federation shares it': shared(
    "new (api.container.ModuleFederationPluginV1 ?? api.container.ModuleFederationPlugin)({ name: 'app', shared: { kit: { singleton: true, requiredVersion: false } } })",
  ),
  'ConsumeSharedPlugin shares it': shared(
    'new api.sharing.ConsumeSharedPlugin({ consumes: { kit: { singleton: true, requiredVersion: false } } })',
  ),
  'Module Federation has a remote of that name': {
    settings: withPlugin(
      `new api.container.ModuleFederationPlugin({ name: 'app', remotes: { kit: 'promise Promise.resolve({ init() {}, get: () => () => ({ Button: () => "remote Button" }) })' } })`,
    ),
    files: { 'main.js': "import('./app.js');", 'app.js': using('kit') },
    prints: 'remote Button',
  },
  '@module-federation/enhanced shares it': {
    settings: withPlugin(
      `new (require('@module-federation/enhanced/' + (api.rspackVersion ? 'rspack' : 'webpack')).ModuleFederationPlugin)({ name: 'app', dts: false, manifest: false, dev: false, shared: { kit: { singleton: true, requiredVersion: false } } })`,
    ),
    files: {
      'main.js': `__webpack_require__.federation.instance.registerShared({ kit: { version: '9.0.0', lib: () => ({ Button: () => 'shell Button' }), shareConfig: { singleton: true, requiredVersion: false } } }); import('./app.js');`,
      'app.js': using('kit'),
    },
    prints: 'shell Button',
  },
  'a DLL holds it': {
    settings: withPlugin(
      `new api.DllReferencePlugin({ context: __dirname, manifest: { name: '(() => ({ Button: () => "DLL Button" }))', content: { './node_modules/kit/es/index.js': { id: 1, buildMeta: {} } } } })`,
    ),
    prints: 'DLL Button',
  },
  'NormalModuleReplacementPlugin replaces the request': {
    settings: withPlugin("new api.NormalModuleReplacementPlugin(/^kit$/, __dirname + '/shim.js')"),
    options: CONVENTION,
    files: SHIM,
    prints: 'shim Button',
  },
  'NormalModuleReplacementPlugin replaces what require() asks for': {
    settings: withPlugin("new api.NormalModuleReplacementPlugin(/^kit$/, __dirname + '/shim.js')"),
    files: { ...SHIM, 'main.js': "const { Button } = require('kit'); console.log(Button());" },
    prints: 'shim Button',
  },
  'NormalModuleReplacementPlugin replaces the file': {
    settings: withPlugin("new api.NormalModuleReplacementPlugin(/kit.es.index\\.js$/, __dirname + '/shim.js')"),
    files: SHIM,
    prints: 'shim Button',
  },
  'NormalModuleReplacementPlugin replaces a request in the barrel': {
    settings: withPlugin("new api.NormalModuleReplacementPlugin(/^\\.\\/button$/, __dirname + '/shim.js')"),
    files: { 'shim.js': "export default () => 'shim Button';", 'node_modules/kit/es/unused.js': 'export default 1;' },
    prints: 'shim Button',
  },
  'NormalModuleReplacementPlugin looks and declines': {
    settings: withPlugin('new api.NormalModuleReplacementPlugin(/kit/, () => {})'),
    prints: 'kit Button',
  },
  'IgnorePlugin ignores it': {
    settings: withPlugin('new api.IgnorePlugin({ resourceRegExp: /^kit$/ })'),
    prints: "Error: Cannot find module 'kit'",
  },
  "a plugin of the user's own redirects it": {
    settings: withPlugin(
      "(compiler) => compiler.hooks.normalModuleFactory.tap('own', ({ hooks }) => hooks.beforeResolve.tap('own', (data) => { if (data.request === 'kit') data.request = './shim.js'; }))",
    ),
    files: SHIM,
    prints: 'shim Button',
  },
  'an alias in a rule': {
    settings: "module: { rules: [{ test: /main\\.js$/, resolve: { alias: { kit$: __dirname + '/shim.js' } } }] }",
    files: SHIM,
    prints: 'shim Button',
  },
  'a rule under which the usual path is not found': {
    settings: 'module: { rules: [{ test: /main\\.js$/, resolve: { fullySpecified: true } }] }',
    prints: 'kit Button',
  },
  'an alias to false': {
    settings: 'resolve: { alias: { kit$: false } }',
    files: { 'main.js': "import { Button } from 'kit'; console.log(typeof Button);" },
    prints: 'undefined',
  },
  'an exact alias to a fork': {
    settings: "resolve: { alias: { kit$: 'fork' } }",
    files: kit('fork'),
    prints: 'unused | fork Button',
  },
  'an exact alias to a file, under a convention': {
    settings: "resolve: { alias: { kit$: __dirname + '/shim.js' } }",
    options: CONVENTION,
    files: SHIM,
    prints: 'shim Button',
  },
  'an alias of the whole package, under a convention': {
    settings: "resolve: { alias: { kit: 'fork' } }",
    options: CONVENTION,
    files: kit('fork'),
    prints: 'fork Button',
  },
  'a loader that picks the entry by name': {
    settings: "module: { rules: [{ test: /kit.es.index\\.js$/, loader: __dirname + '/loader.cjs' }] }",
    files: { 'loader.cjs': `module.exports = () => "export const Button = () => 'loaded Button';";` },
    prints: 'loaded Button',
  },
};

const byRule = (conditions: string, prints: string): Case => ({
  settings: `module: { rules: [{ ${conditions}, loader: __dirname + '/loader.cjs' }] }`,
  files: { 'loader.cjs': `module.exports = () => "export const Button = () => 'loaded Button';";` },
  prints,
});
const ENTRY = 'test: /kit.es.index\\.js$/';
const RULES: Record<string, Case> = {
  'an issuer that is the importer': byRule('include: /node_modules.kit/, issuer: /main\\.js$/', 'loaded Button'),
  'another issuer': byRule(`${ENTRY}, issuer: /css$/`, 'kit Button'),
  'an asset rule for another issuer': {
    settings: "module: { rules: [{ issuer: /css$/, type: 'asset/resource' }] }",
    prints: 'kit Button',
  },
  "the package's name": byRule(`${ENTRY}, descriptionData: { name: 'kit' }`, 'loaded Button'),
  "another package's name": byRule(`${ENTRY}, descriptionData: { name: 'other' }`, 'kit Button'),
  'another layer': byRule(`${ENTRY}, issuerLayer: 'server'`, 'kit Button'),
  'a fragment': byRule(`${ENTRY}, resourceFragment: /raw/`, 'kit Button'),
};
const NEWER_RULES: Record<string, Case> = {
  'a glob': byRule("glob: 'kit/es/index.js'", 'loaded Button'),
  'another glob': byRule("glob: ['**/*.js', '!**/{es,tmp-*}/**']", 'kit Button'),
  'a path in the package': byRule("descriptionRelativePath: './es/index.js'", 'loaded Button'),
  'an unknown condition that could apply': byRule(`${ENTRY}, phase: 'evaluation'`, 'loaded Button'),
  'an unknown condition for other files': byRule("test: /wasm$/, phase: 'evaluation'", 'kit Button'),
};

// "nothing is replaced" fails once a version drops one of these. Here they are taken away, to see the way out.
const withoutMessages: Case = {
  settings: withPlugin(`(compiler) => compiler.hooks.compilation.tap('own', (compilation) =>
    api.NormalModule.getCompilationHooks(compilation).loader.tap('own', (context) => { context.resolve = (_, __, done) => done(new Error('no')); }))`),
  prints: WHOLE,
};
const WITHOUT_INTERNALS: Record<string, Record<string, Case>> = {
  webpack: {
    "the loader's messages": withoutMessages,
    'the module factory': {
      settings: withPlugin(`(compiler) => compiler.hooks.normalModuleFactory.tap('own', (factory) => {
        const { create } = factory;
        factory.create = (data, done) => data.dependencies[0].constructor.name === 'ModuleDependency' ? undefined.create : create.call(factory, data, done);
      })`),
      prints: WHOLE,
    },
  },
  rspack: {
    "the loader's messages": withoutMessages,
    'the builtin plugins': {
      settings: withPlugin(
        "(compiler) => compiler.hooks.make.tap('own', () => Object.defineProperty(compiler, '__internal__builtinPlugins', { value: undefined }))",
      ),
      prints: WHOLE,
    },
  },
};

const SAMPLE = using('kit').replace('\n', ' ');
const asText = (request: string, settings = ''): Case => ({
  settings,
  files: { 'sample.js': SAMPLE, 'main.js': `import text from ${request}; console.log(text);` },
  prints: SAMPLE,
});
const OWN_TEXT_LOADER = { 'quote.cjs': "module.exports = (text) => 'export default ' + JSON.stringify(text);" };
const byQuery = asText("'./sample.js?text'", "module: { rules: [{ resourceQuery: /text/, loader: './quote.cjs' }] }");
const ASSET = "{ test: /sample/, type: 'asset/source' }";

const TEXT: Record<string, Case> = {
  'an asset module': asText("'./sample.js'", `module: { rules: [${ASSET}] }`),
  'an asset module behind thread-loader': asText(
    "'./sample.js'",
    `module: { rules: [${ASSET}, { test: /sample/, loader: 'thread-loader', options: { workers: 1 } }] }`,
  ),
  '?raw': asText("'./sample.js?raw'", "module: { rules: [{ resourceQuery: /raw/, type: 'asset/source' }] }"),
  'an import attribute': asText("'./sample.js' with { type: 'text' }"),
  'raw-loader inline': asText("'raw-loader!./sample.js'"),
  'raw-loader by a rule': asText("'./sample.js'", "module: { rules: [{ test: /sample/, loader: 'raw-loader' }] }"),
  'a query and any loader': { ...byQuery, files: { ...byQuery.files, ...OWN_TEXT_LOADER } },
  'a copied asset keeps its bytes': {
    settings: "module: { rules: [{ test: /sample/, type: 'asset/resource', generator: { filename: 'copy.js' } }] }",
    files: { 'sample.js': `\uFEFF${SAMPLE}`, 'main.js': "import url from './sample.js'; console.log(url);" },
    prints: 'copy.js',
    check: (_, directory) => expect(readFileSync(join(directory, 'out/copy.js'), 'utf8')).toBe(`\uFEFF${SAMPLE}`),
  },
  'the loader runs only for own scripts': {
    options: { auto: true },
    settings: withPlugin(`(compiler) => compiler.hooks.compilation.tap('spy', (compilation) =>
      api.NormalModule.getCompilationHooks(compilation).loader.tap('spy', ({ resourcePath }, module) => {
        if (api.rspackVersion || module.loaders.length) require('fs').appendFileSync(__dirname + '/calls', (resourcePath || module.resource) + '\\n');
      }))`),
    files: { 'main.js': `${using('kit')} import './data.json';`, 'data.json': {} },
    prints: 'kit Button',
    check: (_, directory) =>
      expect(new Set(readFileSync(join(directory, 'calls'), 'utf8').trim().split('\n'))).toEqual(
        new Set([join(directory, 'main.js')]),
      ),
  },
  'a query on what stays a script': {
    files: { 'main.js': "import './app.js?again';", 'app.js': using('kit') },
    prints: 'kit Button',
  },
};

describe.each([
  { host: 'webpack', name: 'webpack' },
  { host: 'rspack', name: '@rspack/core' },
])('$host', (bundler) => {
  describe('what the user has replaced', () => testCases(bundler, REPLACEMENTS));
  describe('only scripts are rewritten', () => testCases(bundler, TEXT));
  describe('a rule that picks the entry by', () =>
    testCases(bundler, { ...RULES, ...(bundler.host === 'webpack' && NEWER_RULES) }));
  describe('an import stays without', () => testCases(bundler, WITHOUT_INTERNALS[bundler.host]));
});

describe("webpack's persistent cache", () => {
  const CACHE = "cache: { type: 'filesystem', cacheDirectory: __dirname + '/cache' }";
  const AUTO = { libraryName: 'kit', auto: true };
  const settings = (more: string) => configFile(AUTO, `${CACHE}, ${more}`);
  testCases(
    { host: 'webpack' },
    {
      'nothing is built again while nothing changes': {
        settings: CACHE,
        edits: [{}],
        prints: ['kit Button', 'kit Button'],
        check: ([cold, warm]) => expect([cold.built.length, warm.built]).toEqual([2, []]),
      },
      'externals come and go': {
        settings: CACHE,
        edits: [settings(`externals: { kit: ${GLOBAL} }`), settings('')],
        prints: ['kit Button', 'global Button', 'kit Button'],
      },
      'externals come, behind thread-loader': {
        settings: `${CACHE}, ${THREADS}`,
        edits: [settings(`${THREADS}, externals: { kit: ${GLOBAL} }`)],
        prints: ['kit Button', 'global Button'],
      },
      'the library is upgraded': {
        settings: CACHE,
        edits: [
          {
            ...kit('kit', { version: '2.0.0' }),
            'node_modules/kit/es/index.js': "export { default as Button } from './new.js'; export * from './unused';",
            'node_modules/kit/es/new.js': "export default () => 'new Button';",
          },
        ],
        prints: ['kit Button', 'new Button'],
      },
    },
  );
});
