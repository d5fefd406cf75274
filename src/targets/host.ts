import type { ResolverOptions } from '../library/resolve/resolver-options';

export { packageNameOf } from '../library/resolve/locate';
export {
  bundlerResolverOptions,
  metroResolverOptions,
  NODE_COMMONJS,
  NODE_ESM,
  type ResolverOptions,
} from '../library/resolve/resolver-options';

/**
 * How an installed package reaches the running program, if it is not bundled: `external` is loaded by Node, and
 * `prebundled` is served by a dev server as one module.
 */
export type PackageLoading = 'external' | 'prebundled';

/** All that the decision knows of the tool that will load the imports. Each host fills one in. */
export interface Host {
  /** Settings that make our resolver behave like the host's. Reuse the object: answers are cached by it. */
  resolverOptions: ResolverOptions;
  /** Other ways in which the host might resolve. An import is split only if it is right under all of them. */
  alternatives?: readonly ResolverOptions[];
  /**
   * Asks the host's own resolver. It gives a real path; false for a specifier that the user has replaced with
   * something other than a file (an external, a shared module, a mock); or undefined if it cannot tell.
   */
  resolve?(specifier: string, importer: string): string | false | undefined;
  /** Told of each file that the output was read from, so that the host's watcher and cache can follow it. */
  addDependency?(path: string): void;
  /** The imports stay imports, rather than becoming `require` calls. */
  emitsEsm: boolean;
  /** Its `require` calls give `import *` a copy of the module. */
  copiesNamespaces?: boolean;
  /** Paths need not be the text that babel-plugin-import writes, as long as they reach the same files. */
  mayRespell?: boolean;
  /** The output runs from where the source is, or is bundled, so a relative path into another package holds. */
  runsInPlace?: boolean;
  packageLoading?: PackageLoading;
  /** A later build step loads the styles of external packages, so they are imported after all. */
  keepsExternalStyles?: boolean;
  /** Node might load the file instead, if it takes it for an ES module. */
  mayBeNode?: boolean;
}
