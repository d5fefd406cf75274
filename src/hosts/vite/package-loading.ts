import { isInstalled } from '../../files/paths';
import { Globs } from '../../options/globs';
import { NODE_ESM } from '../../resolve/resolver-options';
import { packageNameOf } from '../../resolve/specifier-kinds';
import type { Loading } from '../shared/rollup-api/loading';
import { aliasFor } from './resolver-options';
import type { Patterns, ViteConfig } from './types';

export type PackageRules = Pick<
  Loading,
  'packageLoading' | 'isResolvedByNode' | 'externalResolution' | 'isIndivisible'
>;

function matchesPackage(patterns: Patterns, specifier: string): boolean {
  if (typeof patterns === 'boolean' || patterns === undefined) return patterns ?? false;
  const name = packageNameOf(specifier);
  return [patterns]
    .flat()
    .some((pattern) => (typeof pattern === 'string' ? new Globs().matches(name, pattern) : name.search(pattern) >= 0));
}

const isOwnFile = (file: string | undefined): boolean => file !== undefined && !isInstalled(file);

export const isListedForPrebundling = ({ optimizeDeps }: ViteConfig, specifier: string): boolean =>
  optimizeDeps?.include?.includes(specifier) ?? false;

function serverRules(config: ViteConfig): PackageRules {
  const { noExternal, external } = config.consumer ? config.resolve : (config.ssr ?? {});
  const isListed = (specifier: string): boolean => external !== true && matchesPackage(external, specifier);
  const isExternal = (specifier: string): boolean => isListed(specifier) || !matchesPackage(noExternal, specifier);
  const isBare = (specifier: string): boolean => /^[\w@]/.test(specifier) && !aliasFor(config.resolve.alias, specifier);
  const isExternalLink = (specifier: string, file: string | undefined): boolean =>
    isOwnFile(file) && isBare(specifier) && (isListed(specifier) || (external === true && isExternal(specifier)));
  const isServed = config.command === 'serve';
  // Before Vite 6, the dev server added the mode by itself.
  const mode = isServed && !config.consumer ? [config.isProduction ? 'production' : 'development'] : [];
  const configured = config.resolve.externalConditions ?? config.ssr?.resolve?.externalConditions ?? [];
  const externalConditions = [...new Set([...NODE_ESM.conditions, ...configured, ...mode])];
  // Whether Node will be given those conditions when it runs a build is not known.
  const isOpen = !isServed && externalConditions.length > NODE_ESM.conditions.length;
  return {
    externalResolution: { externalConditions, alternatives: isOpen ? [NODE_ESM] : [] },
    // For the project's own barrels, this speaks of the packages that they re-export from.
    packageLoading: (specifier, file) =>
      isExternal(specifier) && (isBare(specifier) || isOwnFile(file)) ? 'external' : undefined,
    // A build bundles any file that it is given, as by a plugin.
    isResolvedByNode: (specifier, file) =>
      isBare(specifier) && isExternal(specifier) && (file === undefined || (isServed && isInstalled(file))),
    isIndivisible: (specifier, file, rule) => isExternalLink(specifier, file) && rule?.matchedBy !== 'name',
  };
}

function devServerRules(config: ViteConfig): PackageRules {
  const { exclude, noDiscovery } = config.optimizeDeps ?? {};
  const isDiscovered = (specifier: string): boolean =>
    !noDiscovery && !exclude?.includes(specifier) && !matchesPackage(exclude, specifier);
  return {
    packageLoading: (specifier, file) =>
      isOwnFile(file) || isListedForPrebundling(config, specifier) || isDiscovered(specifier)
        ? 'prebundled'
        : undefined,
    // A linked package is served from its sources, unless it is listed.
    isIndivisible: (specifier, file, rule) =>
      isOwnFile(file) && isListedForPrebundling(config, specifier) && rule?.matchedBy !== 'name',
  };
}

/** How packages reach the running program in one of Vite's environments. */
export function packageRulesOf(config: ViteConfig, isSsr: boolean): PackageRules {
  if (isSsr) return serverRules(config);
  return config.command === 'serve' && !config.isBundled ? devServerRules(config) : {};
}
