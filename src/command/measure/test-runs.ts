import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { hashOf } from '../../files/hash';
import { PLAN_FILE, RUN_VARIABLE, type RunPlan } from '../../hosts/shared/measure/protocol';
import { progressOn, withoutStack } from '../terminal';
import type { Launch } from './find-runner';
import { RunRecord } from './run-record';

/** The plugin's part in a run. With neither field, the run is without it. */
export type Side = Pick<RunPlan, 'amendment' | 'options'>;
export type Scope = Pick<RunPlan, 'files' | 'sample' | 'listsModules'> & { isCold?: boolean };

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** For the runner to tear down what it has set up. */
const GRACE_MILLISECONDS = 3000;

export class Interrupted extends Error {
  constructor(readonly exitCode: number) {
    super('Interrupted.');
  }
}

/** Signals the runner and its workers. */
function signalAll({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else if (pid) process.kill(-pid, signal);
  } catch {
    // They have all ended.
  }
}

/** Runs the tests, one run at a time. All that the runs write lies in a temporary folder, which `close` removes. */
export class TestRuns {
  /** A run that takes longer is ended, since a changed program may never finish. */
  timeLimit: number | undefined;
  private readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'on-demand-measure-')));
  private child: ChildProcess | undefined;
  private interruption: Interrupted | undefined;

  constructor(private readonly launch: Launch) {
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
  }

  /** If a test file ends the runner, those that had not started get a run of their own. */
  async run(title: string, side: Side, { isCold, ...scope }: Scope): Promise<RunRecord> {
    const cacheDirectory = join(this.folder, `cache-${hashOf(JSON.stringify(side))}`);
    if (isCold) rmSync(cacheDirectory, { recursive: true, force: true });
    const record = new RunRecord();
    for (let { files } = scope; ;) {
      const started = record.started.size;
      await this.runOnce(title, { ...side, ...scope, files, cacheDirectory }, record);
      files = record.selected?.files.filter((file) => !record.started.has(file));
      if (!files?.length || record.started.size === started) return record;
    }
  }

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    const { child, interruption } = this;
    this.interruption = new Interrupted(128 + constants.signals[signal]);
    if (!child) return;
    signalAll(child, interruption ? 'SIGKILL' : 'SIGINT');
    setTimeout(signalAll, GRACE_MILLISECONDS, child, 'SIGKILL').unref();
  };

  private async runOnce(title: string, plan: RunPlan, record: RunRecord): Promise<void> {
    if (this.interruption) throw this.interruption;
    const folder = join(this.folder, 'run');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    mkdirSync(folder);
    writeFileSync(join(folder, PLAN_FILE), JSON.stringify(plan));
    const { runner, nodeFlags, program, args } = this.launch;
    const env = {
      ...process.env,
      ...this.launch.env,
      [RUN_VARIABLE]: folder,
      ON_DEMAND_CACHE: join(plan.cacheDirectory, 'on-demand'),
      ON_DEMAND: plan.amendment || plan.options ? undefined : 'off',
      // By these the preloaded module tells a worker from the runner.
      JEST_WORKER_ID: undefined,
      VITEST: undefined,
    };
    const output = openSync(join(folder, 'output'), 'w');
    const start = Date.now();
    // In a process group of its own, the runner can be ended along with its workers.
    const child = (this.child = spawn(process.execPath, [...nodeFlags, '--require', runner.preload, program, ...args], {
      env,
      stdio: ['ignore', output, output],
      detached: process.platform !== 'win32',
    }));
    const stopProgress = showProgress(title, join(folder, `${child.pid}-0.jsonl`));
    const limit = this.timeLimit && setTimeout(signalAll, this.timeLimit, child, 'SIGKILL');
    const ending = await new Promise<unknown>((done) =>
      child.on('error', done).on('exit', (code, signal) => done(signal ?? code)),
    );
    record.time += Date.now() - start;
    clearTimeout(limit);
    stopProgress();
    signalAll(child, 'SIGKILL');
    closeSync(output);
    this.child = undefined;
    if (this.interruption) throw this.interruption;
    const ended = `${runner.title} ended with ${String(ending)}.`;
    const printed = withoutStack(readFileSync(join(folder, 'output'), 'utf8'));
    for (const [, warning = ''] of printed.matchAll(/\[babel-plugin-on-demand\] (.*)/g)) record.warnings.add(warning);
    record.output = `${printed.slice(-2000)}\n${ended}`.trim();
    await record.read(folder);
    for (const file of record.started)
      if (!record.finished.has(file) && !record.lastWords.has(file)) record.lastWords.set(file, record.output);
  }
}

/** A terminal gets a count of the test files, and a log gets one line for each run. */
function showProgress(title: string, events: string): () => void {
  if (!process.stderr.isTTY) return (process.stderr.write(`${title}\n`), () => {});
  const progress = progressOn(process.stderr);
  progress.begin(() => {
    const text = readFileSync(events, { encoding: 'utf8', flag: 'a+' });
    const selected = /^\{"kind":"selected".*\n/m.exec(text)?.[0];
    const total = selected && (JSON.parse(selected) as { files: string[] }).files.length;
    return total ? `${title}: file ${Math.min(total, text.split('{"kind":"started"').length - 1)} of ${total}` : title;
  });
  const timer = setInterval(progress.advance, 500);
  return () => (clearInterval(timer), progress.clear());
}
