/** A real path, false for what the host replaces with something that is no file, or undefined if nothing is found. */
export type Resolution = string | false | undefined;

/** How the source loads a specifier: by a declaration, or by a call whose result it destructures. */
export type ImportKind = 'import' | 'require' | 'dynamic-import';

/** How a host resolves specifiers. */
export interface ResolverOptions {
  conditions: readonly string[];
  mainFields: readonly string[];
  /** The package.json fields that replace single files, such as `browser`. */
  aliasFields: readonly string[];
  /** Node itself links the output as ES modules. */
  nativeEsm?: boolean;
  /** Specifiers, or their leading segments, that the host replaces. A key that ends in `$` matches only in full. */
  aliases?: Readonly<Record<string, string>>;
  /**
   * For replacements that `aliases` cannot express, such as regular expressions. Gives the specifier or path to
   * resolve in this one's place, false if it is no longer a file, or undefined to leave it.
   */
  mapSpecifier?(specifier: string, directory: string): string | false | undefined;
  /** The extensions that the host is known to try, in order. Those of other scripts are tried last. */
  extensions?: readonly string[];
  /** The host may be set up to take a.ios.js for `./a`, as Jest is by `haste`. */
  mayPreferPlatformFiles?: boolean;
  /** Names or paths of the folders that hold packages. Default: node_modules. */
  modules?: readonly string[];
  /** The host is too old to read `exports` and `imports` in package.json. */
  ignoresExports?: boolean;
  /** The host does not read `paths` and `baseUrl` in tsconfig.json. */
  ignoresTsconfig?: boolean;
}

const NODE = { mainFields: ['main'], aliasFields: [], extensions: ['.js', '.json'] };

/** Node has this condition from the version on which `require` loads ES modules. */
const MODULE_SYNC = (process.features as { require_module?: boolean }).require_module ? ['module-sync'] : [];

export const NODE_COMMONJS: ResolverOptions = {
  ...NODE,
  conditions: ['node', 'node-addons', 'require', ...MODULE_SYNC],
};
export const NODE_ESM: ResolverOptions = {
  ...NODE,
  conditions: ['node', 'node-addons', 'import', ...MODULE_SYNC],
  nativeEsm: true,
};

/** Adds what `node -C development` and `--no-addons` change, for code that runs in this process. */
export function withNodeFlags(options: ResolverOptions): ResolverOptions {
  const words = (process.env.NODE_OPTIONS ?? '').match(/(?:"[^"]*"|[^\s"])+/g) ?? [];
  const flags = [...words.map((word) => word.replace(/"/g, '')), ...process.execArgv];
  const added = flags.flatMap((flag, index) =>
    flag === '-C' || flag === '--conditions' ? (flags[index + 1] ?? []) : (/^--conditions=(.*)/.exec(flag)?.[1] ?? []),
  );
  const kept = options.conditions.filter((condition) => condition !== 'node-addons' || !flags.includes('--no-addons'));
  return { ...options, conditions: [...kept, ...added] };
}

export function bundlerResolverOptions(
  platform: 'browser' | 'node' | 'neutral',
  extraConditions: readonly string[] = ['import'],
): ResolverOptions {
  const browser = platform === 'browser' ? ['browser'] : [];
  return {
    conditions: ['module', ...(platform === 'neutral' ? [] : [platform]), ...extraConditions],
    mainFields: [...browser, 'module', 'main'],
    aliasFields: browser,
  };
}

export const withoutExports = (options: ResolverOptions): ResolverOptions => ({ ...options, ignoresExports: true });
