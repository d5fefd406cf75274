import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { isDirectory, isFile, manifestIn, upFrom, type Manifest } from '../files/disk';
import { SCRIPT_EXTENSIONS } from './resolver';

/** Where a library lies, and what it is called from the importing file. */
export interface Location {
  /** The real path of the package, or of the folder that a relative name or an alias points at. */
  root: string;
  /** The specifier of `root`. */
  prefix: string;
  /** A folder from which `prefix` resolves to `root`. */
  from: string;
  /** Unset for a plain folder. */
  manifest?: Manifest;
  /** The manifest as the importer reaches it, through any symlink. */
  manifestPath?: string;
}

export const packageNameOf = (specifier: string): string =>
  specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

export const isPath = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);

export const isWithin = (specifier: string, prefix: string): boolean =>
  specifier === prefix || specifier.startsWith(`${prefix}/`);

export function locate(
  libraryName: string,
  directory: string,
  aliases: Readonly<Record<string, string>> = {},
): Location | undefined {
  const [alias, replacement] = Object.entries(aliases).find(([key]) => isWithin(libraryName, key)) ?? [];
  const actual = alias === undefined ? libraryName : replacement + libraryName.slice(alias.length);
  if (isPath(actual)) return locateFolder(libraryName, resolve(directory, actual), directory, alias === libraryName);

  const name = packageNameOf(actual);
  // An alias into a package leaves no name for the package's root.
  if (replacement !== undefined && replacement !== name) return undefined;
  for (const from of upFrom(directory)) {
    const folder = join(from, 'node_modules', name);
    const manifest = manifestIn(folder);
    if (manifest)
      return {
        root: realpathSync.native(folder),
        prefix: alias ?? name,
        from,
        manifest,
        manifestPath: join(folder, 'package.json'),
      };
  }
  return undefined;
}

function locateFolder(libraryName: string, path: string, from: string, isAlias: boolean): Location | undefined {
  if (isDirectory(path)) return { root: realpathSync.native(path), prefix: libraryName.replace(/\/$/, ''), from };
  const namesFile =
    !isAlias &&
    basename(libraryName) !== libraryName &&
    ['', ...SCRIPT_EXTENSIONS].some((extension) => isFile(path + extension));
  return namesFile ? { root: realpathSync.native(dirname(path)), prefix: posix.dirname(libraryName), from } : undefined;
}
