// The hosts' own types are not imported, since a user has only one of them installed.

export interface ResolvedId {
  id: string;
  external?: unknown;
}

/** What Rollup, Rolldown and Vite give their hooks as `this`. */
export interface PluginContext {
  meta: { rollupVersion: string; rolldownVersion?: string; watchMode?: boolean };

  addWatchFile(path: string): void;
  warn(log: object, position?: object): void;
  error(log: object, position?: object): never;
  resolve(source: string, importer: string | undefined, options?: object): Promise<ResolvedId | null>;
}

export interface TransformOptions {
  /** Vite's. */
  ssr?: boolean;
  /** Rolldown's. It compiles TypeScript after all plugins, and has types such as `text`. */
  moduleType?: string;
}
