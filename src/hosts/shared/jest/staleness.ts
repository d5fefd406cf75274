import { factOr, readText } from '../../../files/facts';
import { hashOf } from '../../../files/hash';
import { isInstalled } from '../../../files/paths';
import type { Project } from '../../../project/project';
import { withRealFs } from '../real-fs';
import { isWatchingInBand } from './runs';
import type { CachedSplit } from './split';
import { insidePreset } from './warn';

export const CONTENT_HASH = factOr('content hash', '', (path) => hashOf(readText(path)));

/**
 * Checks the decisions that the Babel plugin has written into compiled files, for one test file. Jest may run output
 * that is older than an edit: its main process keeps compiled files in watch mode, and a preset hides our cache key.
 */
export class Staleness {
  constructor(private readonly project: Project) {}

  isStale({ basis, exports: splitExports, assumesSplitting }: CachedSplit): boolean {
    if (!basis || !splitExports.some(({ wasRead }) => wasRead)) return false;
    const { project } = this;
    const key = project.cacheKeyIn(basis.cacheDirectory);
    const token = project.cached(this, basis.cacheDirectory, () => withRealFs(() => key.token));
    const firstToken = project.cached(key, 'first token', () => token);
    // The file is current, but others that this process compiled before an edit now load their barrels. That closes
    // the cycles which this split counts on being gone.
    if (token === basis.token) return assumesSplitting && token !== firstToken;
    // An edit anywhere in the project may have closed a cycle, whereas a package changes as a whole.
    const isSamePackage = ([path, hash]: [string, string]): boolean =>
      isInstalled(path) && project.files.tracker.read(CONTENT_HASH, path) === hash;
    if (withRealFs(() => Object.entries(basis.hashes).every(isSamePackage))) return false;
    if (basis.isOutsideCacheKey && !isWatchingInBand())
      project.warnOnce(
        insidePreset('files that were compiled before an edit load whole barrels until "jest --clearCache"'),
      );
    return true;
  }
}
