import { delimiter, dirname } from 'node:path';
import { bundlesPackages, type Host, type HostResolution } from '../../deciding/host';
import type { Resolution, ResolverOptions } from '../../resolve/resolver-options';
import { loadResolver, type JestResolver } from '../shared/jest/internals';
import { jestResolveManifest, majorVersionOf, type ProjectConfig } from './project-config';

export const NODE_CONDITIONS = ['node', 'node-addons'];
export const BROWSER_CONDITIONS = ['browser'];

/** The export conditions of the project's test environment. A test file's docblock may choose another. */
export function configuredConditions({ testEnvironment = '', testEnvironmentOptions }: ProjectConfig): string[] {
  const custom = testEnvironmentOptions?.customExportConditions;
  if (Array.isArray(custom)) return custom.map(String);
  const name = testEnvironment.split(/node_modules/).pop() ?? '';
  if (/react-native/.test(name)) return ['react-native'];
  return /(js|happy-)dom/.test(name) ? BROWSER_CONDITIONS : NODE_CONDITIONS;
}

function extensionsOf({ moduleFileExtensions = ['js', 'json'], haste }: ProjectConfig): string[] {
  const infixes = [haste?.defaultPlatform, haste?.platforms?.includes('native') && 'native'].filter(Boolean);
  return [...infixes.map((infix) => `.${infix}.`), '.'].flatMap((prefix) =>
    moduleFileExtensions.map((extension) => prefix + extension),
  );
}

type FindModule = (specifier: string, directory: string) => string | undefined;

/** Jest's own look-up, through the project's custom resolver if it has one. It knows nothing of moduleNameMapper. */
function moduleFinder(config: ProjectConfig, conditions: readonly string[]): FindModule {
  const { rootDir, resolver, modulePaths: paths, moduleDirectories: moduleDirectory } = config;
  const options = { rootDir, resolver, paths, moduleDirectory, conditions, extensions: extensionsOf(config) };
  let jestResolver: JestResolver | undefined;
  return (specifier, basedir) => {
    try {
      jestResolver ??= loadResolver(jestResolveManifest(config));
      return jestResolver?.findNodeModule(specifier, { ...options, basedir }) ?? undefined;
    } catch {
      return undefined;
    }
  };
}

/** Applies moduleNameMapper as Jest does: the first pattern that matches wins, with its first path that exists. */
function specifierMapper({ moduleNameMapper = [] }: ProjectConfig, findModule: FindModule) {
  const entries = moduleNameMapper.map(([pattern, paths]) => [new RegExp(pattern), [paths].flat()] as const);
  return (specifier: string, directory: string): Resolution => {
    for (const [pattern, replacements] of entries) {
      const groups = pattern.exec(specifier);
      if (!groups) continue;
      const candidates = replacements.map((path) => path.replace(/\$(\d+)/g, (_, index) => groups[index] ?? ''));
      if (candidates.length === 1) return candidates[0];
      return candidates.find((candidate) => findModule(candidate, directory)) ?? false;
    }
    return undefined;
  };
}

type Resolve = (specifier: string, importer: string) => Resolution;

function resolverFor(config: ProjectConfig, conditions: readonly string[]): [Resolve, ResolverOptions['mapSpecifier']] {
  const findModule = moduleFinder(config, [...conditions, 'default']);
  const mapSpecifier = specifierMapper(config, findModule);
  const resolve: Resolve = (specifier, importer) => {
    const mapped = mapSpecifier(specifier, dirname(importer)) ?? specifier;
    return mapped && findModule(mapped, dirname(importer));
  };
  return [resolve, config.moduleNameMapper?.length ? mapSpecifier : undefined];
}

/** Asks Jest's own resolver, as it would answer under a host's conditions. */
export const jestResolverOf = (config: ProjectConfig, { resolution }: Host): Resolve =>
  resolverFor(config, resolution.options.conditions)[0];

/** How Jest loads a project's imports, as ES modules or after they have become `require` calls. */
export function jestHost(
  config: ProjectConfig,
  isEsm: boolean,
  environmentConditions: readonly string[] = configuredConditions(config),
): Host {
  const version = majorVersionOf(config);
  const always = isEsm ? ['import'] : version < 30 ? ['require'] : ['require', 'node'];
  const conditions = [...new Set([...always, ...environmentConditions])];
  const [resolve, mapSpecifier] = resolverFor(config, conditions);
  const [resolveRequired] = isEsm ? resolverFor(config, ['require', ...environmentConditions]) : [resolve];
  const resolverOptions: ResolverOptions = {
    conditions,
    mainFields: ['main'],
    aliasFields: [],
    nativeEsm: isEsm,
    mapSpecifier,
    extensions: extensionsOf(config),
    modules: [
      ...(config.moduleDirectories ?? ['node_modules']),
      ...(process.env.NODE_PATH ?? '').split(delimiter).filter(Boolean),
      ...(config.modulePaths ?? []),
    ],
    ignoresExports: version < 28,
    ignoresTsconfig: true,
  };
  const ask: HostResolution['resolve'] = (specifier, importer, kind) =>
    (kind === 'require' ? resolveRequired : resolve)(specifier, importer);
  return {
    resolution: { options: resolverOptions, resolve: config.resolver ? ask : undefined },
    format: isEsm ? 'esm' : 'cjs',
    destination: 'test',
    packages: bundlesPackages,
  };
}
