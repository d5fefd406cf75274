import { realpathSync } from 'node:fs';
import { dirname, sep } from 'node:path';

/**
 * The one form in which paths are compared: links and `subst` drives followed, short names written out, and each letter
 * in the case that it has on disk. Undefined for a path that is not there.
 */
export function canonicalPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch (error) {
    // Windows cannot tell the real path on some RAM disks.
    return (error as NodeJS.ErrnoException).code === 'EISDIR' ? realpathSync(path) : undefined;
  }
}

/** The folder and each one above it. */
export function* upFrom(directory: string): Generator<string> {
  for (let current = directory; ; current = dirname(current)) {
    yield current;
    if (dirname(current) === current) return;
  }
}

export const isInside = (path: string, directory: string): boolean =>
  path === directory || path.startsWith(directory.endsWith(sep) ? directory : directory + sep);

const NODE_MODULES = `${sep}node_modules${sep}`;

export const isInstalled = (path: string): boolean => path.includes(NODE_MODULES);

/** `/app/node_modules/@scope/kit` for any file in that package. Undefined for a file that is not installed. */
export function installedRootOf(file: string): string | undefined {
  const folder = file.lastIndexOf(NODE_MODULES);
  if (folder < 0) return undefined;
  const name = folder + NODE_MODULES.length;
  const end = file.indexOf(sep, file[name] === '@' ? file.indexOf(sep, name) + 1 || name : name);
  return end < 0 ? file : file.slice(0, end);
}

/** True for node_modules/kit and node_modules/kit/es, and false for node_modules and node_modules/@scope. */
export function isInInstalledPackage(directory: string): boolean {
  const child = `${directory}${sep}_`;
  return (installedRootOf(child) ?? child) !== child;
}

/** `@scope/kit` for any file in that package. Undefined for a file that is not installed. */
export const installedNameOf = (file: string): string | undefined =>
  installedRootOf(file)
    ?.replace(/^.*[\\/]node_modules[\\/]/, '')
    .replace('\\', '/');
