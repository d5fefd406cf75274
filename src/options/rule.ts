import type { Diagnostic } from '../diagnostics/diagnostic';
import type { Globs } from './globs';
import type { CallbackFile, ImportOrder, Override, ResolveOptions } from './types';

export interface Style {
  path: string;
  /** Set when the sheet is optional: the styles to use if it does not exist. */
  otherwise?: string[];
}

export interface StyleRequest {
  exportName: string;
  modulePath: string;
  file: CallbackFile;
  /** The file also imports the whole library, with its sheet. */
  besideWhole: boolean;
}

/** How one dialect spells paths. */
export interface Convention {
  modulePath(exportName: string, file: CallbackFile): string | undefined;
  importsDefault: boolean;
  styles(request: StyleRequest): Style[];
  /** Sheets that go ahead of all the others. */
  baseStyles(besideWhole: boolean): string[];
  /** Set when a default import means the whole library, from a module of its own. */
  whole?: { path: string; styles: Style[] };
  /** babel-plugin-import writes a style that two exports share twice, and the output has to match it. */
  repeatsStyles: boolean;
  /** Its paths follow from the export's name alone, with no callback, so they can be reused for other files. */
  dependsOnlyOnNames: boolean;
  /** The modules that callbacks were loaded from. Outputs depend on them, as on a library's files. */
  callbackFiles?: ReadonlySet<string>;
}

/** One library's options, whichever dialect they came in. */
export interface Rule {
  /** As configured, a name, a glob, or `*` for the catch-all. Once matched, the specifier. */
  libraryName: string;
  matchedBy: 'name' | 'pattern' | 'catch-all';
  /** Set once a pattern or the catch-all is matched: the rule as it was configured. */
  configured?: Rule;
  conventionFor(libraryName: string): Convention;
  /** For a pattern or the catch-all: the rule that it has given for each specifier so far. */
  matched: Map<string, Rule | undefined>;
  globs: Globs;
  /** Packages and globs of files to leave alone. */
  except: readonly string[];
  /** Stands in for `sideEffects` in the project's package.json. With "infer", a module that nothing declares is read. */
  sideEffects: boolean | 'infer' | readonly string[] | undefined;
  /** The folder of the configuration, where globs start. */
  directory: string;
  convention: Convention;
  auto: boolean;
  verify: boolean;
  fullySpecified: boolean | undefined;
  resolve: ResolveOptions | undefined;
  overrides: ReadonlyMap<string, false | Override>;
  importOrder: ImportOrder;
  preventFullImport: boolean;
}

export interface Configuration {
  rules: Rule[];
  warnings: Diagnostic[];
}
