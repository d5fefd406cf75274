import { readManifest } from '../files/disk';
import { MANIFEST_MILLISECONDS, trustedUntil } from '../files/freshness';
import { Library } from './library';
import { locate } from './locate';
import type { ResolverOptions } from './resolver-options';

interface LookUp {
  library: Library | undefined;
  trustedUntil: number;
  manifestSeenAt: number;
}

const libraries = new Map<string, Library>();
/** By resolverOptions, library name and folder. */
const lookUps = new WeakMap<ResolverOptions, Map<string, Map<string, LookUp>>>();

function stillHolds(lookUp: LookUp): boolean {
  const now = Date.now();
  if (now >= lookUp.trustedUntil) return false;
  const location = lookUp.library?.location;
  if (!location?.manifestPath || now < lookUp.manifestSeenAt + MANIFEST_MILLISECONDS) return true;
  lookUp.manifestSeenAt = now;
  return readManifest(location.manifestPath) === location.manifest;
}

/** Finds the library from the importer's folder. What is known of it is dropped when its manifest changes. */
export function openLibrary(name: string, directory: string, resolverOptions: ResolverOptions): Library | undefined {
  const last = lookUps.get(resolverOptions)?.get(name)?.get(directory);
  if (last && stillHolds(last)) return last.library;

  const location = locate(name, directory, resolverOptions.aliases);
  const key = JSON.stringify([name, location?.root, location?.from, resolverOptions]);
  let library = libraries.get(key);
  if (location && (!library || library.location.manifest !== location.manifest))
    libraries.set(key, (library = new Library(name, location, resolverOptions)));
  const byName = lookUps.get(resolverOptions) ?? new Map<string, Map<string, LookUp>>();
  const byFolder = byName.get(name) ?? new Map<string, LookUp>();
  byFolder.set(directory, {
    library,
    trustedUntil: trustedUntil(location?.manifestPath ?? directory),
    manifestSeenAt: Date.now(),
  });
  lookUps.set(resolverOptions, byName.set(name, byFolder));
  return library;
}
