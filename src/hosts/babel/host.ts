import {
  bundlerResolverOptions,
  expoResolverOptions,
  metroResolverOptions,
  NODE_COMMONJS,
  NODE_ESM,
} from '../../deciding/host';
import { installedMajorOf, type Host, type ResolverOptions } from '../../deciding/host';
import { withoutExports } from '../../deciding/resolution';
import { loadedModules } from '../shared/loaded-modules';
import { moduleFormatOf, type BabelFile } from './file';
import { jestPassOf } from './under-jest';

/** What the tool that runs Babel says of itself. */
export interface Caller {
  name: string | undefined;
  supportsStaticESM: boolean;
  /** webpack's `target`. */
  target: string | undefined;
  /** Metro's platform. */
  platform: string | undefined;
  /** Only Next and Expo say. */
  isServer: boolean | undefined;
  /** Expo builds React Server Components. */
  isReactServer?: boolean;
  /** The command asks, and wants a report rather than warnings. */
  onlyReports: boolean;
  /** Before Babel 7.5, a module transform does not announce itself. */
  hasSilentModuleTransforms: boolean;
}

const RUNS_IN_NODE = /jest|^@babel\/(register|node)$/;
const BUNDLES = /loader|rollup|rolldown|webpack|rspack|vite|parcel|esbuild/;

const withConditions = (options: ResolverOptions, ...more: string[]): ResolverOptions => ({
  ...options,
  conditions: [...options.conditions, ...more],
});

/** babel-loader does not say which webpack runs it. It is the one that this process has loaded, or else the project's. */
function webpackMajor(cwd: string): number | undefined {
  for (const file of Object.keys(loadedModules())) {
    const [, beside, bundled] =
      /^(.*)[\\/]babel-loader[\\/]lib[\\/]index\.js$|[\\/]webpack[\\/](\d)[\\/]/.exec(file) ?? [];
    const major = bundled ? Number(bundled) : beside && installedMajorOf('webpack', beside);
    if (major) return major;
  }
  return installedMajorOf('webpack', cwd) ?? (installedMajorOf('@rspack/core', cwd) === undefined ? undefined : 5);
}

function webpackResolution(options: ResolverOptions, cwd: string): Omit<Host, 'emitsEsm'> {
  const major = webpackMajor(cwd);
  if (major !== undefined && major < 5) return { resolverOptions: withoutExports(options) };
  const byMode = [
    withConditions(options, 'webpack', 'development', 'module-sync'),
    withConditions(options, 'webpack', 'production'),
  ];
  return { resolverOptions: options, alternatives: byMode, mayIgnoreExports: major === undefined };
}

function metroResolution({
  platform,
  isServer,
  isReactServer,
}: Caller): Pick<Host, 'resolverOptions' | 'alternatives'> {
  if (isServer) return { resolverOptions: expoResolverOptions(platform, isReactServer ? 'react-server' : 'node') };
  const options = isServer === undefined ? metroResolverOptions(platform) : expoResolverOptions(platform, 'client');
  // Metro before 0.82 reads `exports` only if it is told to, and React Native then sets `require` beside `import`.
  return { resolverOptions: options, alternatives: [withoutExports(options), withConditions(options, 'require')] };
}

/** Next does not say whether a server's file is for the Pages Router, a server component or the edge runtime. */
const nextServerAlternatives = (options: ResolverOptions): ResolverOptions[] => [
  { ...options, mainFields: ['main', 'module'] },
  withConditions(options, 'react-server'),
  bundlerResolverOptions('browser', ['import', 'edge-light', 'worker']),
];

/** Jest has a resolver of its own, which lacks `module-sync`, and before version 28 lacks `exports`. */
function jestResolverOptions(node: ResolverOptions, cwd: string): ResolverOptions {
  const conditions = node.conditions.filter((condition) => condition !== 'module-sync');
  return { ...node, conditions, ignoresExports: (installedMajorOf('jest', cwd) ?? 28) < 28 };
}

export function describeHost(caller: Caller, cwd: string, isEsmByName: boolean, becomesCommonJs: boolean): Host {
  const { name = '', supportsStaticESM, target = '', isServer } = caller;
  if (name === 'metro')
    return { ...metroResolution(caller), emitsEsm: false, runsInPlace: true, ignoresDependencies: true };
  if (RUNS_IN_NODE.test(name)) {
    const emitsEsm = supportsStaticESM && !becomesCommonJs;
    const node = emitsEsm ? NODE_ESM : NODE_COMMONJS;
    return {
      resolverOptions: name.includes('jest') ? jestResolverOptions(node, cwd) : node,
      emitsEsm,
      runsInPlace: true,
      mayBypassExports: name.includes('jest'),
      ignoresDirectives: name.includes('jest'),
    };
  }

  const isForNode = isServer ?? /node|electron-main/.test(target);
  const bundled = bundlerResolverOptions(isForNode ? 'node' : 'browser', [becomesCommonJs ? 'require' : 'import']);
  const emitsEsm = !becomesCommonJs;
  if (name.startsWith('next')) {
    const onServer = isServer ? { alternatives: nextServerAlternatives(bundled), mayExternalise: true } : {};
    return { resolverOptions: bundled, ...onServer, emitsEsm, runsInPlace: true, ignoresDependencies: true };
  }
  if (name === 'babel-loader') return { ...webpackResolution(bundled, cwd), emitsEsm, runsInPlace: true };
  if (BUNDLES.test(name)) return { resolverOptions: bundled, emitsEsm, runsInPlace: true };

  const unknownBundler = { resolverOptions: bundled, mayIgnoreExports: true, emitsEsm };
  if (supportsStaticESM && name !== '@babel/cli') return unknownBundler;
  if (becomesCommonJs) return { resolverOptions: NODE_COMMONJS, emitsEsm };
  // Imports that stay imports need a bundler, unless Node takes the file for an ES module too.
  return isEsmByName ? { resolverOptions: NODE_ESM, emitsEsm } : { ...unknownBundler, mayBeNode: true };
}

/** Those old plugins have no name either, but all of them call one helper when they leave the program. */
function hasSilentModuleTransform({ opts }: BabelFile): boolean {
  return (opts.plugins ?? []).some(({ visitor }) =>
    String((visitor?.Program as { exit?: unknown } | undefined)?.exit).includes(
      'rewriteModuleStatementsAndPrepareHeader',
    ),
  );
}

const hosts = new WeakMap<Caller, Map<string, Host>>();

/** How the file's imports will be loaded. Ask once every plugin's `pre` has run. */
export function hostOf(caller: Caller, file: BabelFile): Host {
  return jestPassOf(file)?.host ?? describedHostOf(caller, file);
}

/** The same, without regard to a test's mocks. */
export function describedHostOf(caller: Caller, file: BabelFile): Host {
  const cwd = file.opts.cwd ?? process.cwd();
  const isEsmByName = /\.m[jt]s$/.test(file.opts.filename ?? '');
  const becomesCommonJs =
    Boolean(moduleFormatOf(file)) || (caller.hasSilentModuleTransforms && hasSilentModuleTransform(file));
  const compilesDynamicImport = Boolean(file.get('@babel/plugin-proposal-dynamic-import'));
  const key = `${Number(compilesDynamicImport)}${Number(isEsmByName)}${Number(becomesCommonJs)}${cwd}`;
  const known = hosts.get(caller) ?? new Map<string, Host>();
  const host = known.get(key) ?? {
    ...describeHost(caller, cwd, isEsmByName, becomesCommonJs),
    compilesDynamicImport,
    explains: caller.onlyReports,
  };
  hosts.set(caller, known.set(key, host));
  return host;
}
