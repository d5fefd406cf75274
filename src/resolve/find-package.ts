import Module from 'node:module';
import { isAbsolute, join, resolve, sep } from 'node:path';
import type { Files } from '../files/files';
import { upFrom } from '../files/paths';

interface PnpApi {
  resolveToUnqualified(request: string, issuer: string): string | null;
}

/** Under Yarn Plug'n'Play there is no node_modules, and Yarn says where a package is. */
export function askYarn(name: string, directory: string): string | undefined {
  if (!process.versions.pnp) return undefined;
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
export function moduleFoldersFor(
  files: Files,
  directory: string,
  modules: readonly string[] = ['node_modules'],
): string[] {
  const folders: string[] = [];
  // Names that follow each other are tried together in each folder: src/lib comes before ../node_modules.
  let names: string[] = [];
  for (const [index, name] of modules.entries()) {
    (isAbsolute(name) ? folders : names).push(name);
    if (!isAbsolute(modules[index + 1] ?? sep)) continue;
    for (const folder of upFrom(directory)) folders.push(...names.map((one) => join(folder, one)));
    names = [];
  }
  return folders.filter(files.isDirectory);
}

/** The package's folder as the importer reaches it, with symlinks not followed. */
export function findPackage(
  files: Files,
  name: string,
  directory: string,
  moduleFolders: readonly string[],
): string | undefined {
  return askYarn(name, directory) ?? moduleFolders.map((folder) => join(folder, name)).find(files.isDirectory);
}
