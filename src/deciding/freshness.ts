// Hosts say when files may have changed, and keep their own caches in step, through these.
import type * as cache from '../files/project-cache';

export type { ProjectCache } from '../files/project-cache';
export { isInstalled } from '../files/disk';
export { changeCount, defineFact, refresh, refreshIfChanged, refreshIfDue, textOf } from '../files/watched';

// Only hosts that keep a cache on disk pay for loading it.
const load = (): typeof cache => require('../files/project-cache') as typeof cache;

export const projectCache: typeof cache.projectCache = (directory) => load().projectCache(directory);
export const cacheDirectoryFor: typeof cache.cacheDirectoryFor = (project, name) =>
  load().cacheDirectoryFor(project, name);
