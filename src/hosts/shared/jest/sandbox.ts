import * as vm from 'node:vm';
import type { Project } from '../../../project/project';
import { registeredModule, resolvesToManualMock, tryResolve, type CreateRequire, type JestRequire } from './internals';
import { MockRecord } from './mock-record';

import { Registry } from './registry';
import { isWatchingInBand, Runs } from './runs';
import type { Settings } from './settings';
import type { FollowedImport, Split, SplitExport } from '../../../deciding/split';
import { Staleness } from './staleness';

/** Each `resetModules` leaves one behind, and only the latest few can come back. */
const MOST_REGISTRIES = 8;

/**
 * The state of one test file's run. This code lives outside Jest's sandbox, and compiled files call into it. Only the
 * sandbox's global refers to this object, and nothing that it is given may reach the Project, or the sandbox would leak.
 */
export class Sandbox {
  readonly mocks: MockRecord;
  readonly runs: Runs;
  readonly watchedJestObjects = new WeakSet<object>();
  /** Set during `isolateModules`. */
  isolated: Registry | undefined;
  /** The latest first. Jest sets its registry aside while it builds an automatic mock, and then returns to it. */
  private registries: Registry[] = [];
  private readonly resolved = new Map<string, string | undefined>();
  private readonly manualMocks = new Map<string, boolean>();
  private readonly staleness: Staleness;
  private readonly knownSettings = new Set<Settings>();
  private hasTestFile = false;
  private hasProjectMocks = false;

  constructor(
    readonly project: Project,
    readonly global: { document?: unknown },
    private readonly createRequire: CreateRequire,
  ) {
    this.mocks = new MockRecord(project, createRequire);
    this.staleness = new Staleness(project);
    this.runs = project.instanceOf(Runs);
    if (isWatchingInBand()) this.runs.startRun();
  }

  /** The registry that `require` now loads into. `filename` is the file that asks. */
  registry(require: JestRequire, filename: string): Registry {
    if (this.isolated) return this.isolated;
    const { registries } = this;
    const current = registries.find((registry) => registry.isCurrent(require)) ?? new Registry();
    if (current !== registries[0]) this.registries = [...new Set([current, ...registries])].slice(0, MOST_REGISTRIES);
    current.noteLoaded(registeredModule(require, filename));
    return current;
  }

  /** Whether Jest gives a file from `__mocks__` for this specifier, with no call. */
  hasManualMock(specifier: string, settings: Settings): boolean {
    if (specifier.startsWith('.')) return false;
    if (settings.manualMocks().has(specifier)) return true;
    if (settings.config.roots) return false;
    if (!this.manualMocks.has(specifier))
      this.manualMocks.set(specifier, resolvesToManualMock(this.createRequire, specifier));
    return Boolean(this.manualMocks.get(specifier));
  }

  noteImporter({ main }: JestRequire): void {
    if (main) this.noteTestFile(main.filename);
  }

  noteTestFile(filename: string): void {
    if (this.hasTestFile) return;
    this.hasTestFile = true;
    this.runs.startTestFile(filename);
  }

  /** Whether, in this test, the split's modules give what Jest would give for its specifier, which leads to `file`. */
  maySkip(require: JestRequire, split: Split, file: string | undefined, settings: Settings): boolean {
    const { mocks } = this;
    this.searchForMocks(require, settings);
    if (settings.config.automock || mocks.coversEverything) return false;
    if (mocks.has(split.specifier) || mocks.has(file) || this.hasManualMock(split.specifier, settings)) return false;
    // A mocked barrel may load its actual module, and so close an import cycle that skipping was to avoid.
    if (split.assumesSplitting && mocks.coversOwnBarrel()) return false;
    // moduleNameMapper, a custom resolver or the environment's conditions lead elsewhere.
    if (split.barrel !== undefined && file !== undefined && file !== split.barrel) return false;
    if (this.staleness.isStale(split)) return false;
    return split.exports.every((one) => this.isReachable(require, one, file !== undefined, settings));
  }

  private isReachable(require: JestRequire, wanted: SplitExport, hasBarrel: boolean, settings: Settings): boolean {
    const { mocks } = this;
    const file = tryResolve(require, wanted.path);
    if (file === undefined) return !hasBarrel || mocks.isMocked(wanted.path);
    // A path from `libraryDirectory` or `customName` is loaded wherever moduleNameMapper sends it.
    if (!wanted.wasRead) return true;
    const isFollowed = (step: FollowedImport): boolean =>
      !mocks.has(step.importer) && !this.hasManualMock(step.specifier, settings) && this.resolve(step) === step.file;
    return (
      (wanted.file === undefined || file === wanted.file) &&
      // After `jest.unmock` of the module under automock, the module is real, but the barrel still gives a mock.
      !mocks.isUnmocked(file) &&
      wanted.followed.every(isFollowed)
    );
  }

  private searchForMocks(require: JestRequire, settings: Settings): void {
    const { mocks } = this;
    mocks.searchEntryPoints(require);
    if (!this.knownSettings.has(settings)) for (const file of settings.setupFiles) mocks.search(file);
    this.knownSettings.add(settings);
    // A test that is an ES module has no `main`, and reports no calls.
    if (this.hasTestFile || this.hasProjectMocks || !vm.SourceTextModule) return;
    this.hasProjectMocks = true;
    const found = settings.projectMocks();
    mocks.coversEverything ||= found.computedIn.length > 0;
    for (const { file, specifier } of found.mocks) mocks.note(this.createRequire(file), specifier, 'mocked');
  }

  private resolve({ importer, specifier }: FollowedImport): string | undefined {
    const key = `${importer}\0${specifier}`;
    if (!this.resolved.has(key)) this.resolved.set(key, tryResolve(this.createRequire(importer), specifier));
    return this.resolved.get(key);
  }
}
