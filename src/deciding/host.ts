import type { Rule } from '../options/rule';
import type { ImportKind, Resolution, ResolverOptions } from '../resolve/resolver-options';
import type { Target } from './target';

/** How the host finds a specifier's file. */
export interface HostResolution {
  /** Settings that make our resolver behave like the host's. */
  options: ResolverOptions;
  /** Other ways in which the host might resolve. An import is split only if it is right under all of them. */
  alternatives?: readonly ResolverOptions[];
  /**
   * Where the tool does not say what will load its output. Under `old-bundler`, a path has to exist without `exports`
   * too. Under `node`, an importer that is declared an ES module has to work in Node too.
   */
  mayAlsoBe?: readonly ('old-bundler' | 'node')[];
  /** The conditions with which the host finds the file of a package that Node then loads. Default: Node's. */
  externalConditions?: readonly string[];
  /** Asks the host's own resolver. False is also its answer for an external or shared module, and when it fails. */
  resolve?(specifier: string, importer: string, kind: ImportKind): Resolution;
}

/**
 * What becomes of the imports that we write. All but `esm` turn them into `require` calls. `cjs` leaves `import()` to
 * Node, and `cjs-copied` also gives `import *` a copy of the module, as esbuild does.
 */
export type Format = 'esm' | 'cjs' | 'cjs-copied' | 'cjs-with-dynamic-import';

/**
 * Where the output goes. If it is `published`, it can count only on its declared dependencies. All the others use it in
 * place, so a relative path into another package holds. `bundled` output is tree-shaken, and `unbundled` output runs as it
 * is, as in a dev server. What runs as a `test` is never shipped either, so it may also reach a module that `exports`
 * hides, and "use client" means nothing to it.
 */
export type Destination = 'published' | 'bundled' | 'unbundled' | 'test';

export const mayBeBundled = (destination: Destination): boolean =>
  destination === 'published' || destination === 'bundled';

/**
 * How an installed package reaches the running program. Node loads an `external` one, and cannot load its styles unless
 * a later build step does. `external-unwrapped` is Vitest's, which takes the `.default` out of compiled CommonJS itself.
 * A dev server serves a `prebundled` one as a single module. Next's server does not say which.
 */
export type PackageLoading =
  'bundled' | 'external' | 'external-with-styles' | 'external-unwrapped' | 'prebundled' | 'bundled-or-external';

/** An import that is about to skip its barrel. */
export interface SkippedImport {
  rule: Rule;
  /** The file that the specifier leads to. */
  barrel: string | undefined;
  exportName: string;
  target: Target;
}

/** All that the decision knows of the tool that will load the imports. */
export interface Host {
  resolution: HostResolution;
  format: Format;
  destination: Destination;
  /** `file` is what the specifier leads to. It is unset for the specifier that the host was made for. */
  packages(specifier: string, file?: string): PackageLoading;
  /**
   * Whether the host compiles this other file of the project with the plugin too. Default: it does. Reuse the function,
   * since answers are kept by it. `untracked`: it does, but its cache would miss an edit to the project's own barrels.
   */
  transforms?: ((file: string) => boolean) | 'untracked';
  /** A module that `exports` hides may be imported by its path. For a host that caches no path without deciding again. */
  reachesHiddenModules?: boolean;
  /** The bundler keeps the sheets of a module that it leaves out, unless `sideEffects` in package.json lets it drop them. */
  keepsUnusedSheets?: boolean;
  /** The host goes on to remove this file's imports that only its server code uses, but would leave a bare one. */
  removesServerImports?: boolean;
  /** For a test runner that cannot choose as the test runs: whether a test's mock would miss this import. */
  isMocked?(skipped: SkippedImport): boolean;
}

export const bundlesPackages = (): PackageLoading => 'bundled';

export const isLeftToNode = (loading: PackageLoading): boolean => loading.startsWith('external');

export const withResolver = (host: Host, resolve: HostResolution['resolve']): Host => ({
  ...host,
  resolution: { ...host.resolution, resolve },
});
