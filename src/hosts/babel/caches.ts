// Keeps the caches of the tools that run Babel in step with the files that we read.
import * as vm from 'node:vm';
import { callbackFiles } from '../../options/callback';
import { cacheDirectoryFor, isInstalled, projectCache, type ProjectCache } from '../../deciding/freshness';

let cache: ProjectCache | undefined;
let directory: string | undefined;
let isInKey = false;

/** Gives the folder of the cache, which from now on is told all that decisions read. */
export function openCache(): string {
  directory ??= cacheDirectoryFor(process.cwd(), 'babel');
  cache ??= projectCache(directory);
  return directory;
}

/** Whether the tool that runs Babel has asked for the token. It does not see one inside a preset. */
export const isInCacheKey = (): boolean => isInKey;

/** Jest compiles a file when a test requires it, by when that test may have spied on `fs`. */
export function withoutSpies<Result>(action: () => Result): Result {
  if (!isInKey || !process.env.JEST_WORKER_ID) return action();
  return (require('../jest/runtime/files') as typeof import('../jest/runtime/files')).withRealFs(action);
}

/**
 * Stands in as the plugin's `toJSON`. babel-jest, @babel/register and babel-loader 8 and 9 hash the JSON of Babel's
 * options, so their keys change when anything that we read does.
 */
export function cacheToken(): string {
  isInKey = true;
  const token = withoutSpies(() => projectCache(openCache()).token);
  // Under Jest, what an ES module imports also depends on what the project's tests mock.
  if (!process.env.JEST_WORKER_ID || !vm.SourceTextModule) return token;
  return token + (require('../jest/babel/cache-key') as typeof import('../jest/babel/cache-key')).esmCacheKey();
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
    withoutSpies(() => cache?.save());
    this.pendingResults++;
    const hashesOptions = isInKey && this.callerName === 'babel-loader';
    for (const path of paths)
      if (!(hashesOptions && isCoveredOtherwise(path)) && !this.list.includes(path)) this.list.push(path);
  }
}
