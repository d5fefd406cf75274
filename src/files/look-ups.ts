import { lstatSync, readdirSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { factOr } from './facts';
import { canonicalPathOf } from './paths';
import type { Fact, Tracker } from './tracker';

/** What a name in a folder is. `realPath` is set for a link, and for a name that the disk spells otherwise. */
export type Child = { isDirectory: boolean; realPath?: string } | undefined;

/** A folder's stamp changes when a name in it comes or goes, so one look at the folder checks all its names. */
export interface LookUps {
  child: Fact<Child>;
  /** Which of several names are there. The argument `ui/.js/.ts` asks for ui.js and ui.ts, and may give `['.ts']`. */
  extensions: Fact<readonly string[]>;
}

/** A folder's entries, by their names in lower case. */
type Listing = Map<string, Dirent>;

function readListing(directory: string): Listing {
  try {
    return new Map(readdirSync(directory, { withFileTypes: true }).map((entry) => [entry.name.toLowerCase(), entry]));
  } catch {
    return new Map();
  }
}

function statChild(path: string): Child {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return undefined;
  const isLink = stats.isSymbolicLink();
  const isDirectory = (isLink ? statSync(path) : stats).isDirectory();
  const realPath = isLink || process.platform !== 'linux' ? canonicalPathOf(path) : undefined;
  return { isDirectory, realPath: realPath === path ? undefined : realPath };
}

/** File systems differ in how they compare other letters, and on Windows a name with ~ may be a short one. */
const isPlainName = (name: string): boolean => /^[ -}]*$/.test(name);

export function lookUpFacts(tracker: Tracker): LookUps {
  const listings = new WeakMap<object, { lookUps: number; listing?: Listing }>();

  /** Resolving tries many names that are not there, and one listing of the folder answers for all of them. */
  function listingOf(directory: string, lookUps: number): Listing | undefined {
    const state = tracker.stateOf(directory);
    let known = listings.get(state);
    if (!known) listings.set(state, (known = { lookUps: 0 }));
    // A folder's size grows with its names, and a large one is listed only once that is likely to pay.
    if (!known.listing && (known.lookUps += lookUps) > 2 + state.size / 2048) known.listing = readListing(directory);
    return known.listing?.size ? known.listing : undefined;
  }

  const child = factOr<Child>('child', undefined, (directory, name) => {
    const listing = isPlainName(name) ? listingOf(directory, 1) : undefined;
    const entry = listing?.get(name.toLowerCase());
    if (listing && !entry) return undefined;
    if (entry?.name !== name || entry.isSymbolicLink()) return statChild(join(directory, name));
    return { isDirectory: entry.isDirectory(), realPath: undefined };
  });

  const extensions = factOr<readonly string[]>('extensions', [], (directory, argument) => {
    const [name = '', ...tried] = argument.split('/');
    const listing = isPlainName(name) ? listingOf(directory, tried.length) : undefined;
    const lowerCase = name.toLowerCase();
    return tried.filter(
      (extension) => (!listing || listing.has(lowerCase + extension)) && child.read(directory, name + extension),
    );
  });

  return { child, extensions };
}
