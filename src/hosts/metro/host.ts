import { dirname, join } from 'node:path';
import { bundlesPackages, type Host } from '../../deciding/host';
import type { Project } from '../../project/project';
import { metroResolverOptions } from '../../resolve/metro-options';
import type { ImportKind, ResolverOptions } from '../../resolve/resolver-options';
import { isBuiltIn, isPath, packageNameOf } from '../../resolve/specifier-kinds';
import type { GraphSettings } from './internals';
import type { MetroConfig, ResolveDependency } from './types';

/** Metro as its configuration describes it. */
export function describedHost({ resolver = {} }: MetroConfig, platform: string | undefined): Host {
  const conditions = resolver.unstable_conditionNames && [
    ...resolver.unstable_conditionNames,
    ...(resolver.unstable_conditionsByPlatform?.[platform ?? ''] ?? []),
  ];
  const options = metroResolverOptions(platform, {
    conditions,
    mainFields: resolver.resolverMainFields,
    extensions: resolver.sourceExts?.map((extension) => `.${extension}`),
    modules: ['node_modules', ...(resolver.nodeModulesPaths ?? [])],
    ignoresExports: resolver.unstable_enablePackageExports === false,
  });
  return {
    resolution: { options },
    format: 'cjs-with-dynamic-import',
    destination: 'bundled',
    packages: bundlesPackages,
    reachesHiddenModules: true,
  };
}

/** The file that Metro's resolver gives, with the user's `resolveRequest` and Expo's. */
export function askMetro(
  { files }: Project,
  resolve: ResolveDependency,
  specifier: string,
  importer: string,
  kind: ImportKind = 'import',
): string | undefined {
  const data = { key: specifier, asyncType: null, isESMImport: kind !== 'require', locs: [] };
  try {
    const { filePath } = resolve(importer, { name: specifier, data });
    // Expo's virtual modules start with \0.
    return filePath.includes('\0') ? filePath : files.realPathOf(filePath);
  } catch {
    return undefined;
  }
}

/** Metro for one platform. Our resolver notes which paths an answer rests on, and Metro's overrules it. */
export function hostFor(project: Project, settings: GraphSettings, transforms: (file: string) => boolean): Host {
  const described = describedHost(settings.config, settings.platform);
  const { resolver } = project.graphFor(described.resolution.options);
  const namesPackage = (specifier: string, directory: string): boolean =>
    !isPath(specifier) && resolver.findPackage(packageNameOf(specifier), directory) !== undefined;

  const mapSpecifier: ResolverOptions['mapSpecifier'] = (specifier, directory) => {
    // Asked for a path that `exports` hides, Metro prints a warning.
    const isMissing = (): boolean => isBuiltIn(specifier) || namesPackage(specifier, directory);
    if (resolver.resolve(specifier, directory) === undefined && isMissing()) return undefined;
    const file = askMetro(project, settings.resolveApart, specifier, join(directory, 'index.js'));
    if (file?.includes('\0')) return false;
    return file === resolver.strict.resolve(specifier, directory) ? undefined : file;
  };

  function resolve(specifier: string, importer: string, kind: ImportKind): string | false | undefined {
    const file = askMetro(project, settings.resolve, specifier, importer, kind);
    if (file) return !file.includes('\0') && file;
    // `@/ui` may be an alias that Babel replaces before Metro sees it.
    return isPath(specifier) || namesPackage(specifier, dirname(importer)) ? false : undefined;
  }

  return {
    ...described,
    transforms,
    resolution: { options: { ...described.resolution.options, mapSpecifier }, resolve },
  };
}
