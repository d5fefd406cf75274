import { readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { dirname, join } from 'node:path';

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // A file in place of a folder, a name too long, no permission: nothing can be imported from there.
    return undefined;
  }
}

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;
export const isDirectory = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

/** Changes whenever the file does. Installers may keep a file's mtime, so the inode and ctime count too. */
export function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : '';
}

const listings = new Map<string, { stamp: string; names: string[] }>();

/** Icon libraries have folders of tens of thousands of files, so a listing is kept until its folder changes. */
export function listDirectory(path: string): readonly string[] {
  const stamp = stampOf(statOf(path));
  try {
    let listing = listings.get(path);
    if (listing?.stamp !== stamp) listings.set(path, (listing = { stamp, names: readdirSync(path).sort() }));
    return listing.names;
  } catch {
    return [];
  }
}

export const readText = (path: string): string => readFileSync(path, 'utf8').replace(/^\uFEFF/, '');

/** Reads each file once, and again only after it has changed. Gives undefined for a missing file. */
export function cachedByFile<Value>(read: (path: string, stats: Stats) => Value): (path: string) => Value | undefined {
  const cache = new Map<string, { stamp: string; value: Value }>();
  return (path) => {
    const stats = statOf(path);
    if (!stats?.isFile()) return undefined;
    const stamp = stampOf(stats);
    let entry = cache.get(path);
    if (entry?.stamp !== stamp) cache.set(path, (entry = { stamp, value: read(path, stats) }));
    return entry.value;
  };
}

/** The folder and each one above it. */
export function* upFrom(directory: string): Generator<string> {
  for (let current = directory; ; current = dirname(current)) {
    yield current;
    if (dirname(current) === current) return;
  }
}

export interface Manifest {
  name?: unknown;
  type?: unknown;
  exports?: unknown;
  sideEffects?: unknown;
  peerDependencies?: Record<string, unknown>;
}

/** Gives an empty manifest for a damaged one: reporting that is the host's job. */
export const readManifest = cachedByFile((path): Manifest => {
  try {
    return Object(JSON.parse(readText(path))) as Manifest;
  } catch {
    return {};
  }
});

export const manifestIn = (directory: string): Manifest | undefined => readManifest(join(directory, 'package.json'));

/** Whether Node takes the file for an ES module by its name and package alone. */
export function isDeclaredEsm(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  for (const directory of upFrom(dirname(file))) {
    const manifest = manifestIn(directory);
    if (manifest) return manifest.type === 'module';
  }
  return false;
}
