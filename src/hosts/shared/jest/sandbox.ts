import { join, parse } from 'node:path';
import * as vm from 'node:vm';
import { Importer } from './importer';
import { tryResolve, type CreateRequire, type JestRequire } from './jest-require';
import { MockRecord } from './mock-record';
import { GLOBAL_NAME } from './names';
import { Registry } from './registry';
import { isWatchingInBand, noteTestFile, startRun } from './runs';
import type { Settings } from './settings';
import type { FollowedImport, Split, SplitExport } from './split';
import { Staleness } from './staleness';

const MOST_REGISTRIES = 8;

/** The state of one test file's run. This code lives outside Jest's sandbox, and compiled files call into it. */
export class Sandbox {
  readonly mocks: MockRecord;
  /** Set during `isolateModules`. */
  isolated: Registry | undefined;
  /** The latest first. Jest sets its registry aside while it builds an automatic mock, and then returns to it. */
  private registries: Registry[] = [];
  private readonly resolved = new Map<string, string | undefined>();
  private readonly manualMocks = new Map<string, boolean>();
  private readonly staleness = new Staleness();
  private readonly knownSettings = new Set<Settings>();
  private hasTestFile = false;
  private hasProjectMocks = false;

  constructor(
    readonly global: { document?: unknown },
    private readonly createRequire: CreateRequire,
  ) {
    this.mocks = new MockRecord(createRequire);
  }

  /** The registry that `require` now loads into. `filename` is the file that asks. */
  registry(require: JestRequire, filename: string): Registry {
    if (this.isolated) return this.isolated;
    const { registries } = this;
    const current = registries.find((registry) => registry.isCurrent(require)) ?? new Registry();
    if (current !== registries[0]) this.registries = [...new Set([current, ...registries])].slice(0, MOST_REGISTRIES);
    current.noteLoaded(require.cache[filename]);
    return current;
  }

  /** Whether Jest gives a file from `__mocks__` for this specifier, with no call. */
  hasManualMock(specifier: string, settings: Settings): boolean {
    if (specifier.startsWith('.')) return false;
    if (settings.manualMocks().has(specifier)) return true;
    if (!settings.guessesRoots) return false;
    if (!this.manualMocks.has(specifier)) {
      // From a folder where no package can be found, `require.resolve` gives the mock's path.
      const nowhere = this.createRequire(join(parse(__dirname).root, 'importer.js'));
      this.manualMocks.set(specifier, /[\\/]__mocks__[\\/]/.test(tryResolve(nowhere, specifier) ?? ''));
    }
    return Boolean(this.manualMocks.get(specifier));
  }

  noteImporter({ main }: JestRequire): void {
    if (!main || this.hasTestFile) return;
    this.hasTestFile = true;
    noteTestFile(main.filename);
  }

  /** Whether, in this test, the split's modules give what Jest would give for its specifier, which leads to `file`. */
  maySkip(require: JestRequire, split: Split, file: string | undefined, settings: Settings): boolean {
    const { mocks } = this;
    this.searchForMocks(require, settings);
    if (settings.isAutomocking || mocks.coversEverything) return false;
    if (mocks.has(split.specifier) || mocks.has(file) || this.hasManualMock(split.specifier, settings)) return false;
    // A barrel that loads after all brings back the cycles that run through it.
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
    // A path that the options spell is the user's instruction, wherever the mapper sends it.
    if (!wanted.wasRead) return true;
    const isFollowed = (step: FollowedImport): boolean =>
      !mocks.has(step.importer) && !this.hasManualMock(step.specifier, settings) && this.resolve(step) === step.file;
    return (
      (wanted.file === undefined || file === wanted.file) &&
      // Under automock the module would be real, but its barrel would not.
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

type ImporterOf = (require: JestRequire, filename: string) => Importer;

/** Called by the first compiled file in each sandbox, with the sandbox's global and its `module` built-in. */
export function enter(global: object, { createRequire }: { createRequire: CreateRequire }): ImporterOf {
  if (isWatchingInBand()) startRun();
  const sandbox = new Sandbox(global, createRequire);
  const importers = new WeakMap<JestRequire, Importer>();
  const importerOf: ImporterOf = (require, filename) => {
    let importer = importers.get(require);
    if (!importer) {
      sandbox.noteImporter(require);
      importer = new Importer(sandbox, require, filename, (alias) => importers.set(alias, importer as Importer));
      importers.set(require, importer);
    }
    return importer;
  };
  Object.defineProperty(global, GLOBAL_NAME, { value: importerOf, configurable: true });
  return importerOf;
}
