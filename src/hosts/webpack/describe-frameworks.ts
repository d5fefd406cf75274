import { dirname } from 'node:path';
import { isRecord } from '../../options/schema';
import { evaluate, importTool, loadModule } from '../shared/load-config';
import { resolveFrom } from '../shared/resolve-in-node';

// Each gives the webpack or Rspack configuration that a framework makes of its own configuration file.

const field = (value: unknown, key: string): unknown => (isRecord(value) ? value[key] : undefined);

/** What a function that edits a webpack configuration expects to find in it. */
const emptyWebpackConfig = (mode: string): Record<string, unknown> => ({
  mode,
  context: process.cwd(),
  plugins: [],
  externals: [],
  module: { rules: [] },
  resolve: { alias: {}, fallback: {}, extensions: [], modules: [], plugins: [] },
  output: {},
  optimization: { minimizer: [], splitChunks: { cacheGroups: {} } },
  experiments: {},
});

/** Such a function may return a configuration, or change the one that it is given. */
async function edited(config: unknown, edit: unknown, ...args: unknown[]): Promise<unknown> {
  return (await evaluate(edit, config, ...args)) ?? config;
}

export async function loadCraco(path: string, mode: string): Promise<unknown> {
  const config = await evaluate(await loadModule(path), { env: mode });
  const craco = await importTool<Record<string, unknown>>(dirname(path), '@craco/craco');
  const create = craco?.[mode === 'production' ? 'createWebpackProdConfig' : 'createWebpackDevConfig'];
  return create ? evaluate(create, config) : config;
}

/** customize-cra's helpers look for babel-loader in the configuration, so they get the real one. */
export async function loadRewired(path: string, mode: string): Promise<unknown> {
  const exported = await loadModule(path);
  const original = resolveFrom(dirname(path), 'react-scripts/config/webpack.config');
  const config = original ? await evaluate(await loadModule(original), mode) : emptyWebpackConfig(mode);
  return edited(config, typeof exported === 'function' ? exported : field(exported, 'webpack'), mode);
}

export async function loadVueCli(path: string, mode: string): Promise<unknown> {
  // Vue CLI publishes the resolved configuration, `chainWebpack` included, as this module.
  const resolved = resolveFrom(dirname(path), '@vue/cli-service/webpack.config.js');
  if (!resolved)
    return edited(emptyWebpackConfig(mode), field(await evaluate(await loadModule(path)), 'configureWebpack'));
  Object.assign(process.env, { VUE_CLI_SERVICE_CONFIG_PATH: path, VUE_CLI_MODE: mode });
  return loadModule(resolved);
}

export async function loadNext(path: string, mode: string): Promise<unknown> {
  const dev = mode !== 'production';
  const phase = dev ? 'phase-development-server' : 'phase-production-build';
  const config = await evaluate(await loadModule(path), phase, { defaultConfig: {} });
  // Next passes its own webpack, from which configurations take plugins that do not matter here.
  const webpack = new Proxy({}, { get: () => class {} });
  const context = {
    dev,
    isServer: false,
    dir: dirname(path),
    buildId: mode,
    config,
    defaultLoaders: { babel: {} },
    webpack,
  };
  return edited(emptyWebpackConfig(mode), field(config, 'webpack'), context);
}

interface Rsbuild {
  loadConfig(options: object): Promise<{ content: unknown }>;
  createRsbuild(options: object): Promise<{ initConfigs(): Promise<unknown> }>;
}

export async function loadRsbuild(path: string, mode: string): Promise<unknown> {
  const cwd = dirname(path);
  const rsbuild = await importTool<Rsbuild>(cwd, '@rsbuild/core');
  if (!rsbuild) return evaluate(await loadModule(path), { env: mode, command: 'build' });
  const { content } = await rsbuild.loadConfig({ cwd, path, envMode: mode });
  return (await rsbuild.createRsbuild({ cwd, rsbuildConfig: content })).initConfigs();
}
