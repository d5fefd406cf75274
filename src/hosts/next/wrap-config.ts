import { configureBundler } from '../../options/bundler-options';
import type { BundlerOptions } from '../../options/types';
import { currentProject } from '../shared/current-project';
import { HOST } from '../shared/driver';
import type { HostAdapter } from '../shared/loader';
import { mapConfig } from '../shared/map-config';
import { installedNext } from './installed';
import { settingsOf } from './settings';
import { withTurbopackRule } from './turbopack/rule';
import type { NextConfig } from './types';

type CreatePlugin = (adapter: HostAdapter) => object;

const USAGE =
  'Call withOnDemand(nextConfig, options), with an object, a promise of one, or a function that returns one.';

function withWebpackPlugin(config: NextConfig, createPlugin: CreatePlugin): NextConfig {
  const { webpack: own, experimental } = config;
  // A `webpack` function turns Next's build worker off, and these two options fail without it.
  const needsWorker = !own && (experimental?.parallelServerCompiles || experimental?.parallelServerBuildTraces);
  return {
    ...config,
    ...(needsWorker && { experimental: { webpackBuildWorker: true, ...experimental } }),
    webpack(given, context) {
      const settings = settingsOf(context.config ?? config, context.isServer, installedNext(currentProject()));
      const plugin = createPlugin({ path: require.resolve('./adapt-host'), settings });
      (given.plugins ??= []).push({ ...plugin, [HOST]: 'next' });
      return own ? own.call(this, given, context) : given;
    },
  };
}

function wrap(config: NextConfig, options: BundlerOptions, createPlugin: CreatePlugin): NextConfig {
  const { rules, warnings } = configureBundler(options, process.cwd());
  // Next 16 refuses to ignore a `webpack` function unless there is a `turbopack` key, and ours must not hide that.
  const isRefused = process.env.TURBOPACK === 'auto' && config.webpack && !config.turbopack;
  if (!rules.length || isRefused) return config;
  const project = currentProject();
  if (process.env.TURBOPACK) for (const warning of warnings) project.warnOnce(warning);
  return withWebpackPlugin(withTurbopackRule(project, config, options), createPlugin);
}

export const wrapNextConfig = (config: unknown, options: BundlerOptions, createPlugin: CreatePlugin): object =>
  mapConfig(config, USAGE, (given: NextConfig) => wrap(given, options, createPlugin));
