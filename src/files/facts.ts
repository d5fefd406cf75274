import { lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { canonicalPathOf } from './paths';
import type { Fact, Tracker } from './tracker';

/** A package.json. Its fields are as the author wrote them, so their types are not known. */
export type Manifest = Readonly<Record<string, unknown>>;

/** What a name in a folder is. `realPath` is set for a link, and for a name that the disk spells otherwise. */
export type Child = { isDirectory: boolean; realPath?: string } | undefined;

export const withoutBom = (text: string): string => text.replace(/^\uFEFF/, '');

export const readText = (path: string): string => withoutBom(readFileSync(path, 'utf8'));

/** A fact that is `fallback` where the path cannot be read. Reporting that is the host's job. */
export function factOr<Value>(name: string, fallback: Value, read: Fact<Value>['read']): Fact<Value> {
  return {
    name,
    read(path, argument): Value {
      try {
        return read(path, argument);
      } catch {
        return fallback;
      }
    },
  };
}

export const TEXT = factOr('text', '', readText);
export const LISTING = factOr<readonly string[]>('listing', [], (path) => readdirSync(path).sort());
export const MANIFEST = factOr('manifest', {}, (path) => Object(JSON.parse(readText(path))) as Manifest);

/** A folder's stamp changes when a name in it comes or goes, so one look at the folder checks all its names. */
export function childFact(tracker: Tracker): Fact<Child> {
  /** Resolving tries many names that are not there, and one listing of the folder answers for all of them. */
  const listings = new WeakMap<object, { lookUps: number; names?: Set<string> }>();

  function surelyLacks(directory: string, name: string): boolean {
    const state = tracker.stateOf(directory);
    const listing = listings.get(state) ?? { lookUps: 0 };
    listings.set(state, listing);
    // A folder's size grows with its names, and a large one is listed only once that is likely to pay.
    if (!listing.names && ++listing.lookUps > 2 + state.size / 2048)
      listing.names = new Set(LISTING.read(directory, '').map((child) => child.toLowerCase()));
    // File systems differ in how they compare other letters, and on Windows a name with ~ may be a short one.
    return Boolean(listing.names?.size) && /^[ -}]*$/.test(name) && !listing.names?.has(name.toLowerCase());
  }

  return factOr<Child>('child', undefined, (directory, name) => {
    if (surelyLacks(directory, name)) return undefined;
    const path = join(directory, name);
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    const isLink = stats.isSymbolicLink();
    const isDirectory = (isLink ? statSync(path) : stats).isDirectory();
    const realPath = isLink || process.platform !== 'linux' ? canonicalPathOf(path) : undefined;
    return { isDirectory, realPath: realPath === path ? undefined : realPath };
  });
}
