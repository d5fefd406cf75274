import { bundlesPackages, type Format, type Host, type HostResolution } from '../../deciding/host';
import type { Project } from '../../project/project';
import { expoResolverOptions, metroResolverOptions } from '../../resolve/metro-options';
import { nextServerAlternatives } from '../../resolve/next-options';
import {
  bundlerResolverOptions,
  NODE_COMMONJS,
  NODE_ESM,
  withNodeFlags,
  withoutExports,
  type ResolverOptions,
} from '../../resolve/resolver-options';
import { installedMajorOf } from '../shared/installed';
import { loadedModules } from '../shared/loaded-modules';
import type { Caller } from './caller';
import { moduleFormatOf, type BabelFile } from './file';
import { jestPassOf } from './under-jest';

const RUNS_IN_NODE = /jest|^@babel\/(register|node)$/;
const BUNDLES = /loader|rollup|rolldown|webpack|rspack|vite|parcel|esbuild/;

const withConditions = (options: ResolverOptions, ...more: string[]): ResolverOptions => ({
  ...options,
  conditions: [...options.conditions, ...more],
});

/** babel-loader does not say which webpack runs it. It is the one that this process has loaded, or else the project's. */
function webpackMajor(project: Project, cwd: string): number | undefined {
  for (const file of Object.keys(loadedModules())) {
    const [, beside, bundled] =
      /^(.*)[\\/]babel-loader[\\/]lib[\\/]index\.js$|[\\/]webpack[\\/](\d)[\\/]/.exec(file) ?? [];
    const major = bundled ? Number(bundled) : beside && installedMajorOf(project, 'webpack', beside);
    if (major) return major;
  }
  return (
    installedMajorOf(project, 'webpack', cwd) ??
    (installedMajorOf(project, '@rspack/core', cwd) === undefined ? undefined : 5)
  );
}

/** A bundler does not say which mode it builds in, and webpack calls the target "webworker" "web". */
function bundlerAlternatives(options: ResolverOptions, target: string, ...own: string[]): ResolverOptions[] {
  const byTarget = /^(electron|nwjs)/.exec(target)?.[1];
  return [
    withConditions(options, ...own, 'development', 'module-sync'),
    withConditions(options, ...own, 'production'),
    withConditions(options, ...own, ...(byTarget ? [byTarget, 'node'] : ['worker'])),
  ].slice(0, target === 'node' ? 2 : 3);
}

function webpackResolution(project: Project, options: ResolverOptions, target: string, cwd: string): HostResolution {
  const major = webpackMajor(project, cwd);
  if (major !== undefined && major < 5) return { options: withoutExports(options) };
  const alternatives = bundlerAlternatives(options, target, 'webpack');
  return { options, alternatives, mayAlsoBe: major === undefined ? ['old-bundler'] : [] };
}

function metroResolution({ platform, isServer, isReactServer }: Caller): HostResolution {
  if (isServer) return { options: expoResolverOptions(platform, isReactServer ? 'react-server' : 'node') };
  const options = isServer === undefined ? metroResolverOptions(platform) : expoResolverOptions(platform, 'client');
  // Metro before 0.82 reads `exports` only if it is told to, and React Native then sets `require` beside `import`.
  return { options, alternatives: [withoutExports(options), withConditions(options, 'require')] };
}

/** Jest has a resolver of its own, which lacks `module-sync`, and before version 28 lacks `exports`. */
function jestResolverOptions(project: Project, node: ResolverOptions, cwd: string): ResolverOptions {
  const conditions = node.conditions.filter((condition) => condition !== 'module-sync');
  const ignoresExports = (installedMajorOf(project, 'jest', cwd) ?? 28) < 28;
  return { ...node, conditions, ignoresExports, mayPreferPlatformFiles: true };
}

