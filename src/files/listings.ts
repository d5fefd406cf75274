// Resolving tries many names that are not there, and one listing of the folder answers for all of them.
import { readdirSync } from 'node:fs';
import { sizeOf } from './watched';

/** How many names were looked for in each folder, and then all its names in lower case. */
let listings: Map<string, { lookUps: number; names?: Set<string> }> | undefined;

/** A listing is kept only while `action` runs, so that a file that is added later is found. */
export function withListings<Value>(action: () => Value): Value {
  const outer = listings;
  listings ??= new Map();
  try {
    return action();
  } finally {
    listings = outer;
  }
}

export function surelyLacks(directory: string, name: string): boolean {
  const folder = listings?.get(directory) ?? { lookUps: 0 };
  listings?.set(directory, folder);
  try {
    // A folder's size grows with its names, and a large one is listed only once that is likely to pay.
    if (!folder.names && ++folder.lookUps > 2 + sizeOf(directory) / 2048)
      folder.names = new Set(readdirSync(directory).map((child) => child.toLowerCase()));
  } catch {
    return false;
  }
  // File systems differ in how they compare other letters, and on Windows a name with ~ may be a short one.
  return folder.names !== undefined && /^[ -}]*$/.test(name) && !folder.names.has(name.toLowerCase());
}
