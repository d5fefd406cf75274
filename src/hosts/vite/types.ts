// The parts of Vite 4 to 8 that we use. Its own types are not imported, since they differ between versions.

import type { Rule } from '../../options/rule';
import type { BundlerOptions } from '../../options/types';
import type { Driver } from '../shared/driver';
import type { Resolve } from '../shared/rollup-api/commonjs-internals';
import type { PluginContext, ResolvedId } from '../shared/rollup-api/context';

/** What one instance of our plugin was configured to do. */
export interface Settings {
  driver: Driver;
  options: BundlerOptions;
  rules: readonly Rule[];
  transforms: (file: string) => boolean;
  resolveIn(context: PluginContext): Resolve;
}

export type Patterns = boolean | string | RegExp | (string | RegExp)[] | undefined;

export interface VitePlugin {
  name: string;
  enforce?: string;
}

export interface Alias {
  find: string | RegExp;
  replacement: string;
  customResolver?: unknown;
}

export interface TestConfig {
  root?: string;
  dir?: string;
  include?: string[];
  setupFiles?: string | string[];
  isolate?: boolean;
  fsModuleCachePath?: string;
  experimental?: { fsModuleCachePath?: string; viteModuleRunner?: boolean };
  deps?: { interopDefault?: boolean };
  changed?: unknown;
  related?: unknown;
  browser?: { enabled?: boolean };
  server?: { deps?: { inline?: Patterns; external?: Patterns } };
}

/** The resolved configuration, or that of one environment. */
export interface ViteConfig {
  root: string;
  cacheDir: string;
  command: string;
  isProduction: boolean;
  /** Vite 6 and later. */
  consumer?: 'client' | 'server';
  /** Vite 8 can bundle in the dev server too. */
  isBundled?: boolean;
  plugins: VitePlugin[];
  build: { sourcemap?: unknown };
  server: { hmr?: unknown };
  worker: { plugins?: unknown };
  resolve: {
    alias: Alias[];
    conditions?: string[];
    mainFields?: string[];
    extensions?: string[];
    /** Vite 4. */
    browserField?: boolean;
    preserveSymlinks?: boolean;
    tsconfigPaths?: boolean;
    externalConditions?: string[];
    noExternal?: Patterns;
    external?: Patterns;
  };
  optimizeDeps?: { exclude?: string[]; include?: string[]; noDiscovery?: boolean };
  ssr?: { noExternal?: Patterns; external?: Patterns; resolve?: { externalConditions?: string[] } };
  test?: TestConfig;
  esbuild?: { jsxFactory?: unknown; jsxFragment?: unknown; tsconfigRaw?: unknown };
  oxc?: { jsx?: { pragma?: unknown; pragmaFrag?: unknown } };
}

export interface ModuleNode {
  id: string | null;
  file: string | null;
  importers: Set<ModuleNode>;
  importedModules: Set<ModuleNode>;
  isSelfAccepting?: boolean;
}

/** An environment of the dev server or, before Vite 6, the server itself. */
export interface DevEnvironment {
  pluginContainer: { resolveId(specifier: string, importer: string, options: object): Promise<ResolvedId | null> };
  moduleGraph: {
    idToModuleMap: Map<string, ModuleNode>;
    getModuleById(id: string): ModuleNode | undefined;
    invalidateModule(module: ModuleNode, seen?: Set<ModuleNode>, timestamp?: number, isHmr?: boolean): void;
  };
}

export interface DevServer extends DevEnvironment {
  config: ViteConfig;
  environments?: Record<string, DevEnvironment>;
  watcher: {
    add(path: string): unknown;
    prependListener(event: string, listener: (path: string) => void): unknown;
  };
}

export interface ViteContext extends PluginContext {
  /** Vite 6 and later. */
  environment?: Partial<DevEnvironment> & { name: string; config: ViteConfig; getTopLevelConfig(): ViteConfig };
}
