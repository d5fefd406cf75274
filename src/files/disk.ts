import { lstatSync, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { surelyLacks } from './listings';
import { Memo } from './memo';
import { defineFact, textOf } from './watched';

interface Found {
  isDirectory: boolean;
  realPath: string;
}

// A folder's stamp changes when a name in it comes or goes, so one look at the folder watches all its names.
const childOf = defineFact(
  'child',
  (directory, name): { isDirectory: boolean; linksTo?: string } | undefined => {
    if (surelyLacks(directory, name)) return undefined;
    const path = join(directory, name);
    try {
      const stats: Stats | undefined = lstatSync(path, { throwIfNoEntry: false });
      if (!stats?.isSymbolicLink()) return stats && { isDirectory: stats.isDirectory() };
      return { isDirectory: statSync(path).isDirectory(), linksTo: realpathSync(path) };
    } catch {
      return undefined;
    }
  },
  (child) => child && (child.isDirectory ? 'folder' : 'file') + (child.linksTo ?? ''),
);

const found = new Memo<string, Found | undefined>();

function find(path: string): Found | undefined {
  return found.get(path, () => {
    const directory = dirname(path);
    if (directory === path) return { isDirectory: true, realPath: path };
    // The parent need not be a folder: under Yarn Plug'n'Play it may be a zip archive.
    const parent = find(directory)?.realPath;
    const name = basename(path);
    const child = parent === undefined ? undefined : childOf(parent, name);
    if (parent === undefined || !child) return undefined;
    const realPath = child.linksTo ?? (parent.endsWith(sep) ? parent + name : parent + sep + name);
    return { isDirectory: child.isDirectory, realPath };
  });
}

export const isFile = (path: string): boolean => find(path)?.isDirectory === false;
export const isDirectory = (path: string): boolean => find(path)?.isDirectory === true;

/** The path with its symlinks followed, or as it is if nothing is there. */
export const realPathOf = (path: string): string => find(path)?.realPath ?? path;

export const listDirectory = defineFact('listing', (path): readonly string[] => {
  try {
    return readdirSync(path).sort();
  } catch {
    return [];
  }
});

/** Any edit to the file counts as a change. Gives an empty text for a file that cannot be read. */
export const readText = defineFact(
  'text',
  (path) => {
    try {
      return textOf(path);
    } catch {
      return '';
    }
  },
  String,
);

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
