// What we use of esbuild's plugin interface. Its own declarations are there only if it is installed.

export interface BuildOptions {
  absWorkingDir?: string;
  alias?: Record<string, string>;
  bundle?: boolean;
  conditions?: string[];
  external?: string[];
  format?: string;
  jsxFactory?: string;
  jsxFragment?: string;
  loader?: Record<string, string>;
  mainFields?: string[];
  nodePaths?: string[];
  outExtension?: Record<string, string>;
  outfile?: string;
  packages?: string;
  platform?: 'browser' | 'node' | 'neutral';
  plugins?: Plugin[];
  preserveSymlinks?: boolean;
  resolveExtensions?: string[];
  sourcemap?: unknown;
  tsconfig?: string;
  tsconfigRaw?: unknown;
  stdin?: { contents: string | Uint8Array; resolveDir?: string; sourcefile?: string; loader?: string };
}

export interface LoadArguments {
  path: string;
  namespace: string;
  with?: { type?: string };
}

export interface LoadResult {
  contents?: string | Uint8Array;
  loader?: string;
  pluginName?: string;
  resolveDir?: string;
  errors?: object[];
  warnings?: object[];
  watchDirs?: string[];
  watchFiles?: string[];
}

export interface ResolveResult {
  errors: object[];
  external: boolean;
  namespace: string;
  path: string;
  suffix: string;
}

export interface Filter {
  filter: RegExp;
  namespace?: string;
}

type MaybeLoaded = LoadResult | null | undefined;

export interface Build {
  esbuild?: { version?: string };
  initialOptions: BuildOptions;
  onStart(callback: () => LoadResult): void;
  onEnd(callback: () => LoadResult): void;
  onLoad(options: Filter, callback: (file: LoadArguments) => MaybeLoaded | Promise<MaybeLoaded>): void;
  onResolve(options: Filter, callback: unknown): void;
  resolve(path: string, options: object): Promise<ResolveResult>;
}

export interface Plugin {
  name: string;
  setup(build: Build): unknown;
}
