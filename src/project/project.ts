import { join } from 'node:path';
import { firstTimeFilter, formatDiagnostic, PACKAGE_NAME, type Diagnostic } from '../diagnostics/diagnostic';
import { LISTING, MANIFEST, TEXT } from '../files/facts';
import { Files } from '../files/files';
import { PLATFORM_FILES } from '../resolve/extensions';
import { isTurnedOff } from '../options/environment';
import { Resolver } from '../resolve/resolver';
import type { ResolverOptions } from '../resolve/resolver-options';
import { Tsconfigs } from '../resolve/tsconfig';
import { CacheKey } from './cache-key';
import { ModuleGraph } from './module-graph';
import { Records, type ReadSplitNames } from './records';
import { readBuildId, Store } from './store';

/** Owns all that is known of the files on disk: their records, the resolver's answers, and the decisions. */
export class Project {
  readonly files = new Files();
  readonly tsconfigs = new Tsconfigs(this.files);
  /** Part of every cache key. Output differs between our builds, and with `ON_DEMAND=off`. */
  readonly buildId = readBuildId() + (isTurnedOff() ? '-off' : '');
  readonly store: Store;
  readonly records: Records;
  private readonly cacheKeys = new Map<string, CacheKey>();
  private readonly derived = new WeakMap<object, Map<string, unknown>>();
  private graphCount = 0;
  private readonly isFirstTime = firstTimeFilter();

  /** `cacheDirectory` holds the store. Without it, nothing is written. */
  constructor(
    readonly cacheDirectory?: string,
    readSplitNames: ReadSplitNames = () => [],
  ) {
    this.store = new Store(cacheDirectory && this.buildId ? join(cacheDirectory, this.buildId) : undefined);
    this.records = new Records(this.files, this.store, readSplitNames);
  }

  /** These paths, or any if none are given, may have changed. Each answer is checked when it is next asked for. */
  invalidate(paths?: readonly string[]): void {
    // A watcher may report the path through a link, and modules are known by their real paths.
    this.files.tracker.invalidate(paths?.flatMap((path) => [path, this.files.realPathOf(path)]));
  }

  /** The modules as one kind of host resolves them. Equal options share a graph, and so all that it has read. */
  graphFor(options: ResolverOptions): ModuleGraph {
    const create = (): ModuleGraph =>
      new ModuleGraph(new Resolver(this.files, this.tsconfigs, options), this.records, this.graphCount++);
    return this.cached(options, 'graph', () =>
      this.cached(options.mapSpecifier ?? this, JSON.stringify(options), create),
    );
  }

  /** The token for a host's cache. Its log is kept in `directory`, best beside that cache, so that both go together. */
  cacheKeyIn(directory: string): CacheKey {
    const facts = [
      TEXT,
      LISTING,
      MANIFEST,
      PLATFORM_FILES,
      ...Object.values(this.files.lookUps),
      ...this.records.facts,
    ];
    const key = this.cacheKeys.get(directory) ?? new CacheKey(this.files.tracker, facts, join(directory, this.buildId));
    this.cacheKeys.set(directory, key);
    return key;
  }

  /** Keeps a value that does not depend on the disk, for as long as `owner` lives. Others belong in `files.answers()`. */
  cached<Value>(owner: object, key: string, create: () => Value): Value {
    let values = this.derived.get(owner);
    if (!values) this.derived.set(owner, (values = new Map()));
    if (!values.has(key)) values.set(key, create());
    return values.get(key) as Value;
  }

  /** The project's one instance of a class. A host keeps there what has to outlast its plugin object. */
  instanceOf<Instance>(Class: new (project: Project) => Instance): Instance {
    return this.cached(Class, '', () => new Class(this));
  }

  /** For a host that has no way of its own to show a warning. */
  warnOnce(warning: Diagnostic, location = ''): void {
    if (this.isFirstTime(warning)) console.warn(`[${PACKAGE_NAME}] ${location}${formatDiagnostic(warning)}`);
  }

  /** Writes what has been read since the last call. A host calls it before it keeps an output. */
  save(): void {
    this.store.save();
    for (const key of this.cacheKeys.values()) key.save();
  }
}
