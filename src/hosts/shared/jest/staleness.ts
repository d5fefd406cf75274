import { isInstalled } from '../../../files/paths';
import { currentProject } from '../current-project';
import { insidePreset, warnOnce } from './warn';
import { hashOfFile, withRealFs } from './real-fs';
import { isWatchingInBand } from './runs';
import type { Basis, Split } from './split';

const firstTokens = new Map<string, string>();

/**
 * Checks the decisions that the Babel plugin has written into compiled files, for one test file. Jest may run output
 * that is older than an edit: its main process keeps compiled files in watch mode, and a preset hides our cache key.
 */
export class Staleness {
  private readonly tokens = new Map<string, string>();
  private readonly hashes = new Map<string, string | undefined>();

  isStale({ basis, exports, assumesSplitting }: Split): boolean {
    if (!basis || !exports.some(({ wasRead }) => wasRead)) return false;
    const token = this.tokenOf(basis.cacheDirectory);
    // Once older files have gone back to their barrels, the cycles through those barrels are back too.
    if (token === basis.token) return assumesSplitting && token !== firstTokens.get(basis.cacheDirectory);
    // An edit anywhere in the project may have closed a cycle, whereas a package changes as a whole.
    if (Object.keys(basis.hashes).every(isInstalled) && this.hasSameFiles(basis)) return false;
    if (basis.isOutsideCacheKey && !isWatchingInBand())
      warnOnce(insidePreset('files that were compiled before an edit load whole barrels until "jest --clearCache"'));
    return true;
  }

  private hasSameFiles({ hashes }: Basis): boolean {
    return Object.entries(hashes).every(([path, hash]) => {
      if (!this.hashes.has(path)) this.hashes.set(path, hashOfFile(path));
      return this.hashes.get(path) === hash;
    });
  }

  private tokenOf(directory: string): string {
    const token = this.tokens.get(directory) ?? withRealFs(() => currentProject().cacheKeyIn(directory).token);
    this.tokens.set(directory, token);
    if (!firstTokens.has(directory)) firstTokens.set(directory, token);
    return token;
  }
}
