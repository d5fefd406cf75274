import picomatch from 'picomatch';
import { bundlerResolverOptions, packageNameOf, type PackageLoading, type ResolverOptions } from '../../targets/host';
import { textAliases } from '../../text/host-resolution';

type Patterns = boolean | string | RegExp | (string | RegExp)[] | undefined;

/** The parts of Vite's resolved configuration, or of one environment's, that decide how a library is loaded. */
export interface ViteConfig {
  createResolver(): (
    source: string,
    importer: string,
    onlyAliases: boolean,
    isSsr: boolean,
  ) => Promise<string | undefined>;
  command: string;
  isProduction: boolean;
  build: { sourcemap?: unknown };
  consumer?: 'client' | 'server';
  plugins: readonly { name: string }[];
  resolve: {
    alias: { find: unknown; replacement: unknown }[];
    conditions?: string[];
    mainFields?: string[];
    noExternal?: Patterns;
    external?: Patterns;
  };
  optimizeDeps?: { exclude?: string[]; include?: string[]; noDiscovery?: boolean };
  ssr?: { noExternal?: Patterns; external?: Patterns };
  test?: { server?: { deps?: { inline?: Patterns } } };
  esbuild?: { jsxFactory?: unknown; jsxFragment?: unknown };
  oxc?: { jsx?: { pragma?: unknown; pragmaFrag?: unknown } };
}

function matches(patterns: Patterns, libraryName: string): boolean {
  if (typeof patterns === 'boolean' || patterns === undefined) return patterns ?? false;
  const packageName = packageNameOf(libraryName);
  return [patterns]
    .flat()
    .some((pattern) =>
      typeof pattern === 'string' ? picomatch.isMatch(packageName, pattern) : packageName.search(pattern) >= 0,
    );
}

export function packageLoadingOf(config: ViteConfig, libraryName: string, isSsr: boolean): PackageLoading | undefined {
  // Vitest has Node load packages, in every environment, by a setting of its own.
  if (config.plugins.some(({ name }) => name === 'vitest' || name.startsWith('vitest:'))) {
    const isInBrowser = config.plugins.some(({ name }) => name === 'vitest:browser');
    if (!isInBrowser) return matches(config.test?.server?.deps?.inline, libraryName) ? undefined : 'external';
  }
  if (isSsr) {
    const { noExternal, external } = config.consumer ? config.resolve : (config.ssr ?? {});
    return matches(noExternal, libraryName) && (external === true || !matches(external, libraryName))
      ? undefined
      : 'external';
  }
  const { exclude, include, noDiscovery } = config.optimizeDeps ?? {};
  const isPrebundled =
    config.command === 'serve' && !matches(exclude, libraryName) && (!noDiscovery || include?.includes(libraryName));
  return isPrebundled ? 'prebundled' : undefined;
}

export function resolverOptionsOf({ resolve, isProduction, consumer }: ViteConfig, isSsr: boolean): ResolverOptions {
  const usual = bundlerResolverOptions(isSsr ? 'node' : 'browser');
  // Before Vite 6, configured conditions were added to the usual ones.
  const conditions = [...(consumer ? ['import'] : usual.conditions), ...(resolve.conditions ?? [])];
  const mainFields = [...(resolve.mainFields ?? usual.mainFields), 'main'];
  return {
    conditions: conditions.map((name) =>
      name === 'development|production' ? (isProduction ? 'production' : 'development') : name,
    ),
    mainFields,
    aliasFields: mainFields.includes('browser') ? ['browser'] : [],
    aliases: textAliases(resolve.alias.map(({ find, replacement }) => [find, replacement])),
  };
}
