// Keeps the caches of the tools that run Babel in step with the files that we read.
import { callbackFiles } from '../../options/callback';
import { cacheDirectoryFor, isInstalled, projectCache, type ProjectCache } from '../../targets/freshness';

let cache: ProjectCache | undefined;

/**
 * Stands in as the plugin's `toJSON`. babel-jest, @babel/register and babel-loader 8 and 9 hash the JSON of Babel's
 * options, so their keys change when anything that we read does.
 */
export function cacheToken(): string {
  cache ??= projectCache(cacheDirectoryFor(process.cwd(), 'babel'));
  return cache.token;
}

/**
 * babel-loader 8 and 9 do not cache a file that has dependencies, so under them the token alone covers packages.
 * webpack's own cache watches whatever its loaders have required, which a manifest or a callback's module can be.
 */
function isCoveredOtherwise(path: string): boolean {
  if (!isInstalled(path) && !callbackFiles.has(path)) return false;
  try {
    if (path.endsWith('package.json') || callbackFiles.has(path)) require(path);
    return true;
  } catch {
    return false;
  }
}

/**
 * Babel takes a plugin's dependencies only when it is set up, but reads them again for each result. This list
 * holds those of the files whose results are yet to be made: one file's, unless several are compiled at once.
 */
export class ExternalDependencies {
  readonly list: string[] = [];
  private pendingResults = 0;

  constructor(private readonly callerName: string | undefined) {
    const read = (): Iterator<string> => {
      this.pendingResults = Math.max(0, this.pendingResults - 1);
      return (this.pendingResults ? this.list.slice() : this.list.splice(0)).values();
    };
    Object.defineProperty(this.list, Symbol.iterator, { value: read });
  }

  /** Call once for each file, when its pass is over. */
  add(paths: Iterable<string>): void {
    cache?.save();
    this.pendingResults++;
    const hashesOptions = cache && this.callerName === 'babel-loader';
    for (const path of paths)
      if (!(hashesOptions && isCoveredOtherwise(path)) && !this.list.includes(path)) this.list.push(path);
  }
}
