/** The parts of a Next configuration that withOnDemand reads or sets. */
export interface NextConfig {
  webpack?: ((config: WebpackConfig, context: WebpackContext) => WebpackConfig | undefined) | null;
  turbopack?: TurbopackConfig;
  modularizeImports?: Record<string, unknown>;
  compiler?: {
    emotion?: boolean | { importMap?: Record<string, unknown> };
    styledComponents?: boolean | { topLevelImportPaths?: string[] };
  };
  experimental?: {
    /** The name of `turbopack` before Next 15.3. */
    turbo?: TurbopackConfig;
    webpackBuildWorker?: boolean;
    parallelServerCompiles?: boolean;
    parallelServerBuildTraces?: boolean;
  };
}

export interface WebpackConfig {
  plugins?: unknown[];
}

export interface WebpackContext {
  dir: string;
  isServer: boolean;
  /** With what wrappers around ours have added. */
  config?: NextConfig;
}

export interface TurbopackConfig {
  rules?: Record<string, unknown>;
  /** In Next 15, a rule's key may name one of these. */
  conditions?: Record<string, unknown>;
  resolveExtensions?: string[];
}
