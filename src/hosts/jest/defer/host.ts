import { isAbsolute } from 'node:path';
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
import type { RunCache } from './run-cache';

/** Jest answers these itself, with objects that belong to the running test file. */
const FROM_JEST = /^(?:@jest\/globals|@jest\/expect|expect)$/;

export interface TestFile {
  path: string;
  project: JestProject;
  runtime: Runtime;
  environment: Environment;
  sandbox: Sandbox;
  compiler: Compiler;
  cache: RunCache;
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
  private readonly resolved: Map<string, Map<string, string | undefined>>;
  /** Any module of the usual registry. */
  private sample: JestModule | undefined;

  constructor(private readonly file: TestFile) {
    const { runtime, environment, createRequire, cache, path } = file;
    this.load = runtime.requireModuleOrMock.bind(runtime);
    this.registry = createRequire(path).cache ?? {};
    this.resolved = cache.resolvedUnder(environment.exportConditions?.() ?? []);
  }

  resolve(importer: string, source: string): string | undefined {
    let answers = this.resolved.get(importer);
    if (!answers) this.resolved.set(importer, (answers = new Map()));
    if (!answers.has(source)) answers.set(source, tryResolve(this.file.createRequire(importer), source));
    return answers.get(source);
  }

  recordOf(file: string): Deferrable {
    const { records } = this.file.cache;
    let record = records.get(file);
    if (!record) records.set(file, (record = this.asExtraTime(() => withRealFs(() => this.read(file)))));
    return record;
  }

  stateOf(file: string): 'loading' | 'loaded' | undefined {
    if (!isAbsolute(file)) return 'loaded';
    const module = this.registry[file];
    return module && (module.loaded ? 'loaded' : 'loading');
  }

  isMocked(source: string, file: string | undefined): boolean {
    const { sandbox, project } = this.file;
    const { mocks } = sandbox;
    if (mocks.coversEverything || mocks.has(file)) return true;
    if (source.startsWith('.')) return false;
    // `fs` and `node:fs` are one module.
    const other = file && !isAbsolute(file) ? (file.startsWith('node:') ? file.slice(5) : `node:${file}`) : undefined;
    return (
      mocks.has(source) || mocks.has(other) || FROM_JEST.test(source) || sandbox.hasManualMock(source, project.settings)
    );
  }

  isExcepted(file: string): boolean {
    const { cache, project } = this.file;
    if (!cache.excepted.has(file)) cache.excepted.set(file, isAbsolute(file) && project.isExcepted(file));
    return Boolean(cache.excepted.get(file));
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
