import { configureBundler } from '../../options/bundler-options';
import type { BundlerOptions } from '../../options/types';
import { currentProject } from '../shared/current-project';
import { OPTIONS } from '../shared/driver';
import { mapConfig } from '../shared/map-config';
import { graphHooks } from './graph-hooks';
import { hookIntoMetro } from './internals';
import type { MetroConfig } from './types';

const USAGE = "Pass Metro's configuration first, as an object, a promise or a function, and then the options.";

function wrap(config: MetroConfig, options: BundlerOptions): MetroConfig {
  const { projectRoot = process.cwd() } = config;
  // A mistake shows now, rather than in the first build.
  configureBundler(options, projectRoot);
  // Metro and other wrappers spread a configuration, which keeps the symbol. One that lacks it is built as usual.
  const hasMetro = hookIntoMetro(projectRoot, ({ [OPTIONS]: own }) => own && ((settings) => graphHooks(own, settings)));
  if (!hasMetro) {
    currentProject().warnOnce({
      code: 'metro-not-found',
      message: `withOnDemand cannot find Metro from ${projectRoot}, so no import is split.`,
      hint: 'Set "projectRoot" in the configuration, or add "metro" to the project\'s dependencies.',
    });
  }
  return { ...config, [OPTIONS]: options };
}

/** Has Metro split imports, in the project and in its dependencies. No setting of the configuration is changed. */
export function withOnDemand<Args extends unknown[], Result extends object>(
  config: (...args: Args) => Result,
  options: BundlerOptions,
): (...args: Args) => Result;
export function withOnDemand<Config extends object>(config: Config, options: BundlerOptions): Config;
export function withOnDemand(config: object, options: BundlerOptions): object {
  return mapConfig(config, USAGE, (given: MetroConfig) => wrap(given, options));
}
