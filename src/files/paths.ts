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

export const isInstalled = (path: string): boolean => path.includes(`${sep}node_modules${sep}`);

/** `/app/node_modules/@scope/kit` for any file in that package. Undefined for a file that is not installed. */
export const installedRootOf = (file: string): string | undefined =>
  isInstalled(file) ? /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0] : undefined;

/** `@scope/kit` for any file in that package. Undefined for a file that is not installed. */
export const installedNameOf = (file: string): string | undefined =>
  installedRootOf(file)
    ?.replace(/^.*[\\/]node_modules[\\/]/, '')
    .replace('\\', '/');
