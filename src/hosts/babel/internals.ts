// All that we use of Babel and webpack beyond what they offer a Babel plugin.

import { loadedModules } from '../shared/loaded-modules';

/**
 * Babel takes a plugin's dependencies only when it is set up, but reads them again for each result. This list
 * holds those of the files whose results are yet to be made: one file's, unless several are compiled at once.
 */
export class ExternalDependencies {
  readonly list: string[] = [];
  private pendingResults = 0;
  private hasResults = false;
  private wasCopied = false;

  constructor() {
    const read = (): Iterator<string> => {
      this.wasCopied ||= !this.hasResults;
      this.pendingResults = Math.max(0, this.pendingResults - 1);
      return (this.pendingResults ? this.list.slice() : this.list.splice(0)).values();
    };
    Object.defineProperty(this.list, Symbol.iterator, { value: read });
  }

  /** This Babel has copied or frozen the list, and will not see what is added. */
  get isIgnored(): boolean {
    return this.wasCopied || Object.isFrozen(this.list);
  }

  /** Call once for each file, when its pass is over. */
  add(paths: Iterable<string>): void {
    if (this.isIgnored) return;
    this.hasResults = true;
    this.pendingResults++;
    const listed = new Set(this.list.slice());
    for (const path of paths) if (!listed.has(path)) this.list.push(path);
  }
}

export interface RunningWebpack {
  /** It, Rspack or babel-loader is loaded. */
  isLoaded: boolean;
  isPersistent: boolean;
  isWatching: boolean;
  /** It is certain to keep no module beyond this build. */
  buildsOnce: boolean;
}

/** Babel is not told what webpack does with a result, but webpack loads its cache and its watcher only to use them. */
export function runningWebpack(): RunningWebpack {
  const paths = Object.keys(loadedModules()).filter((path) => /webpack|rspack|babel-loader/.test(path));
  const has = (pattern: RegExp): boolean => paths.some((path) => pattern.test(path));
  const isPersistent = has(/[\\/]PackFileCacheStrategy\.js$/);
  // Older versions have lib/Watching.js, and always load it.
  const isWatching =
    has(/[\\/]watch[\\/]Watching\.js$/) || Boolean(process.env.WEBPACK_SERVE) || process.argv.includes('--watch');
  const buildsOnce = has(/[\\/]lib[\\/]Compiler\.js$/) && !isPersistent && !isWatching && !has(/[\\/]Watching\.js$/);
  return { isLoaded: paths.length > 0, isPersistent, isWatching, buildsOnce };
}
