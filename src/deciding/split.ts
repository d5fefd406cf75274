import type { ProviderImport } from './target';

/** What a compiled file asks for in one `require` call. */
export interface Request {
  specifier: string;
  exportNames: string[];
  /** `debounce` in `import _ from 'lodash'; _.debounce()`. Then `default` is among the names only if it is used whole. */
  membersOfDefault: string[];
  /** The object itself is used, or is loaded only for its effects. */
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
  /** The first barrel on the way that has `exports.name = x.a`, and so keeps the value that it found as it loaded. */
  copy?: { barrel: string; name: string };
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
  /** The skipped barrels that copy any of their exports. */
  copyingBarrels: string[];
  /** Some name stays on the barrel. */
  keepsBarrel: boolean;
  /** It is safe only while the project's other files skip their barrels too. */
  assumesSplitting: boolean;
}
