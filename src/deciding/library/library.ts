import { basename, dirname, join, posix, resolve, sep } from 'node:path';
import type { Answers } from '../../files/answers';
import type { Manifest } from '../../files/facts';
import { manifestPathIn, type Files } from '../../files/files';
import { isInside, isInstalled } from '../../files/paths';
import type { ModuleGraph } from '../../project/module-graph';
import { SCRIPT_EXTENSIONS } from '../../resolve/extensions';
import type { Resolver } from '../../resolve/resolver';
import { isPath, isWithin, packageNameOf } from '../../resolve/specifier-kinds';

/** A package, or the folder that a relative name or an alias points at, as one kind of host sees it. */
export class Library {
  readonly root: string;
  readonly isInstalled: boolean;
  readonly manifestPath: string | undefined;
  readonly resolver: Resolver;
  readonly files: Files;
  private readonly results: Answers<string, unknown>;

  constructor(
    readonly graph: ModuleGraph,
    /** The specifier of `root`. */
    readonly prefix: string,
    /** `root` as the importer reaches it, through any symlink. */
    readonly folder: string,
    /** A folder from which `prefix` leads here. */
    private readonly from: string,
    /** Unset for a plain folder. */
    readonly manifest?: Manifest,
  ) {
    this.resolver = graph.resolver;
    this.files = graph.files;
    this.results = graph.files.answers();
    this.root = graph.files.realPathOf(folder);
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

function locate(graph: ModuleGraph, specifier: string, directory: string): Library | undefined {
  const { resolver, files } = graph;
  const aliases = Object.entries(resolver.options.aliases ?? {});
  const [alias, replacement] = aliases.find(([key]) => isWithin(specifier, key)) ?? [];
  const actual = alias === undefined ? specifier : replacement + specifier.slice(alias.length);
  if (isPath(actual)) {
    const path = resolve(directory, actual);
    if (files.isDirectory(path)) return new Library(graph, specifier.replace(/\/$/, ''), path, directory);
    const namesFile =
      alias !== specifier &&
      basename(specifier) !== specifier &&
      ['', ...SCRIPT_EXTENSIONS].some((extension) => files.isFile(path + extension));
    return namesFile ? new Library(graph, posix.dirname(specifier), dirname(path), directory) : undefined;
  }

  const name = packageNameOf(actual);
  // An alias into a package leaves no name for the package's root.
  if (replacement !== undefined && replacement !== name) return undefined;
  const folder = resolver.findPackage(name, directory);
  if (folder === undefined) return undefined;
  const prefix = alias ?? name;
  return graph.remember(`package\0${prefix}\0${folder}`, () => {
    const manifest = files.manifestIn(folder);
    return manifest && new Library(graph, prefix, folder, directory, manifest);
  });
}

/** Finds the library that a specifier lies in, from the importer's folder. */
export function openLibrary(graph: ModuleGraph, specifier: string, directory: string): Library | undefined {
  return graph.remember(`library\0${specifier}\0${directory}`, () => locate(graph, specifier, directory));
}
