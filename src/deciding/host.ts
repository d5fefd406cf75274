import { manifestIn } from '../files/manifest';
import { resolverFor } from '../resolve/resolver';
import { NODE_COMMONJS, type ResolverOptions } from '../resolve/resolver-options';
import type { Decider } from './decide';
import type { ImportKind } from './resolution';
import type { Target } from './target';

export { expoResolverOptions, metroResolverOptions } from '../resolve/metro-options';
export { packageNameOf } from '../resolve/specifier-kinds';
export { bundlerResolverOptions, NODE_COMMONJS, NODE_ESM, type ResolverOptions } from '../resolve/resolver-options';

/**
 * How an installed package reaches the running program, if it is not bundled: `external` is loaded by Node, and
 * `prebundled` is served by a dev server as one module.
 */
export type PackageLoading = 'external' | 'prebundled';

/** How the host finds a specifier's file. */
interface HostResolution {
  /** Settings that make our resolver behave like the host's. Reuse the object: answers are cached by it. */
  resolverOptions: ResolverOptions;
  /** Other ways in which the host might resolve. An import is split only if it is right under all of them. */
  alternatives?: readonly ResolverOptions[];
  /** It is probably recent, but may be too old for `exports`, so a path has to exist without them too. */
  mayIgnoreExports?: boolean;
  /** Node might load the file instead, if it takes it for an ES module. */
  mayBeNode?: boolean;
  /**
   * Asks the host's own resolver. It gives a real path; false for a specifier that the user has replaced with
   * something other than a file (an external, a shared module, a mock); or undefined if it cannot tell.
   */
  resolve?(specifier: string, importer: string, kind?: ImportKind): string | false | undefined;
  /** `resolve` heeds its `kind`, so the file that it gives for a `require` call can be trusted. */
  resolvesByKind?: boolean;
  /** The host's plugins may redirect the imports inside an installed package too, so `resolve` is asked about those. */
  redirectsInPackages?: boolean;
}

/** What becomes of the imports that we write. */
interface HostOutput {
  /** The imports stay imports, rather than becoming `require` calls. */
  emitsEsm: boolean;
  /** Its `require` calls give `import *` a copy of the module. */
  copiesNamespaces?: boolean;
  /** The host compiles `import()` along with the imports, rather than leaving it to Node. */
  compilesDynamicImport?: boolean;
  /** It has no server components, so `"use client"` and `"use server"` mean nothing to it. */
  ignoresDirectives?: boolean;
  /** Paths need not be the text that babel-plugin-import writes, as long as they reach the same files. */
  mayRespell?: boolean;
  /** The output runs from where the source is, or is bundled, so a relative path into another package holds. */
  runsInPlace?: boolean;
  /** The output is never kept or shipped, so the catch-all may reach a module that `exports` hides by its file's path. */
  mayBypassExports?: boolean;
}

/** For a host that does not bundle installed packages. */
interface HostPackages {
  packageLoading?: PackageLoading;
  /** Packages may be left to Node, although the host bundles the project's own files. */
  mayExternalise?: boolean;
  /** A later build step loads the styles of external packages, so they are imported after all. */
  keepsExternalStyles?: boolean;
}

/** All that the decision knows of the tool that will load the imports. Only `resolverOptions` and `emitsEsm` are required. */
export interface Host extends HostResolution, HostOutput, HostPackages {
  /** Told of each file that the output was read from, so that the host's watcher and cache can follow it. */
  addDependency?(path: string): void;
  /** Its cache and watcher cannot be told of dependencies, so an edit to a skipped barrel would go unseen. */
  ignoresDependencies?: boolean;
  /** Whether the host compiles this other file of the project with the plugin too. Default: it does. Reuse the function. */
  transforms?: (file: string) => boolean;
  /** The host shows decisions to a person, so it wants their steps, and the barrels that the catch-all has to leave. */
  explains?: boolean;
  /** Has the last word on each target, and may put another in its stead. */
  adaptTarget?(target: Target, question: { decider: Decider; exportName: string; isMemberOfDefault: boolean }): Target;
}

/** The major version of a tool that is installed for the project in `directory`. */
export function installedMajorOf(name: string, directory: string): number | undefined {
  const folder = resolverFor(NODE_COMMONJS).findPackage(name, directory);
  const major = parseInt(String(folder && manifestIn(folder)?.version), 10);
  return Number.isNaN(major) ? undefined : major;
}
