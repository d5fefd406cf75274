import { join } from 'node:path';
import { LISTING, MANIFEST } from '../files/facts';
import type { Files } from '../files/files';
import { isInstalled } from '../files/paths';
import { observationsIn, type Reads } from '../files/tracker';

/** What a host's watcher and cache have to follow, for an output to stay true. */
export interface Dependencies {
  files: Set<string>;
  /** Paths that were looked for and not found, such as ui.js, which would win over ui/index.js. */
  missing: Set<string>;
}

/**
 * The paths behind some reads. Of an installed package only package.json is listed: it changes with any upgrade, and
 * hosts look at each path for each importer. For the same reason, an import of a package lists no file of the project.
 */
export function addDependencies(
  { child }: Files,
  reads: Reads,
  isOfPackage: boolean,
  { files, missing }: Dependencies,
): void {
  for (const { fact, path, argument, value } of observationsIn(reads, new Set())) {
    if (fact === child) {
      if (!value && !isInstalled(path)) missing.add(join(path, argument));
    } else if (isInstalled(path) ? fact === MANIFEST : fact !== LISTING && !isOfPackage) files.add(path);
  }
}
