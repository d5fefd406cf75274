import { bundlesPackages, type Host } from '../../deciding/host';
import { isRecord, isString } from '../../options/schema';
import { bundlerResolverOptions, type ResolverOptions } from '../../resolve/resolver-options';
import { settingsIn, type HostDescription } from '../shared/describe';
import { evaluate, loadModule } from '../shared/load-config';
import type { Callback, Compiler } from './compiler';
import { isExternal, type ExternalRequest } from './externals';
import { resolverOptionsOf } from './resolver-options';

export interface WebpackConfig extends Partial<Pick<Compiler['options'], 'resolve' | 'externals'>> {
  target?: unknown;
  plugins?: unknown;
}

const ANSWER_MILLISECONDS = 1000;

export async function loadWebpack(path: string, mode: string): Promise<unknown> {
  const configs = [await loadModule(path)].flat();
  return Promise.all(configs.map((config) => evaluate(config, { [mode]: true }, { mode })));
}

/** webpack 4 gives a function in `externals` three arguments. */
function inWebpack5Form(external: unknown): unknown {
  if (typeof external !== 'function' || external.length < 3) return external;
  return ({ context, request }: ExternalRequest, done: Callback<unknown>) => external(context, request, done);
}

export function isInExternals({ externals }: WebpackConfig, request: string): Promise<boolean> {
  const data = {
    request,
    context: process.cwd(),
    dependencyType: 'esm',
    contextInfo: { issuer: '', issuerLayer: null },
  };
  return new Promise((answer) => {
    // A function that never answers would otherwise end the process without a word.
    setTimeout(answer, ANSWER_MILLISECONDS, false);
    isExternal([externals].flat().map(inWebpack5Form), data).then(answer, () => answer(false));
  });
}

export function sharedNames({ plugins }: WebpackConfig): string[] {
  return [plugins ?? []].flat().flatMap((plugin: unknown) => {
    if (!isRecord(plugin) || !/Federation/.test(plugin.constructor?.name ?? '')) return [];
    const options = plugin._options ?? plugin.options;
    const shared: unknown[] = isRecord(options) ? [options.shared].flat() : [];
    return shared.flatMap((item) => (isString(item) ? [item] : isRecord(item) ? Object.keys(item) : []));
  });
}

/** Fills in the defaults, as webpack does before the plugin reads its options. `...` in a list stands for them. */
export function configuredResolverOptions({ resolve = {}, target }: WebpackConfig): ResolverOptions {
  const usual = bundlerResolverOptions(/node|electron-main/.test(String(target)) ? 'node' : 'browser');
  const defaults = { ...usual, conditionNames: usual.conditions, extensions: ['.js', '.json'], alias: resolve.alias };
  const settings = { ...defaults, modules: ['node_modules'], byDependency: { esm: resolve } };
  const options = resolverOptionsOf({
    options: { resolve: settings },
    hooks: { initialize: true },
  } as unknown as Compiler);
  // A framework adds its own extensions, and the plugin that reads tsconfig.json, out of our sight.
  return {
    ...options,
    extensions: resolve.extensions?.length ? options.extensions : undefined,
    ignoresTsconfig: false,
  };
}

export function describeWebpack(loaded: unknown): HostDescription {
  const config = settingsIn<WebpackConfig>(loaded);
  const resolution = { options: configuredResolverOptions(config) };
  const host: Host = { resolution, format: 'esm', destination: 'bundled', packages: bundlesPackages };
  const shared = sharedNames(config);
  return {
    hostOf: () => host,
    isReplaced: (specifier) => shared.includes(specifier) || isInExternals(config, specifier),
  };
}
