/** How a host resolves a library. */
export interface Profile {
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
}

export const NODE_COMMONJS: Profile = { conditions: ['node', 'require'], mainFields: ['main'], aliasFields: [] };
export const NODE_ESM: Profile = {
  conditions: ['node', 'import'],
  mainFields: ['main'],
  aliasFields: [],
  nativeEsm: true,
};

export function bundlerProfile(
  platform: 'browser' | 'node' | 'neutral',
  extraConditions: readonly string[] = ['import'],
): Profile {
  const browser = platform === 'browser' ? ['browser'] : [];
  return {
    conditions: ['module', ...(platform === 'neutral' ? [] : [platform]), ...extraConditions],
    mainFields: [...browser, 'module', 'main'],
    aliasFields: browser,
  };
}

export function metroProfile(platform: string | undefined): Profile {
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
