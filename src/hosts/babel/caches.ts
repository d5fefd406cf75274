// Keeps the caches of the tools that run Babel in step with the files that we read.
import { join } from 'node:path';
import * as vm from 'node:vm';
import { hashOf } from '../../files/hash';
import type { Reads } from '../../files/tracker';
import type { CacheKey } from '../../project/cache-key';
import type { Project } from '../../project/project';
import { cacheDirectoryFor } from '../../project/store';
import { NODE_COMMONJS, withNodeFlags } from '../../resolve/resolver-options';
import { currentProject } from '../shared/current-project';
import { LoaderDependencies } from './loader-dependencies';

/** babel-jest, @babel/register and babel-loader 8 and 9 hash the JSON of Babel's options, and so the token in it. */
export class OptionsToken {
  /** Whether the tool that runs Babel has asked for the token. It does not see one inside a preset. */
  isInCacheKey = false;
  readonly directory: string;
  private key: CacheKey | undefined;
  private current: string | undefined;

  constructor(private readonly project: Project) {
    this.directory = join(project.cacheDirectory ?? cacheDirectoryFor(process.cwd()), `babel-${hashOf(process.cwd())}`);
  }

  /**
   * A tool asks for each file, and checking it means a look at every path that any file was read from. So the files that
   * are loaded in one turn of the event loop, as by a chain of `require` calls, get the same token.
   */
  get token(): string {
    if (this.current === undefined) {
      this.project.invalidate();
      this.current = (this.key ??= this.project.cacheKeyIn(this.directory)).token;
      setImmediate(() => (this.current = undefined));
    }
    return this.current;
  }

  /** Call it when a file's pass is over. */
  add(reads: Reads): void {
    this.key?.add(reads);
    this.project.save();
  }
}

/** Jest compiles a file when a test requires it, by when that test may have spied on `fs`. */
export function withoutSpies<Result>(action: () => Result): Result {
  if (!currentProject().instanceOf(OptionsToken).isInCacheKey || !process.env.JEST_WORKER_ID) return action();
  return (require('../shared/real-fs') as typeof import('../shared/real-fs')).withRealFs(action);
}

/** Stands in as the plugin's `toJSON`, so that a hash of the options changes when anything that we read does. */
export function cacheToken(): string {
  const options = currentProject().instanceOf(OptionsToken);
  options.isInCacheKey = true;
  // Under @babel/register, `node -C` chooses a package's build.
  const token =
    withoutSpies(() => options.token) + withNodeFlags({ ...NODE_COMMONJS, conditions: [] }).conditions.join();
  // A result that babel-loader has cached lacks the dependencies that webpack's persistent cache needs.
  if (currentProject().instanceOf(LoaderDependencies).webpack.isPersistent) return `${token} persistent`;
  // Under Jest, what an ES module imports also depends on what the project's tests mock.
  if (!process.env.JEST_WORKER_ID || !vm.SourceTextModule) return token;
  return token + (require('./jest/static-host') as typeof import('./jest/static-host')).esmCacheKey(currentProject());
}
