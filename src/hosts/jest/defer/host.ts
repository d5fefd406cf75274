import { isAbsolute } from 'node:path';
import type { KnownFiles } from '../../../deciding/defer/known-files';
import { recordOnDisk } from '../../../deciding/defer/record';
import { firstLineOf } from '../../../diagnostics/diagnostic';
import { NOTHING_TO_DEFER, unreadable, type Deferrable } from '../../../modules/deferrable/types';
import type { DeferHost } from '../../shared/defer/deferral';
import { tryResolve, type CreateRequire, type JestModule, type JestRequire } from '../../shared/jest/internals';
import { withRealFs } from '../../shared/real-fs';
import type { Sandbox } from '../../shared/jest/sandbox';
import type { JestProject } from '../project';
import { recordIn } from './edit';
import type { Compiler, Environment, Runtime } from './internals';

/** Jest answers these itself, with objects that belong to the running test file. */
const FROM_JEST = /^(?:@jest\/globals|@jest\/expect|expect)$/;

/** On a cold cache, the other workers are after the same records, long before this test file ends. */
const RECORDS_PER_SAVE = 16;

export interface TestFile {
  path: string;
  project: JestProject;
  runtime: Runtime;
  environment: Environment;
  sandbox: Sandbox;
  compiler: Compiler;
  knownFiles: KnownFiles;
  createRequire: CreateRequire;
}

/** What `defer` asks of Jest, for one test file. */
export class JestDeferHost implements DeferHost {
  readonly load: (importer: string, source: string) => unknown;
  isTornDown = false;
  hasSpy = false;
  /** Jest 30 refuses to load a module while no test or hook is running. */
  isBetweenTests = false;
  /** The milliseconds that late loads, and reading records, have taken so far. */
  extraTime = 0;
  private readonly registry: NonNullable<JestRequire['cache']>;
  /** Whether Jest gives something of its own for a package's name, with no call. */
  private readonly replacedByJest = new Map<string, boolean>();
  /** A module's imports are resolved one after the other. */
  private latest: { importer: string; require: JestRequire } | undefined;
  private recordsRead = 0;
  /** Any module of the usual registry. */
  private sample: JestModule | undefined;

  constructor(private readonly file: TestFile) {
    const { runtime, createRequire, path } = file;
    this.load = runtime.requireModuleOrMock.bind(runtime);
    this.registry = createRequire(path).cache ?? {};
  }

  resolve(importer: string, source: string): string | undefined {
    if (this.latest?.importer !== importer) this.latest = { importer, require: this.file.createRequire(importer) };
    return tryResolve(this.latest.require, source);
  }

  readRecord(file: string): Deferrable {
    return this.asExtraTime(() =>
      withRealFs(() => {
        if (++this.recordsRead % RECORDS_PER_SAVE === 0) this.file.sandbox.project.save();
        return this.read(file);
      }),
    );
  }

  stateOf(file: string): 'loading' | 'loaded' | undefined {
    if (!isAbsolute(file)) return 'loaded';
    const module = this.registry[file];
    return module && (module.loaded ? 'loaded' : 'loading');
  }

  isMocked(source: string, file: string | undefined): boolean {
    const { mocks } = this.file.sandbox;
    if (mocks.coversEverything || mocks.has(file)) return true;
    if (source.startsWith('.')) return false;
    // `fs` and `node:fs` are one module.
    const other = file && !isAbsolute(file) ? (file.startsWith('node:') ? file.slice(5) : `node:${file}`) : undefined;
    return mocks.has(source) || mocks.has(other) || this.isReplacedByJest(source);
  }

  isExcepted(file: string): boolean {
    return isAbsolute(file) && this.file.project.isExcepted(file);
  }

  reasonFor(file: string): string | undefined {
    return this.file.compiler.isCovered(file) ? 'counts for coverage' : undefined;
  }

  whyCallsMatter(): string | undefined {
    // `jest.spyOn(http, 'create'); require('./client'); expect(http.create).toHaveBeenCalled()`
    if (this.hasSpy) return 'after the test file has set a spy';
    if (this.stateOf(this.file.path) === 'loaded') return 'and is imported inside a test';
    return 'clock' in this.file.environment.global.Date ? 'while the clock is fake' : undefined;
  }

  isUsualRegistry(importer?: string): boolean {
    if (importer !== undefined) this.sample ??= this.registry[importer];
    return !this.sample || this.registry[this.sample.filename] === this.sample;
  }

  loadLate(load: () => unknown): unknown {
    const { runtime } = this.file;
    if (!this.isBetweenTests) return this.asExtraTime(load);
    runtime.enterTestCode?.();
    try {
      return this.asExtraTime(load);
    } finally {
      runtime.leaveTestCode?.();
    }
  }

  isClosed(): boolean {
    return this.isTornDown;
  }

  private isReplacedByJest(source: string): boolean {
    let isReplaced = this.replacedByJest.get(source);
    if (isReplaced !== undefined) return isReplaced;
    isReplaced = FROM_JEST.test(source) || this.file.sandbox.hasManualMock(source, this.file.project.settings);
    this.replacedByJest.set(source, isReplaced);
    return isReplaced;
  }

  private asExtraTime<Result>(action: () => Result): Result {
    // Tests fake `Date`, `performance` and `hrtime`, and leave this one.
    const [start, before] = [process.uptime(), this.extraTime];
    try {
      return action();
    } finally {
      this.extraTime = before + (process.uptime() - start) * 1000;
    }
  }

  private read(file: string): Deferrable {
    const { project, compiler } = this.file;
    const handling = project.handlingOf(file);
    if (!isAbsolute(file) || (file.endsWith('.json') && handling !== 'compiled')) return NOTHING_TO_DEFER;
    try {
      if (handling === 'plain') return recordOnDisk(this.file.sandbox.project, file);
      const record = handling === 'compiled' ? recordIn(compiler.compile(file)) : undefined;
      return record ?? unreadable('is not a script that our transformer gets');
    } catch (error) {
      // Loading it throws the same error, where it would have been thrown.
      return unreadable(`cannot be read (${firstLineOf(error)})`);
    }
  }
}
