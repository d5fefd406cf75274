// Each bundler, set up to build one entry into out/main.cjs with a source map.
const { join, resolve } = require('node:path');
const { dist, importFrom, requireFrom } = require('./io.cjs');

const HOSTS = 'test/packages/hosts';
const load = requireFrom(HOSTS);
const OUTPUT = { file: 'out/main.cjs', format: 'cjs', sourcemap: true };

async function esbuild({ entry, options, conditions, platform = 'browser' }) {
  const describe = ({ text, location }) => `${location?.file}:${location?.line} ${text}`;
  const settings = {
    absWorkingDir: process.cwd(),
    entryPoints: [entry],
    outfile: OUTPUT.file,
    bundle: true,
    format: 'cjs',
    sourcemap: true,
    metafile: true,
    logLevel: 'silent',
    loader: { '.js': 'jsx' },
    platform,
    conditions,
  };
  const context = await load('esbuild').context({
    ...settings,
    plugins: [dist('esbuild')(options), load('esbuild-plugin-vue3')()],
  });
  return {
    async build() {
      const { metafile, warnings, errors } = await context.rebuild().catch((failure) => failure);
      return {
        modules: Object.keys(metafile?.inputs ?? {}),
        warnings: warnings.map(describe),
        errors: errors.map(describe),
      };
    },
    watch: () => context.watch(),
  };
}

/** For the three that share Rollup's plugin interface. */
function rollupLike(create) {
  return async (job) => {
    const describe = ({ message, id, loc }) => `${id}:${loc?.line} ${message}`;
    const result = { modules: [], warnings: [], errors: [] };
    const onwarn = (warning) => void (warning.plugin === 'on-demand' && result.warnings.push(describe(warning)));
    const recorder = { name: 'recorder', transform: (_, id) => void result.modules.push(id) };
    const { build, watch } = await create(job, { onwarn }, recorder);
    return {
      build: () =>
        build().then(
          () => result,
          (error) => ({ ...result, errors: (error.errors ?? [error]).map(describe) }),
        ),
      watch,
    };
  };
}

const vuePlugin = async () => (await importFrom(HOSTS, '@vitejs/plugin-vue')).default();
const emptySheets = {
  name: 'sheets',
  transform: (_, id) => (id.endsWith('.css') ? { code: '', map: null, moduleType: 'js' } : null),
};

const rollup = rollupLike(async ({ entry, options, conditions, platform }, input, recorder) => {
  const compiler = {
    name: 'compiler',
    transform: (code, id) =>
      /\.(tsx?|jsx)$/.test(id)
        ? load('esbuild').transform(code, { loader: 'tsx', sourcemap: true, sourcefile: id })
        : null,
  };
  const resolver = load('@rollup/plugin-node-resolve')({ browser: platform !== 'node', exportConditions: conditions });
  const plugins = [
    recorder,
    dist('rollup')(options),
    await vuePlugin(),
    compiler,
    emptySheets,
    resolver,
    load('@rollup/plugin-commonjs')(),
  ];
  const settings = { ...input, input: entry, plugins };
  return {
    build: async () => (await load('rollup').rollup(settings)).write(OUTPUT),
    watch: () => load('rollup').watch({ ...settings, output: OUTPUT }),
  };
});

const rolldown = rollupLike(async ({ entry, options, conditions, platform = 'browser' }, input, recorder) => {
  const api = await importFrom(HOSTS, 'rolldown');
  const plugins = [recorder, dist('rollup')(options), await vuePlugin(), emptySheets];
  const settings = {
    ...input,
    input: entry,
    platform,
    plugins,
    transform: { jsx: 'react' },
    resolve: conditions && { conditionNames: [...conditions, 'import', 'default'] },
  };
  return {
    build: async () => (await api.rolldown(settings)).write(OUTPUT),
    watch: () => api.watch({ ...settings, output: OUTPUT }),
  };
});

const vite = rollupLike(async ({ entry, options, conditions, platform }, input, recorder) => {
  const api = await importFrom(HOSTS, 'vite');
  const target = platform === 'node' ? { ssr: entry } : { lib: { entry, formats: ['cjs'] } };
  const build = {
    ...target,
    outDir: 'out',
    sourcemap: true,
    minify: false,
    rollupOptions: { ...input, output: { entryFileNames: 'main.cjs', format: 'cjs' } },
  };
  const settings = {
    configFile: false,
    logLevel: 'silent',
    plugins: [recorder, await vuePlugin(), dist('vite')(options)],
    oxc: { jsx: { runtime: 'classic' } },
    resolve: { conditions },
    ssr: { noExternal: true },
    build,
  };
  return { build: () => api.build(settings), watch: () => api.build({ ...settings, build: { ...build, watch: {} } }) };
});

function webpackLike(name, create, scriptLoader) {
  return async ({ entry, options, conditions, platform }) => {
    const compiler = (await create())({
      mode: 'production',
      entry: resolve(entry),
      target: platform === 'node' ? 'node' : 'web',
      devtool: 'source-map',
      output: { path: resolve('out'), filename: 'main.cjs', publicPath: '' },
      optimization: { minimize: false, concatenateModules: false },
      performance: false,
      resolve: conditions ? { conditionNames: [...conditions, '...'] } : {},
      module: {
        rules: [
          { test: /\.vue$/, loader: 'vue-loader' },
          { test: /\.(tsx?|jsx)$/, ...scriptLoader },
          { test: /\.css$/, loader: 'css-loader', options: { url: false }, type: 'javascript/auto' },
        ],
      },
      plugins: [dist(name)(options), new (load('vue-loader').VueLoaderPlugin)()],
    });
    const summarise = (stats) => {
      const { modules, warnings, errors } = stats.toJson({
        all: false,
        modules: true,
        orphanModules: true,
        modulesSpace: Infinity,
        warnings: true,
        errors: true,
      });
      return {
        modules: modules.map((module) => module.name ?? ''),
        warnings: warnings.map(({ message }) => message),
        errors: errors.map(({ message }) => message),
      };
    };
    return {
      build: () =>
        new Promise((done, fail) => compiler.run((error, stats) => (error ? fail(error) : done(summarise(stats))))),
      watch: () => compiler.watch({}, () => {}),
    };
  };
}

const preset = (name) => join(__dirname, '../../../node_modules/@babel', `preset-${name}`);
const webpack = webpackLike('webpack', () => load('webpack'), {
  loader: 'babel-loader',
  options: { presets: [preset('react'), [preset('typescript'), { allExtensions: true, isTSX: true }]] },
});
const rspack = webpackLike('rspack', async () => (await importFrom(HOSTS, '@rspack/core')).rspack, {
  loader: 'builtin:swc-loader',
  options: { jsc: { parser: { syntax: 'typescript', tsx: true } } },
});

module.exports = { esbuild, rollup, rolldown, vite, webpack, rspack };
