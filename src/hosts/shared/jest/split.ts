import type { ProviderImport } from '../../../deciding/target';

import type { Settings } from './settings';

/** What a compiled file asks for in one `require` call. */
export interface Request {
  specifier: string;
  exportNames: string[];
  membersOfDefault: string[];
  isWhole: boolean;
}

/** One import that was followed on the way from a barrel to a module. */
export interface FollowedImport {
  importer: string;
  specifier: string;
  file: string;
}

/** An export that is taken from its own module. */
export interface SplitExport extends ProviderImport {
  exportName: string;
  isMemberOfDefault: boolean;
  /** The module was found by reading the barrel, so the barrel is known to give the same value. */
  wasRead: boolean;
  /** The file that `path` has to lead to, if it was read. */
  file?: string;
  /** Its importers are the barrels that are skipped. */
  followed: FollowedImport[];
}

/** The decisions for one specifier in one file, as plain data: they are cached, and written into compiled code. */
export interface Split {
  specifier: string;
  /** The file that the specifier was taken to mean. Unset if none was found. */
  barrel?: string;
  exports: SplitExport[];
  /** Modules, styles and imports for side effects, in the order to load them. */
  paths: string[];
  styles: string[];
  /** Some name stays on the barrel. */
  keepsBarrel: boolean;
  /** It is safe only while the project's other files skip their barrels too. */
  assumesSplitting: boolean;
  /** Set for decisions that sit in Jest's cache. */
  basis?: Basis;
}

/** The transformer's side of the run-time calls, for one Jest project and one set of options. */
export interface SplitSource {
  settings: Settings;
  /** `resolve` asks Jest which file the specifier means in the running test. */
  splitFor(filename: string, request: Request, hasDom: boolean, resolve: () => string | undefined): Split | undefined;
}

/** The state of the disk that a decision was read from. */
export interface Basis {
  cacheDirectory: string;
  token: string;
  isOutsideCacheKey: boolean;
  /** Of the skipped barrels and their manifests, by path. */
  hashes: Record<string, string>;
}

/** What the Babel plugin writes into a compiled file about the `require` calls that it has added. */
export interface SplitCalls {
  rootDir: string;
  splits: Split[];
  /** `split` is an index of `splits`, and `exports` holds indexes of that split's exports. */
  calls: { split: number; path: string; exports: number[]; hasInterop: boolean }[];
}
