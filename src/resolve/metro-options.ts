import type { ResolverOptions } from './resolver-options';

const NATIVE_FIELDS = ['react-native', 'browser', 'main'];

/** Metro tries each extension with every infix before the next extension: B.js wins over B.native.ts. */
const byExtension = (extensions: string[], infixes: (string | undefined)[]): string[] =>
  extensions.flatMap((extension) => [...infixes.flatMap((infix) => (infix ? `.${infix}${extension}` : [])), extension]);

/** Any main field can also be an object that replaces single files. */
const withFields = (mainFields: string[]): Pick<ResolverOptions, 'mainFields' | 'aliasFields'> => ({
  mainFields,
  aliasFields: mainFields.filter((field) => field === 'react-native' || field === 'browser'),
});

/** What `configured` lacks is taken from React Native's configuration, which prefers native files even on the web. */
export function metroResolverOptions(
  platform: string | undefined,
  configured: Partial<ResolverOptions> = {},
): ResolverOptions {
  const {
    conditions = ['react-native', ...(platform === 'web' ? ['browser'] : [])],
    mainFields = NATIVE_FIELDS,
    extensions = ['.js', '.jsx', '.json', '.ts', '.tsx'],
  } = configured;
  return {
    ...configured,
    conditions: [...conditions, 'import'],
    ...withFields([...mainFields]),
    extensions: byExtension([...extensions], [platform, 'native']),
  };
}

function expoExtensions(platform: string | undefined, isClient: boolean): string[] {
  const scripts = isClient ? ['.mjs', '.js', '.jsx'] : ['.js', '.jsx', '.mjs'];
  const extensions = ['.ts', '.tsx', ...scripts, '.json', '.cjs'];
  if (platform !== 'tvos' && platform !== 'macos')
    return byExtension(extensions, platform === 'web' ? [platform] : [platform, 'native']);
  // For these two, Expo tries each infix with every extension instead.
  return [`.${platform}`, '.ios', '.native', ''].flatMap((infix) => extensions.map((extension) => infix + extension));
}

/** Expo's configuration of Metro, for the application itself, for its server or for its server components. */
export function expoResolverOptions(
  platform: string | undefined,
  environment: 'client' | 'node' | 'react-server',
): ResolverOptions {
  const isWeb = platform === 'web';
  const extensions = expoExtensions(platform, environment === 'client');
  if (environment === 'client') {
    const conditions = [isWeb ? 'browser' : 'react-native', 'import'];
    return { conditions, ...withFields(isWeb ? ['browser', 'module', 'main'] : NATIVE_FIELDS), extensions };
  }
  const [conditions, fields] =
    environment === 'node'
      ? [['node'], ['main', 'module']]
      : [
          ['node', 'react-server', 'workerd'],
          ['module', 'main'],
        ];
  return {
    conditions: [...conditions, 'import'],
    ...withFields(isWeb ? fields : ['react-native', ...fields]),
    extensions,
  };
}
