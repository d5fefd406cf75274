import { isAbsolute, resolve } from 'node:path';
import { bundlesPackages, withResolver, type Host, type PackageLoading } from '../../deciding/host';
import { bundlerResolverOptions, NODE_COMMONJS, NODE_ESM, type ResolverOptions } from '../../resolve/resolver-options';
import { isWithin } from '../../resolve/specifier-kinds';
import { withoutSheets } from '../../rewriting/text/selection';
import type { BuildOptions } from './api';

export const EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.css', '.json'];

export const isBare = (specifier: string): boolean => !/^[.#]/.test(specifier) && !isAbsolute(specifier);

function resolverOptionsOf(options: BuildOptions, directory: string): ResolverOptions {
  const { platform = 'browser', conditions, bundle, alias = {}, nodePaths = [] } = options;
  const usual = bundlerResolverOptions(platform);
  return {
    ...usual,
    // esbuild drops "module" as soon as any condition is configured.
    conditions: conditions
      ? [...usual.conditions.filter((name) => name !== 'module'), ...conditions]
      : usual.conditions,
    mainFields: options.mainFields ?? { browser: usual.mainFields, node: ['main', 'module'], neutral: [] }[platform],
    aliases: Object.fromEntries(
      Object.entries(alias).map(([name, to]) => [name, to.startsWith('.') ? resolve(directory, to) : to]),
    ),
    // Without bundling, it is the next tool that resolves the imports.
    extensions: bundle ? withoutSheets(options.resolveExtensions ?? EXTENSIONS) : undefined,
    ignoresTsconfig: !bundle,
    modules: nodePaths.length ? ['node_modules', ...nodePaths.map((path) => resolve(directory, path))] : undefined,
  };
}

function formatOf({ format, bundle, platform = 'browser' }: BuildOptions): string {
  return format ?? (bundle ? { browser: 'iife', node: 'cjs', neutral: 'esm' }[platform] : 'esm');
}

/** For what stays an import in the output. */
function externalHost(options: BuildOptions, resolverOptions: ResolverOptions): Host {
  const { platform = 'browser', outfile, outExtension } = options;
  const emitsEsm = formatOf(options) === 'esm';
  const isStrict = outfile?.endsWith('.mjs') || outExtension?.['.js'] === '.mjs';
  const output = { format: emitsEsm ? 'esm' : 'cjs-copied', destination: 'published' } as const;
  if (platform === 'browser' && emitsEsm && !isStrict)
    return { ...output, resolution: { options: resolverOptions, mayAlsoBe: ['node'] }, packages: bundlesPackages };
  // Outside platform "node", a later bundler may come instead of Node. It loads Node's paths too, and styles.
  const packages = (): PackageLoading => (platform === 'node' ? 'external' : 'external-with-styles');
  return { ...output, resolution: { options: emitsEsm ? NODE_ESM : NODE_COMMONJS }, packages };
}

export interface Hosts {
  bundled: Host;
  external: Host;
  /** For what the page provides under that very name, by a global or an import map. */
  replaced: Host;
}

export function hostsFromOptions(options: BuildOptions, directory: string, transforms: Host['transforms']): Hosts {
  const resolution = { options: resolverOptionsOf(options, directory) };
  // Where links are not followed, a relative path to a linked package's real folder would be a second copy.
  const destination = options.preserveSymlinks ? 'published' : 'bundled';
  const bundled: Host = { resolution, format: 'esm', destination, packages: bundlesPackages, transforms };
  const external = { ...externalHost(options, resolution.options), transforms };
  return { bundled, external, replaced: withResolver(bundled, () => false) };
}

/** Whether `external` covers the specifier: by name, by its package, or by a wildcard. */
export function isListedAsExternal({ external = [] }: BuildOptions, specifier: string): boolean {
  return external.some((pattern) => {
    const [prefix = '', suffix] = pattern.split('*');
    if (suffix === undefined) return isWithin(specifier, pattern);
    return specifier.startsWith(prefix) && specifier.slice(prefix.length).endsWith(suffix);
  });
}

/** Whether what loads the output can also load the modules of an external package. */
export function maySplitExternal(options: BuildOptions, specifier: string): boolean {
  const { platform = 'browser', bundle, packages } = options;
  if (platform === 'node') return true;
  if (formatOf(options) === 'iife') return false;
  if (!bundle || platform === 'neutral') return true;
  return packages === 'external' && !isListedAsExternal(options, specifier);
}
