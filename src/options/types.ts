/** Under Babel this is Babel's own `File`. Bundlers pass an object with just these fields. */
export interface CallbackFile {
  opts: { filename: string };
}

export type Nothing = false | '' | 0 | null | undefined | void;
export type NameCallback = (name: string, file: CallbackFile) => string | Nothing;
export type StyleCallback = (
  nameOrPath: string,
  file: CallbackFile,
) => string | readonly (string | Nothing)[] | Nothing;

export type ImportOrder = 'hoist' | 'source' | 'sorted';

export interface Override {
  /** The module to import from. Default: the one that the other options give. */
  path?: string;
  /** An export's name, `"default"`, or `"*"` for the namespace. */
  export?: string;
  /** Paths of styles; `true` or `"css"` as in the `style` option; `false` for none. */
  style?: boolean | string | readonly string[];
}

export interface ResolveOptions {
  /** The conditions of `exports` to follow. */
  conditions?: readonly string[];
  /** The package.json fields that name the entry, in order. */
  mainFields?: readonly string[];
}

export interface SharedOptions {
  /** Read the installed library to find each export's module. */
  auto?: boolean;
  /** Check computed paths against the installed library. Default: true. */
  verify?: boolean;
  /** Write file extensions and `/index.js`. Default: true in .mjs and .mts files. */
  fullySpecified?: boolean;
  resolve?: ResolveOptions;
  /** Per export: `false` to stay on the entry, or where to find it. */
  overrides?: Readonly<Record<string, false | Override>>;
  importOrder?: ImportOrder;
  /** Fail at any use that would load the whole library. */
  preventFullImport?: boolean;
  /** In tests, load each module at its first use. It stands beside `libraries`, not in one of them. */
  defer?: boolean;
  /** Packages, or globs of files, to leave alone. */
  except?: readonly string[];
  /** As in package.json, for the project's own files where that says nothing. "infer" reads any such module instead. */
  sideEffects?: boolean | 'infer' | readonly string[];
}

/** With no library named, every barrel that may be skipped is skipped. */
export interface CatchAllOptions extends Omit<SharedOptions, 'overrides'> {
  libraryName?: undefined;
  auto: true;
}

export interface LibraryOptions extends SharedOptions {
  /** The name that the library is imported by, or a glob such as `"@acme/*"`. */
  libraryName: string;
  /** Default: `"lib"`. */
  libraryDirectory?: string;
  /** Default: true. */
  camel2DashComponentName?: boolean;
  camel2UnderlineComponentName?: boolean;
  fileName?: string;
  /** A function, a template such as `"antd/es/{{ kebabCase member }}"`, or the path of a module that exports a function. */
  customName?: string | NameCallback;
  /** Default: true. */
  transformToDefaultImport?: boolean;
  style?: boolean | 'css' | StyleCallback;
  styleLibraryDirectory?: string;
  customStyleName?: string | StyleCallback;
}

export interface StyleLibrary {
  name: string;
  base?: boolean;
  /** A pattern such as `"[module]/index.css"`. */
  path?: string;
  mixin?: boolean;
  root?: string;
}

export interface ComponentLibraryOptions extends SharedOptions {
  libraryName?: string;
  /** Default: `"lib"`. */
  libDir?: string;
  /** Default: true. */
  camel2Dash?: boolean;
  /** Default: true. */
  style?: boolean | string;
  /** Default: `".css"`. */
  ext?: string;
  styleLibraryName?: string;
  styleLibrary?: StyleLibrary;
  root?: string;
}

/** One library, or several under `libraries` with the other keys as their defaults. */
export type OneOrMany<Library> = Library | (Partial<Omit<Library, 'libraryName'>> & { libraries: readonly Library[] });

export type Options =
  | LibraryOptions
  | CatchAllOptions
  | (Partial<Omit<LibraryOptions, 'libraryName'>> & {
      libraries: readonly (LibraryOptions | Partial<CatchAllOptions>)[];
    });
export type ComponentOptions = OneOrMany<ComponentLibraryOptions>;

export type FilePattern = string | RegExp | readonly (string | RegExp)[];

export interface FileSelection {
  /** Globs or regular expressions. Default: every script. */
  include?: FilePattern;
  /** Default: node_modules. */
  exclude?: FilePattern;
}

export type BundlerOptions = Options & FileSelection;

export type EsbuildOptions = (Options | { options: readonly LibraryOptions[] }) &
  FileSelection & { filter?: RegExp; namespace?: string };
