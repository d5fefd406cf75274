import { statOf } from './disk';

const RESTING_MILLISECONDS = 60_000;

/** For a library's manifest: shorter than an installer and a watcher take to replace a package and react. */
export const MANIFEST_MILLISECONDS = 50;
/** For all else, which is dropped sooner if the manifest changes. */
const FINDING_MILLISECONDS = 3000;

/**
 * Until when a look at the disk may stand without another. Checking for every name in every file costs more than
 * the rest of the plugin, so only what has changed within the last minute is checked each time.
 */
export function trustedUntil(witness: string): number {
  const now = Date.now();
  return now - (statOf(witness)?.ctimeMs ?? now) > RESTING_MILLISECONDS ? now + FINDING_MILLISECONDS : 0;
}
