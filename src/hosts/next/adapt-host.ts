import type { HostResolution } from '../../deciding/host';
import type { Project } from '../../project/project';
import { nextServerAlternatives } from '../../resolve/next-options';
import type { Resolution, ResolverOptions } from '../../resolve/resolver-options';
import type { AsyncHost } from '../../rewriting/text/transform';
import type { AdaptHost, HostUse } from '../shared/loader';
import { guardOf, type NextSettings } from './settings';

/** Next has its own copies of these for each layer. A page has loaded them before any of the project's files. */
const PROVIDED = /^(next|react|react-dom|styled-jsx|server-only|client-only)(\/|$)/;
const FONT = /^next\/font\//;
const SERVER_FUNCTION = /\b(getServerSideProps|getStaticProps|getStaticPaths)\b/;
const DYNAMIC = /['"]next\/dynamic(\.js)?['"]/;

/** Merely asking Turbopack for `client-only` in the wrong layer would fail the build. */
export const isLeftToNext = (specifier: string): boolean => PROVIDED.test(specifier);

/** Makes a guard count as a side effect, and a font as a sheet, whether or not `server-only` is installed. */
export function withProvided(project: Project, options: ResolverOptions, settings: NextSettings): ResolverOptions {
  const key = JSON.stringify(settings);
  const mapSpecifier = project.cached(withProvided, key, () => (specifier: string): string | false | undefined => {
    if (specifier === guardOf(settings.isServer)) return settings.guardFile;
    if (FONT.test(specifier)) return settings.fontSheet;
    return PROVIDED.test(specifier) ? false : undefined;
  });
  return project.cached(options, key, () => ({ ...options, mapSpecifier }));
}

function isCompiledByName({ compiledByName }: NextSettings, specifier: string): boolean {
  try {
    return compiledByName.some((pattern) => new RegExp(`^(?:${pattern})$`).test(specifier));
  } catch {
    // The pattern is in a syntax that only Rust has, and may match.
    return true;
  }
}

/** A server component gets the `react-server` build of a library. If we read another, its styles would be left out. */
async function optionsOfLayer(
  { resolution, settle }: AsyncHost,
  { project, script, specifier }: HostUse,
): Promise<ResolverOptions> {
  const { options } = resolution;
  const ask = (): Resolution => resolution.resolve?.(specifier, script.filename, 'import');
  ask();
  await settle?.();
  const file = ask();
  const findsFile = (candidate: ResolverOptions): boolean =>
    project.graphFor(candidate).resolver.fileOf(specifier, script.filename) === file;
  const alternatives = project.cached(options, 'server layers', () => nextServerAlternatives(options));
  return (file && [options, ...alternatives].find(findsFile)) || options;
}

/** Adds to a bundler's host what Next's compiler does, on Turbopack and on webpack alike. */
export const adaptHost: AdaptHost<NextSettings> = async (host, use, settings) => {
  const { project, script, isCatchAll } = use;
  const resolve: HostResolution['resolve'] = (specifier, importer, kind) => {
    if (isLeftToNext(specifier) || (isCatchAll && isCompiledByName(settings, specifier))) return false;
    // next/dynamic preloads a module by the specifier of its import(), which the server and the browser must share.
    if (kind === 'dynamic-import' && DYNAMIC.test(script.code)) return false;
    return host.resolution.resolve?.(specifier, importer, kind);
  };
  const guarded = { ...host, resolution: { ...host.resolution, resolve } };
  const options = settings.isServer && !isCatchAll ? await optionsOfLayer(guarded, use) : host.resolution.options;
  return {
    ...host,
    resolution: { options: withProvided(project, options, settings), resolve },
    removesServerImports: !settings.isServer && SERVER_FUNCTION.test(script.code),
  };
};
