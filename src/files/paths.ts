import { dirname, sep } from 'node:path';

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