/** How a file's output is loaded. `format` is what the plugins of the pass make of its imports. */
export function describeHost(
  project: Project,
  caller: Caller,
  cwd: string,
  isEsmByName: boolean,
  format: Format,
): Host {
  const { name = '', supportsStaticESM, target = '', isServer } = caller;
  const becomesCommonJs = format !== 'esm';
  const inPlace = { format, destination: 'bundled', packages: bundlesPackages } as const;
  // These tools compile the imports away themselves, if Babel has not.
  const commonJs = becomesCommonJs ? format : 'cjs';
  if (name === 'metro')
    return { ...inPlace, resolution: metroResolution(caller), format: commonJs, transforms: 'untracked' };
  if (RUNS_IN_NODE.test(name)) {
    const [node, loadedAs] = supportsStaticESM && !becomesCommonJs ? [NODE_ESM, format] : [NODE_COMMONJS, commonJs];
    if (!name.includes('jest'))
      return { ...inPlace, resolution: { options: withNodeFlags(node) }, format: loadedAs, destination: 'unbundled' };
    return {
      ...inPlace,
      resolution: { options: jestResolverOptions(project, node, cwd) },
      format: loadedAs,
      destination: 'test',
    };
  }
  const isForNode = isServer ?? /node|electron-main/.test(target);
  const options = bundlerResolverOptions(isForNode ? 'node' : 'browser', [becomesCommonJs ? 'require' : 'import']);
  if (name.startsWith('next')) {
    if (!isServer) return { ...inPlace, resolution: { options }, transforms: 'untracked' };
    const resolution = { options, alternatives: nextServerAlternatives(options) };
    return { ...inPlace, resolution, transforms: 'untracked', packages: () => 'bundled-or-external' };
  }
  if (name === 'babel-loader')
    return {
      ...inPlace,
      transforms: caller.ignoresDependencies ? 'untracked' : undefined,
      resolution: webpackResolution(project, options, target, cwd),
    };
  if (BUNDLES.test(name))
    return { ...inPlace, resolution: { options, alternatives: bundlerAlternatives(options, target) } };

  const published = (resolution: HostResolution): Host => ({ ...inPlace, resolution, destination: 'published' });
  if (supportsStaticESM && name !== '@babel/cli') return published({ options, mayAlsoBe: ['old-bundler'] });
  if (becomesCommonJs) return published({ options: NODE_COMMONJS });
  // Imports that stay imports need a bundler, unless Node takes the file for an ES module too.
  return published(isEsmByName ? { options: NODE_ESM } : { options, mayAlsoBe: ['old-bundler', 'node'] });
}

/** Those old plugins have no name either, but all of them call one helper when they leave the program. */
function hasSilentModuleTransform({ opts }: BabelFile): boolean {
  return (opts.plugins ?? []).some(({ visitor }) =>
    String((visitor?.Program as { exit?: unknown } | undefined)?.exit).includes(
      'rewriteModuleStatementsAndPrepareHeader',
    ),
  );
}

/** How the file's imports will be loaded. Ask once every plugin's `pre` has run. */
export function hostOf(project: Project, caller: Caller, file: BabelFile): Host {
  return jestPassOf(file)?.host ?? describedHostOf(project, caller, file);
}

/** The same, without regard to a test's mocks. */
export function describedHostOf(project: Project, caller: Caller, file: BabelFile): Host {
  const cwd = file.opts.cwd ?? process.cwd();
  const isEsmByName = /\.m[jt]s$/.test(file.opts.filename ?? '');
  const becomesCommonJs =
    Boolean(moduleFormatOf(file)) || (caller.hasSilentModuleTransforms && hasSilentModuleTransform(file));
  const commonJs = file.get('@babel/plugin-proposal-dynamic-import') ? 'cjs-with-dynamic-import' : 'cjs';
  const format = becomesCommonJs ? commonJs : 'esm';
  return project.cached(caller, `${format} ${isEsmByName} ${cwd}`, () =>
    describeHost(project, caller, cwd, isEsmByName, format),
  );
}
