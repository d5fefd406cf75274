import type { BaseLoaderContext } from '../shared/loader';

export interface Hook<Arguments extends unknown[]> {
  tap(name: string, callback: (...args: Arguments) => void): void;
}

export interface ResolveSettings {
  alias?: object;
  aliasFields?: unknown[];
  byDependency?: { esm?: ResolveSettings };
  conditionNames?: unknown[];
  exportsFields?: unknown[];
  extensions?: unknown[];
  mainFields?: unknown[];
  modules?: unknown[];
  plugins?: unknown[];
  symlinks?: boolean;
  /** webpack spells it `tsconfig`, and Rspack `tsConfig` or `tsConfigPath`. */
  tsconfig?: unknown;
  tsConfig?: unknown;
  tsConfigPath?: unknown;
}

export interface Module {
  type?: string;
  layer?: string | null;
  resource?: string;
  userRequest?: string;
  resolveOptions?: object;
  buildInfo?: Record<string, unknown>;
}

export type Callback<Result> = (error?: unknown, result?: Result) => void;

export interface LoaderContext extends BaseLoaderContext {
  /** The loader's options. webpack 4 has no `getOptions`. */
  query: unknown;
  loaders: { path: string }[];
  resolve(directory: string, request: string, callback: Callback<unknown>): void;
  addDependency(path: string): void;

  addMissingDependency?(path: string): void;
}

export interface ModuleHooks {
  loader: Hook<[LoaderContext, Module]>;
  needBuild?: {
    tapAsync(name: string, callback: (module: Module, context: unknown, done: Callback<boolean>) => void): void;
  };
}

export interface Compilation {
  compiler: Compiler;
  warnings: Error[];
  fileDependencies: Pick<Set<string>, 'add'>;
  missingDependencies: Pick<Set<string>, 'add'>;
  hooks: { normalModuleLoader: ModuleHooks['loader'] };
}

/** What we use of webpack 4, webpack 5 and Rspack. */
export interface Compiler {
  context: string;
  name?: string;
  watchMode?: boolean;
  fileTimestamps?: Partial<Map<string, unknown>>;
  removedFiles?: Set<string>;
  options: {
    module: { rules: unknown[] };
    resolve: ResolveSettings;
    externals?: unknown;
    externalsPresets?: Record<string, boolean | undefined>;
  };
  hooks: {
    /** Missing in webpack 4. */
    initialize?: unknown;
    afterEnvironment: Hook<[]>;
    beforeRun: Hook<[]>;
    watchRun: Hook<[]>;
    afterCompile: Hook<[Compilation]>;
    thisCompilation: Hook<[Compilation]>;
    compilation: Hook<[Compilation, { normalModuleFactory: object }]>;
  };
  /** Missing before webpack 5.1. */
  webpack?: {
    rspackVersion?: string;
    NormalModule: { getCompilationHooks(compilation: Compilation): ModuleHooks };
    Dependency?: new () => object;
    dependencies?: { ModuleDependency?: new (request: string) => object };
  };
}

export const isRspack = (compiler: Compiler): boolean => compiler.webpack?.rspackVersion !== undefined;
export const isWebpack4 = (compiler: Compiler): boolean => !compiler.webpack && !compiler.hooks.initialize;

export function moduleHooksOf(compiler: Compiler, compilation: Compilation): ModuleHooks {
  return (
    compiler.webpack?.NormalModule.getCompilationHooks(compilation) ?? { loader: compilation.hooks.normalModuleLoader }
  );
}
