import { dirname } from 'node:path';
import { isRecord } from '../../options/schema';
import type { HostName } from '../host-names';
import { loadJest } from './jest-projects';
import { importTool, loadModule, resolveFrom } from './load-module';

export interface Tool {
  name: string;
  /** The tool that resolves and loads the imports in the end. */
  host: HostName;
  /** The names of its configuration files, relative to the project. */
  files: RegExp;
  /** Evaluates the file as the tool does, through the project's own copy of the tool where that is needed. */
  load(path: string, mode: string): Promise<unknown>;
}

const call = async (value: unknown, ...args: unknown[]): Promise<unknown> =>
  typeof value === 'function' ? value(...args) : value;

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
  return (await call(edit, config, ...args)) ?? config;
}

async function loadWebpack(path: string, mode: string): Promise<unknown> {
  const configs = [await loadModule(path)].flat();
  return Promise.all(configs.map((config) => call(config, { [mode]: true }, { mode })));
}

async function loadCraco(path: string, mode: string): Promise<unknown> {
  const config = await call(await loadModule(path), { env: mode });
  const craco = await importTool<Record<string, unknown>>(dirname(path), '@craco/craco');
  const create = craco?.[mode === 'production' ? 'createWebpackProdConfig' : 'createWebpackDevConfig'];
  return create ? call(create, config) : config;
}

/** customize-cra's helpers look for babel-loader in the configuration, so they get the real one. */
async function loadRewired(path: string, mode: string): Promise<unknown> {
  const exported = await loadModule(path);
  const original = resolveFrom(dirname(path), 'react-scripts/config/webpack.config');
  const config = original ? await call(await loadModule(original), mode) : emptyWebpackConfig(mode);
  return edited(config, typeof exported === 'function' ? exported : field(exported, 'webpack'), mode);
}

async function loadVueCli(path: string, mode: string): Promise<unknown> {
  // Vue CLI publishes the resolved configuration, `chainWebpack` included, as this module.
  const resolved = resolveFrom(dirname(path), '@vue/cli-service/webpack.config.js');
  if (!resolved) return edited(emptyWebpackConfig(mode), field(await call(await loadModule(path)), 'configureWebpack'));
  Object.assign(process.env, { VUE_CLI_SERVICE_CONFIG_PATH: path, VUE_CLI_MODE: mode });
  return loadModule(resolved);
}

async function loadNext(path: string, mode: string): Promise<unknown> {
  const dev = mode !== 'production';
  const phase = dev ? 'phase-development-server' : 'phase-production-build';
  const config = await call(await loadModule(path), phase, { defaultConfig: {} });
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

interface Vite {
  loadConfigFromFile(env: object, path: string, root: string, logLevel: string): Promise<{ config: unknown } | null>;
}

async function loadVite(path: string, mode: string): Promise<unknown> {
  const env = { command: 'build', mode };
  process.env.VITE_CJS_IGNORE_WARNING = 'true';
  const vite = await importTool<Vite>(dirname(path), 'vite');
  if (!vite) return call(await loadModule(path), env);
  return (await vite.loadConfigFromFile(env, path, dirname(path), 'silent'))?.config;
}

interface Rsbuild {
  loadConfig(options: object): Promise<{ content: unknown }>;
  createRsbuild(options: object): Promise<{ initConfigs(): Promise<unknown> }>;
}

async function loadRsbuild(path: string, mode: string): Promise<unknown> {
  const cwd = dirname(path);
  const rsbuild = await importTool<Rsbuild>(cwd, '@rsbuild/core');
  if (!rsbuild) return call(await loadModule(path), { env: mode, command: 'build' });
  const { content } = await rsbuild.loadConfig({ cwd, path, envMode: mode });
  return (await rsbuild.createRsbuild({ cwd, rsbuildConfig: content })).initConfigs();
}

const named = (stem: string): RegExp => new RegExp(`^${stem}\\.[cm]?[jt]s$`);
const VARIANT = '(?:\\.[\\w-]+)*';

export const WEBPACK: Tool = {
  name: 'webpack',
  files: named(`(?:(?:config|build|webpack)/)?webpack${VARIANT}`),
  host: 'webpack',
  load: loadWebpack,
};

const JEST: Tool = {
  name: 'Jest',
  host: 'jest',
  files: new RegExp(`^(?:jest${VARIANT}\\.config${VARIANT}\\.(?:[cm]?[jt]s|json)|package\\.json)$`),
  load: loadJest,
};

/** In the order in which they are searched: a tool comes before the one that it wraps, and builds come before tests. */
export const TOOLS: readonly Tool[] = [
  { name: 'craco', files: named('(?:craco\\.config|\\.cracorc)'), host: 'webpack', load: loadCraco },
  { name: 'react-app-rewired', files: named('config-overrides(?:/index)?'), host: 'webpack', load: loadRewired },
  { name: 'Vue CLI', files: named('vue\\.config'), host: 'webpack', load: loadVueCli },
  { name: 'Next', files: named('next\\.config'), host: 'webpack', load: loadNext },
  { name: 'Rsbuild', files: named(`rsbuild\\.config${VARIANT}`), host: 'rspack', load: loadRsbuild },
  { name: 'Vite', host: 'vite', files: named(`(?:vite|astro)\\.config${VARIANT}`), load: loadVite },
  WEBPACK,
  { name: 'Rspack', files: named(`rspack${VARIANT}`), host: 'rspack', load: loadWebpack },
  {
    name: 'Rollup',
    host: 'rollup',
    files: named(`(?:rollup|rolldown)\\.config${VARIANT}`),
    load: async (path) => call(await loadModule(path), {}),
  },
  { name: 'Vitest', host: 'vitest', files: named(`vitest\\.config${VARIANT}`), load: loadVite },
  JEST,
];

/** What such a tool's `load` gives is one or more configurations in webpack's format. */
export const usesWebpack = (tool: Pick<Tool, 'host'> | undefined): boolean =>
  tool?.host === 'webpack' || tool?.host === 'rspack';
