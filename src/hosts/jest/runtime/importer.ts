import { tryResolve, type JestRequire } from './jest-require';
import { barrelNamespace, moduleNamespace } from './namespaces';
import { projects } from './projects';
import type { Sandbox } from './sandbox';
import { settingsOf, type Settings } from './settings';
import { SkippedBarrel } from './skipped-barrel';
import type { Request, SplitCalls } from './split';
import { watchCalls } from './watch-calls';

const settingsByRoot = new Map<string, Settings>();

/** What one compiled file calls. Jest keeps compiled files in its cache, so these signatures are a stored format. */
export class Importer {
  private watchedRequire?: JestRequire;
  private splitCalls?: SplitCalls;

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
    const project = projects.get(projectId);
    const resolve = (): string | undefined => tryResolve(require, request.specifier);
    const split = project?.splitFor(filename, request, 'document' in sandbox.global, resolve);
    if (!project || !split) return undefined;
    return () => {
      const barrel = new SkippedBarrel(sandbox, require, split, project.settings);
      for (const path of split.paths) barrel.load(path);
      const isSplit = barrel.isSkipped && split.exports.length > 0;
      const whole = !isSplit || split.keepsBarrel ? (this.watchedRequire ?? require)(split.specifier) : undefined;
      return isSplit ? barrelNamespace(barrel, split) : whole;
    };
  }

  /** For the Babel plugin: called instead of `load`, which requires one of the paths that it has written. */
  requireSplit(data: string, index: number, load: () => unknown): unknown {
    const { rootDir, splits, calls } = (this.splitCalls ??= JSON.parse(data) as SplitCalls);
    const call = calls[index];
    const split = call && splits[call.split];
    if (!split) return load();
    const settings = settingsByRoot.get(rootDir) ?? settingsOf({ rootDir });
    settingsByRoot.set(rootDir, settings);
    const barrel = new SkippedBarrel(this.sandbox, this.require, split, settings);
    const exports = barrel.load(call.path, load);
    const taken = split.exports.filter((_, position) => call.exports.includes(position));
    if (!taken.length) return exports;
    // An import takes effect where it stands, not at its first use.
    if (!barrel.isSkipped) void barrel.exports;
    return moduleNamespace(barrel, taken, exports, call.hasInterop);
  }
}
