import type { HostResolution, PackageLoading } from '../../../deciding/host';
import type { Rule } from '../../../options/rule';
import type { ResolverOptions } from '../../../resolve/resolver-options';
import type { Resolve } from './commonjs-internals';

/** How one build, or one of Vite's environments, finds and loads modules. */
export interface Loading {
  /** The ways in which it may resolve, the likeliest first. Its answer for an entry tells which it is. */
  resolutions: readonly [ResolverOptions, ...ResolverOptions[]];
  /** The host's own resolver. It must neither load nor pre-bundle. */
  resolve: Resolve;
  /** No plugin can tell two importers in one folder apart. */
  answersByFolder?: boolean;
  transforms: (file: string) => boolean;
  /** Rolldown does. Elsewhere a `require` call may be left to Node, which cannot load the files that we choose. */
  bundlesRequire: boolean;
  /** A dev server or Vitest, which runs each module as it is imported. */
  isServed?: boolean;
  /** `file` is what the specifier resolved to, if it is one. */
  packageLoading?(specifier: string, file: string | undefined): PackageLoading | undefined;
  /** The host leaves this specifier to Node, whose answer may differ from the host's. */
  isResolvedByNode?(specifier: string, file: string | undefined): boolean;
  /** How such a specifier is resolved, where that is not simply as Node does it. */
  externalResolution?: Pick<HostResolution, 'externalConditions' | 'alternatives'>;
  /** Going past this file would load a second copy of its modules. */
  isIndivisible?(specifier: string, file: string, rule: Rule | undefined): boolean;
  /** A file that is reached through a link and by its real path is two modules. */
  preservesSymlinks?: boolean;
}
