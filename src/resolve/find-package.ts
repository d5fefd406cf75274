import Module from 'node:module';
import { isAbsolute, join, resolve, sep } from 'node:path';
import type { Files } from '../files/files';
import { upFrom } from '../files/paths';

interface PnpApi {
  resolveToUnqualified(request: string, issuer: string): string | null;
}

/** Under Yarn Plug'n'Play there is no node_modules, and Yarn says where a package is. */
function askYarn(name: string, directory: string): string | undefined {
  const { findPnpApi } = Module as unknown as { findPnpApi?(path: string): PnpApi | null };
  try {
    const folder = findPnpApi?.(directory + sep)?.resolveToUnqualified(`${name}/package.json`, directory + sep);
    return folder ? resolve(folder, '..') : undefined;
  } catch {
    // Not a dependency of the importer.
    return undefined;
  }
}

/** The folders that may hold packages for an importer in `directory`, nearest first. */
export function* moduleFoldersFor(
  files: Files,
  directory: string,
  modules: readonly string[] = ['node_modules'],
): Generator<string> {
  for (const name of modules) {
    const folders = isAbsolute(name) ? [name] : [...upFrom(directory)].map((folder) => join(folder, name));
    yield* folders.filter(files.isDirectory);
  }
}

/** The package's folder as the importer reaches it, with symlinks not followed. */
export function findPackage(
  files: Files,
  name: string,
  directory: string,
  moduleFolders: readonly string[],
): string | undefined {
  const fromYarn = process.versions.pnp ? askYarn(name, directory) : undefined;
  return fromYarn ?? moduleFolders.map((folder) => join(folder, name)).find(files.isDirectory);
}
