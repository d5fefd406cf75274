export interface JestModule {
  filename: string;
  exports: unknown;
  loaded: boolean;
  parent?: JestModule | null;
}

/** The `require` that Jest gives each module. Its `cache` is a view of the registry, which never holds a mock. */
export interface JestRequire {
  (specifier: string): unknown;
  resolve(specifier: string): string;
  cache: Record<string, JestModule | undefined>;
  main?: JestModule | null;
}

export type CreateRequire = (filename: string) => JestRequire;

export function tryResolve(require: JestRequire, specifier: string): string | undefined {
  try {
    return require.resolve(specifier);
  } catch {
    return undefined;
  }
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  (typeof value === 'object' && value !== null) || typeof value === 'function';
