import { basename, dirname, join, posix, resolve, sep } from 'node:path';
import { isDirectory, isFile, isInside, isInstalled, realPathOf } from '../files/disk';
import { manifestIn, manifestPathIn, type Manifest } from '../files/manifest';
import { idOf, Memo } from '../files/memo';
import { SCRIPT_EXTENSIONS } from './extensions';
import type { Resolver } from './resolver';
import { isPath, isWithin, packageNameOf } from './specifier-kinds';

/** A package, or the folder that a relative name or an alias points at, as one kind of host sees it. */
export class Library {
  readonly root: string;
  readonly isInstalled: boolean;
  readonly manifestPath: string | undefined;
  private readonly results = new Memo<string, unknown>();

  constructor(
    readonly resolver: Resolver,
    /** The specifier of `root`. */
    readonly prefix: string,
    /** `root` as the importer reaches it, through any symlink. */
    readonly folder: string,
    /** A folder from which `prefix` leads here. */
    private readonly from: string,
    /** Unset for a plain folder. */
    readonly manifest?: Manifest,
  ) {
    this.root = realPathOf(folder);
    this.isInstalled = isInstalled(this.root);
    this.manifestPath = manifest && manifestPathIn(folder);
  }

  /** Whether only the paths in `exports` can be imported. */
  get hasExports(): boolean {
    return Boolean(this.manifest?.exports) && !this.resolver.options.ignoresExports;
  }

  remember<Value>(key: string, compute: () => Value): Value {
    return this.results.get(key, compute) as Value;
  }

  /** Resolves a specifier as the importer would. */
  resolve(specifier: string): string | undefined {
    return this.resolver.resolve(specifier, this.from) || undefined;
  }

  /** The path from the library's root, with slashes, or undefined for a file outside it or in a dependency. */
  subpathOf(file: string): string | undefined {
    if (!isInside(file, this.root)) return undefined;
    const segments = file.slice(this.root.length).split(sep).filter(Boolean);
    return segments.includes('node_modules') ? undefined : segments.join('/');
  }

  /** Whether a folder of the library is neither the entry's own nor above it. */
  isBelow(entry: string, folder: string): boolean {
    return Boolean(this.subpathOf(folder)) && !isInside(dirname(entry), folder);
  }

  /** Where a specifier points if it is read as a plain path, or undefined if that is not inside the library. */
  pathOf(specifier: string): string | undefined {
    return this.contains(specifier) ? join(this.root, specifier.slice(this.prefix.length), '.') : undefined;
  }

  contains(specifier: string): boolean {
    return isWithin(specifier, this.prefix);
  }

  plainSpecifier(subpath: string): string {
    return subpath ? `${this.prefix}/${subpath}` : this.prefix;
  }
}

const byImporter = new Memo<string, Library | undefined>();
const packages = new Memo<string, Library>();

function locate(resolver: Resolver, specifier: string, directory: string): Library | undefined {
  const aliases = Object.entries(resolver.options.aliases ?? {});
  const [alias, replacement] = aliases.find(([key]) => isWithin(specifier, key)) ?? [];
  const actual = alias === undefined ? specifier : replacement + specifier.slice(alias.length);
  if (isPath(actual)) {
    const path = resolve(directory, actual);
    if (isDirectory(path)) return new Library(resolver, specifier.replace(/\/$/, ''), path, directory);
    const namesFile =
      alias !== specifier &&
      basename(specifier) !== specifier &&
      ['', ...SCRIPT_EXTENSIONS].some((extension) => isFile(path + extension));
    return namesFile ? new Library(resolver, posix.dirname(specifier), dirname(path), directory) : undefined;
  }

  const name = packageNameOf(actual);
  // An alias into a package leaves no name for the package's root.
  if (replacement !== undefined && replacement !== name) return undefined;
  const folder = resolver.findPackage(name, directory);
  const manifest = folder === undefined ? undefined : manifestIn(folder);
  if (folder === undefined || !manifest) return undefined;
  const prefix = alias ?? name;
  return packages.get(
    `${idOf(resolver)}\0${prefix}\0${folder}`,
    () => new Library(resolver, prefix, folder, directory, manifest),
  );
}

/** Finds the library that a specifier lies in, from the importer's folder. */
export function openLibrary(resolver: Resolver, specifier: string, directory: string): Library | undefined {
  return byImporter.get(`${idOf(resolver)}\0${specifier}\0${directory}`, () => locate(resolver, specifier, directory));
}
