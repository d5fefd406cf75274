import type { Request, Split } from '../../../deciding/split';
import { barrelNamespace } from '../barrel-namespace';
import { tryResolve, type JestRequire } from './internals';
import { moduleNamespace } from './module-namespace';
import type { Sandbox } from './sandbox';
import { Settings } from './settings';
import { SkippedBarrel } from './skipped-barrel';
import type { SplitCalls } from './split';
import { SplitSources } from './split-sources';
import { watchCalls } from './watch-calls';

/** What one compiled file calls. Jest keeps compiled files in its cache, so these signatures are a stored format. */
export class Importer {
  private watchedRequire?: JestRequire;
  private splitCalls?: SplitCalls;
  private readonly barrels = new Map<Split, SkippedBarrel>();

  constructor(
    private readonly sandbox: Sandbox,
    private readonly require: JestRequire,
    private readonly filename: string,
    /** The file goes on to use this `require`. */
    private readonly onReplace: (require: JestRequire) => void,
  ) {}

  /** The first call in a file that may mock. */
  watch(): JestRequire {
    if (!this.watchedRequire) {
      this.watchedRequire = watchCalls(this.sandbox, this.require, this.filename);
      this.onReplace(this.watchedRequire);
      this.sandbox.mocks.searchEntryPoints(this.require);
    }
    return this.watchedRequire;
  }

  /** For the transformer: the function to call instead of `require`, or undefined if the import stays as it is. */
  requireFor(projectId: string, request: Request): (() => unknown) | undefined {
    const { sandbox, require, filename } = this;
    const source = sandbox.project.instanceOf(SplitSources).byId.get(projectId);
    const resolve = (): string | undefined => tryResolve(require, request.specifier);
    const split = source?.splitFor(filename, request, 'document' in sandbox.global, resolve);
    if (!source || !split) return undefined;
    return () => {
      const barrel = new SkippedBarrel(sandbox, require, filename, split, source.settings);
      for (const path of split.paths) barrel.load(path);
      const isSplit = barrel.isSkipped && split.exports.length > 0;
      const whole = !isSplit || split.keepsBarrel ? (this.watchedRequire ?? require)(split.specifier) : undefined;
      return isSplit ? barrelNamespace(barrel, split) : whole;
    };
  }

  /** For the transformer: the `require` for a file whose calls of these specifiers are left as they are written. */
  splitting(projectId: string, requests: readonly Request[]): JestRequire {
    const splitting = new Proxy(this.watchedRequire ?? this.require, {
      apply: (require, _this, [specifier]: [string]) => {
        const request = requests.find((one) => one.specifier === specifier);
        return ((request && this.requireFor(projectId, request)) ?? require)(specifier);
      },
    });
    this.onReplace(splitting);
    return splitting;
  }

  /** For the Babel plugin: the function to call instead of `require`, for one of the paths that it has written. */
  requireWritten(data: string, index: number): ((path: string) => unknown) | undefined {
    const { rootDir, splits, calls } = (this.splitCalls ??= JSON.parse(data) as SplitCalls);
    const call = calls[index];
    const split = call && splits[call.split];
    if (!split) return undefined;
    return (path) => {
      const barrel = this.barrelFor(split, rootDir);
      const exports = barrel.load(call.path, path);
      const taken = call.exports.flatMap((position) => split.exports[position] ?? []);
      if (!taken.length) return exports;
      // An import takes effect where it stands, not at its first use.
      if (!barrel.isSkipped) void barrel.exports;
      return moduleNamespace(barrel, taken, exports, call.hasInterop);
    };
  }

  private barrelFor(split: Split, rootDir: string): SkippedBarrel {
    const known = this.barrels.get(split);
    if (known?.isCurrent) return known;
    const settings = Settings.ofRootDir(this.sandbox.project, rootDir);
    const barrel = new SkippedBarrel(this.sandbox, this.require, this.filename, split, settings);
    this.barrels.set(split, barrel);
    return barrel;
  }
}
