import { DiagnosticError } from '../../diagnostics/diagnostic';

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

export interface LoaderContext {
  resourcePath: string;
  /** The loader's options. webpack 4 has no `getOptions`. */
  query: unknown;
  sourceMap?: boolean;
  loaders: { path: string }[];
  resolve(directory: string, request: string, callback: Callback<unknown>): void;
  addDependency(path: string): void;
  addContextDependency(path: string): void;
  addMissingDependency?(path: string): void;
  emitWarning(warning: Error): void;
  async(): (error: unknown, content?: string | Buffer, map?: unknown, meta?: unknown) => void;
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
  hooks: { normalModuleLoader: ModuleHooks['loader'] };
}

/** What we use of webpack 4, webpack 5 and Rspack. */
export interface Compiler {
  context: string;
  name?: string;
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

export function assertSupported(compiler: Compiler): void {
  const rspackVersion = compiler.webpack?.rspackVersion;
  if (compiler.hooks && !rspackVersion?.startsWith('0.')) return;
  throw new DiagnosticError({
    code: 'host-too-old',
    message: rspackVersion
      ? `This plugin needs Rspack 1 or later, and this is ${rspackVersion}.`
      : 'This plugin needs webpack 4 or later.',
    hint: 'Upgrade, or run "babel-plugin-on-demand" as a Babel 7 plugin in babel-loader, with the same options.',
  });
}
