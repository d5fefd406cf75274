import { basename, dirname, join, sep } from 'node:path';
import { Answers } from './answers';
import { LISTING, MANIFEST, TEXT, type Manifest } from './facts';
import { lookUpFacts } from './look-ups';
import { canonicalPathOf, installedRootOf } from './paths';
import { Tracker } from './tracker';

export interface PackageScope {
  directory: string;
  manifest: Manifest;
}

export const manifestPathIn = (directory: string): string => join(directory, 'package.json');

export function dependsOn(manifest: Manifest | undefined, name: string, fields: readonly string[]): boolean {
  return fields.some((field) => Object.keys(Object(manifest?.[field]) as object).includes(name));
}

/** The disk, as decisions read it. The tracker notes every look, also at a file that is not there. */
export class Files {
  readonly tracker = new Tracker();
  readonly lookUps = lookUpFacts(this.tracker);
  private readonly found = this.answers<string, { isDirectory: boolean; realPath: string } | undefined>();
  private readonly scopes = this.answers<string, PackageScope | undefined>();
  private readonly roots = this.answers<string, string>();

  answers<Key, Value>(): Answers<Key, Value> {
    return new Answers(this.tracker);
  }

  readonly isFile = (path: string): boolean => this.find(path)?.isDirectory === false;
  readonly isDirectory = (path: string): boolean => this.find(path)?.isDirectory === true;

  /** The canonical path, or the path as it is if nothing is there. */
  realPathOf(path: string): string {
    return this.find(path)?.realPath ?? path;
  }

  /** Those of the lower-case extensions that make the path a file. It is one look, however many are tried. */
  extensionsOf(path: string, tried: readonly string[]): string[] {
    const parent = this.find(dirname(path))?.realPath;
    if (parent === undefined) return [];
    const found = this.tracker.read(this.lookUps.extensions, parent, `${basename(path)}/${tried.join('/')}`);
    return found.filter((extension) => this.isFile(path + extension));
  }

  listDirectory(path: string): readonly string[] {
    return this.tracker.read(LISTING, path);
  }

  /** Any edit to the file counts as a change. Empty for a file that cannot be read. */
  readText(path: string): string {
    return this.tracker.read(TEXT, path);
  }

  /** Not tracked, so it may only choose between two ways to the same answer, or between reading and staying. */
  sizeOf(path: string): number {
    return this.tracker.stateOf(path).size;
  }

  manifestIn(directory: string): Manifest | undefined {
    const path = manifestPathIn(directory);
    return this.isFile(path) ? this.tracker.read(MANIFEST, path) : undefined;
  }

  /** The nearest package.json, in the folder or above it. */
  packageScopeOf(directory: string): PackageScope | undefined {
    return this.scopes.get(directory, () => {
      const manifest = this.manifestIn(directory);
      return manifest ? { directory, manifest } : this.packageScopeAbove(directory);
    });
  }

  packageScopeAbove(directory: string): PackageScope | undefined {
    return dirname(directory) === directory ? undefined : this.packageScopeOf(dirname(directory));
  }

  /** The folder of the package that a file belongs to. A package.json without a name only marks a build's folder. */
  packageRootOf(file: string): string {
    return this.roots.get(dirname(file), () => {
      const installed = installedRootOf(file);
      if (installed) return installed;
      const nearest = this.packageScopeOf(dirname(file));
      let scope = nearest;
      while (scope && scope.manifest.name === undefined) scope = this.packageScopeAbove(scope.directory);
      return (scope ?? nearest)?.directory ?? '';
    });
  }

  /** Whether Node takes the file for an ES module by its name and package alone. */
  isDeclaredEsm(file: string): boolean {
    if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
    return this.packageScopeOf(dirname(file))?.manifest.type === 'module';
  }

  private find(path: string): { isDirectory: boolean; realPath: string } | undefined {
    return this.found.get(path, () => {
      const directory = dirname(path);
      if (directory === path) return { isDirectory: true, realPath: canonicalPathOf(path) ?? path };
      // The parent need not be a folder: under Yarn Plug'n'Play it may be a zip archive.
      const parent = this.find(directory)?.realPath;
      const name = basename(path);
      const child = parent === undefined ? undefined : this.tracker.read(this.lookUps.child, parent, name);
      if (parent === undefined || !child) return undefined;
      const realPath = child.realPath ?? (parent.endsWith(sep) ? parent + name : parent + sep + name);
      return { isDirectory: child.isDirectory, realPath };
    });
  }
}
