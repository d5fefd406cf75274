import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { types } from 'node:util';
import { bundlesPackages } from '../../deciding/host';
import { jestHost } from '../../hosts/jest/host';
import { AsyncResolver } from '../../hosts/shared/async-resolver';
import { isRecord, isString } from '../../options/schema';
import { bundlerResolverOptions, type ResolverOptions } from '../../resolve/resolver-options';
import { packageNameOf } from '../../resolve/specifier-kinds';
import type { AsyncHost } from '../../rewriting/text/transform';
import { jestProjectFor } from '../config/jest-projects';
import { aliasesOf, isExternal, isRollupExternal, sharedNames } from '../config/replacements';
import { usesWebpack } from '../config/tools';
import type { CompilerSettings } from './compiler';

type Config = Record<string, unknown>;

const record = (value: unknown): Config => (isRecord(value) ? value : {});

/** webpack writes `...` for its defaults. */
function listOf(value: unknown, defaults: readonly string[]): string[] {
  return (Array.isArray(value) ? value : ['...']).flatMap((item) =>
    item === '...' ? defaults : isString(item) ? [item] : [],
  );
}

function aliasOptions(aliases: [name: unknown, target: unknown][], viteRoot?: string): Partial<ResolverOptions> {
  // In Vite, `/src` may start at the project's root.
  const complete = (target: string): string =>
    viteRoot && isAbsolute(target) && !existsSync(target) ? join(viteRoot, target) : target;
  const byText = aliases.flatMap(([name, target]) =>
    isString(name) && isString(target) ? [[name, complete(target)] as const] : [],
  );
  const byPattern = aliases.filter(
    (entry): entry is [RegExp, string] => types.isRegExp(entry[0]) && isString(entry[1]),
  );
  const mapSpecifier = (specifier: string): string | undefined => {
    const entry = byPattern.find(([pattern]) => specifier.search(pattern) >= 0);
    return entry && specifier.replace(...entry);
  };
  return { aliases: Object.fromEntries(byText), mapSpecifier: byPattern.length ? mapSpecifier : undefined };
}

function withReplacements(
  resolverOptions: ResolverOptions,
  isReplaced: (specifier: string) => Promise<boolean>,
): AsyncHost {
  const { resolve, settle } = new AsyncResolver(async (specifier) =>
    (await isReplaced(specifier)) ? false : undefined,
  );
  return {
    resolution: { options: resolverOptions, resolve },
    format: 'esm',
    destination: 'in-place',
    packages: bundlesPackages,
    settle,
  };
}

function webpackHost(config: Config): AsyncHost {
  const resolve = record(config.resolve);
  const usual = bundlerResolverOptions(/node|electron-main/.test(String(config.target)) ? 'node' : 'browser');
  const extensions = listOf(resolve.extensions, ['.js', '.json']);
  const modules = listOf(resolve.modules, ['node_modules']);
  const resolverOptions = {
    ...usual,
    conditions: listOf(resolve.conditionNames, usual.conditions),
    mainFields: listOf(resolve.mainFields, usual.mainFields),
    extensions: resolve.extensions && extensions.length ? extensions : undefined,
    modules: modules.length ? modules : undefined,
    ...aliasOptions(aliasesOf(resolve.alias)),
  };
  const shared = sharedNames(config);
  return withReplacements(
    resolverOptions,
    async (specifier) => shared.includes(specifier) || isExternal(config.externals, specifier),
  );
}

function viteHost(config: Config, root: string, isVitest: boolean): (specifier: string) => AsyncHost {
  const [resolve, test] = [record(config.resolve), record(isVitest && config.test)];
  const usual = bundlerResolverOptions(isVitest ? 'node' : 'browser');
  const resolverOptions = {
    ...usual,
    conditions: [...usual.conditions, ...listOf(resolve.conditions, [])],
    mainFields: [...listOf(resolve.mainFields, usual.mainFields), 'main'],
    ...aliasOptions([...aliasesOf(resolve.alias), ...aliasesOf(test.alias)], root),
  };
  const build = record(!isVitest && config.build);
  const { external } = record(build.rolldownOptions ?? build.rollupOptions);
  const host = withReplacements(resolverOptions, async (specifier) => isRollupExternal(external, specifier));
  const inline = [record(record(test.server).deps).inline].flat();
  const isInlined = (specifier: string): boolean =>
    inline.some(
      (item) =>
        item === true || item === packageNameOf(specifier) || (types.isRegExp(item) && specifier.search(item) >= 0),
    );
  return (specifier) => (isVitest && !isInlined(specifier) ? { ...host, packages: () => 'external' } : host);
}

/** Describes the host from its configuration, since the command does not start it. Its other plugins are not asked. */
export function hostFromConfig({
  host,
  hostConfig,
}: CompilerSettings): (specifier: string, importer: string) => AsyncHost {
  if (host === 'jest') {
    const hosts = new Map<object, AsyncHost>();
    return (_, importer) => {
      const project = jestProjectFor(hostConfig, importer);
      if (!hosts.has(project)) hosts.set(project, jestHost(project, false));
      return hosts.get(project) as AsyncHost;
    };
  }
  const config = record([hostConfig?.value].flat(2)[0]);
  if (host === 'vite' || host === 'vitest')
    return viteHost(config, hostConfig?.directory ?? process.cwd(), host === 'vitest');
  const bundler = usesWebpack({ host })
    ? webpackHost(config)
    : withReplacements(bundlerResolverOptions(host === 'rollup' ? 'neutral' : 'browser'), async (specifier) =>
        isRollupExternal(config.external, specifier),
      );
  return () => bundler;
}
