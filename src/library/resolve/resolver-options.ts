/** How a host resolves a library. */
export interface ResolverOptions {
  conditions: readonly string[];
  mainFields: readonly string[];
  /** The package.json fields that replace single files, such as `browser`. */
  aliasFields: readonly string[];
  /** Tried ahead of the usual extensions, such as `.ios.js`. */
  platformExtensions?: readonly string[];
  /** Node itself links the output as ES modules. */
  nativeEsm?: boolean;
  /** Specifiers, or their leading segments, that the host replaces. */
  aliases?: Readonly<Record<string, string>>;
  /**
   * For replacements that `aliases` cannot express, such as regular expressions. Gives the specifier or path to
   * resolve in this one's place, false if it is no longer a file, or undefined to leave it.
   */
  mapSpecifier?(specifier: string, directory: string): string | false | undefined;
  /** The extensions that the host tries, in order. Unset if that is not known. */
  extensions?: readonly string[];
  /** Names or paths of the folders that hold packages. Default: node_modules. */
  modules?: readonly string[];
  /** The host is too old to read `exports` and `imports` in package.json. */
  ignoresExports?: boolean;
  /** The host does not read `paths` and `baseUrl` in tsconfig.json. */
  ignoresTsconfig?: boolean;
}

export const NODE_COMMONJS: ResolverOptions = {
  conditions: ['node', 'require'],
  mainFields: ['main'],
  aliasFields: [],
};
export const NODE_ESM: ResolverOptions = {
  conditions: ['node', 'import'],
  mainFields: ['main'],
  aliasFields: [],
  nativeEsm: true,
};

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

export function metroResolverOptions(platform: string | undefined): ResolverOptions {
  const native = platform === 'web' ? [] : ['react-native'];
  const infixes = [...(platform ? [platform] : []), ...(native.length ? ['native'] : [])];
  return {
    conditions: [native[0] ?? 'browser', 'import'],
    mainFields: [...native, 'browser', 'main'],
    aliasFields: [...native, 'browser'],
    platformExtensions: ['js', 'jsx', 'ts', 'tsx'].flatMap((extension) =>
      infixes.map((infix) => `.${infix}.${extension}`),
    ),
  };
}
