import { dirname } from 'node:path';
import { bundlesPackages, type Host } from '../../deciding/host';
import { currentProject } from '../shared/current-project';
import { isRollupExternal, settingsIn, type HostDescription } from '../shared/describe';
import { evaluate, importTool, loadModule } from '../shared/load-config';
import { resolverOptionsOf } from './resolver-options';
import type { Alias, TestConfig, ViteConfig } from './types';
import { vitestPackageRules } from './vitest/packages';

type Aliases = Alias[] | Record<string, string>;

/** A configuration as the user writes it. */
interface UserConfig {
  resolve: Omit<ViteConfig['resolve'], 'alias'> & { alias?: Aliases };
  build: Partial<Record<'rollupOptions' | 'rolldownOptions', { external?: unknown }>>;
  test: TestConfig & { alias?: Aliases };
}

interface Vite {
  loadConfigFromFile(env: object, path: string, root: string, logLevel: string): Promise<{ config: unknown } | null>;
}

export async function loadVite(path: string, mode: string): Promise<unknown> {
  const env = { command: 'build', mode };
  process.env.VITE_CJS_IGNORE_WARNING = 'true';
  const vite = await importTool<Vite>(dirname(path), 'vite');
  if (!vite) return evaluate(await loadModule(path), env);
  return (await vite.loadConfigFromFile(env, path, dirname(path), 'silent'))?.config;
}

const listOf = (aliases: Aliases = []): Alias[] =>
  Array.isArray(aliases) ? aliases : Object.entries(aliases).map(([find, replacement]) => ({ find, replacement }));

function describe({ resolve, build, test }: Partial<UserConfig>, root: string, isVitest: boolean): HostDescription {
  const alias = [...listOf(test?.alias), ...listOf(resolve?.alias)];
  // Vitest resolves as Node does, so `module` in package.json does not count. A plugin may read tsconfig.json.
  const defaults = isVitest ? { mainFields: [], conditions: ['node', 'development|production'] } : {};
  const config = {
    root,
    plugins: [],
    consumer: isVitest ? 'server' : undefined,
    resolve: { ...defaults, ...resolve, alias, tsconfigPaths: true },
  } as unknown as ViteConfig;
  const rules = isVitest ? vitestPackageRules(currentProject(), config, () => [test ?? {}]) : undefined;
  const host: Host = {
    resolution: { options: resolverOptionsOf(currentProject(), config, isVitest) },
    format: 'esm',
    destination: isVitest ? 'unbundled' : 'bundled',
    packages: rules ? (specifier, file) => rules.packageLoading?.(specifier, file) ?? 'bundled' : bundlesPackages,
  };
  const { external } = build?.rolldownOptions ?? build?.rollupOptions ?? {};
  return { hostOf: () => host, isReplaced: (specifier) => isRollupExternal(external, specifier) };
}

export const describeVite = (config: unknown, root: string): HostDescription =>
  describe({ ...settingsIn<UserConfig>(config), test: undefined }, root, false);

export const describeVitest = (config: unknown, root: string): HostDescription =>
  describe({ ...settingsIn<UserConfig>(config), build: undefined }, root, true);
