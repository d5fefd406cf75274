// How `on-demand measure` and the processes of one test run talk: a plan goes in, and events come out, both as files.
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { asText } from '../../../options/json';

/** What `measure` may add to any options, to mend a test. */
export interface Amendment {
  except?: string[];
  defer?: false;
}

export interface RunPlan {
  /** Takes the place of the runner's own. */
  cacheDirectory: string;
  /** Set if the project's own options apply, with these added. Otherwise the project's instances of the plugin do nothing. */
  amendment?: Amendment;
  /** The options of an instance that is added for this run. */
  options?: object;
  /** Only these test files run. */
  files?: string[];
  /** Only this many do. */
  sample?: number;
  /** The events list each module, and do not only count them. */
  listsModules?: boolean;
}

export interface TestResult {
  /** Empty for the file as a whole. */
  name: string;
  status: 'passed' | 'failed' | 'skipped';
  message?: string;
}

export interface LoadedModule {
  file: string;
  /** The nearest importer that has loaded, and the waiting ones from there down to this module. */
  importer?: string;
  through?: string[];
  /** Milliseconds, without those of the modules that it loads. */
  time: number;
  /** Why `defer` did not let it wait. It continues "It …". */
  reason?: string;
}

/** One of the project's own uses of the plugin. */
export interface Instance {
  entry: 'babel' | 'jest' | 'withOnDemand' | 'vite' | 'node';
  /** A JSON copy, in which functions and regular expressions are text. */
  options: Record<string, unknown>;
}

export type RunEvent =
  | ({ kind: 'configured' } & Instance)
  | { kind: 'selected'; files: string[]; total: number }
  | { kind: 'started'; file: string }
  | { kind: 'results'; file: string; project: string; tests: TestResult[] }
  /** `root` is where paths in the options start. A module comes after those that it loaded. */
  | { kind: 'modules'; file: string; root: string; count: number; modules: LoadedModule[] }
  /** `start` and `end` are times of day, and `loading` is the part between them that went to loading modules. */
  | { kind: 'timing'; start: number; end: number; loading: number }
  /** A process's totals so far, in milliseconds and bytes. */
  | { kind: 'usage'; pid: number; start: number; end: number; cpu: number; memory: number };

/** The variable that holds the run's folder. */
export const RUN_VARIABLE = 'ON_DEMAND_MEASURE';
export const PLAN_FILE = 'plan.json';

// A test may replace process.env, the clock or a function of node:fs.
const folder = process.env[RUN_VARIABLE] ?? '';
const [append, read, timeOfDay, { hrtime }] = [appendFileSync, readFileSync, Date.now, process];

export { timeOfDay };
export const milliseconds = (): number => Number(hrtime.bigint()) / 1e6;

export const readPlan = (): RunPlan => JSON.parse(read(join(folder, PLAN_FILE), 'utf8')) as RunPlan;

/** Each thread has a file of its own, so that lines never mix. */
export function emit(event: RunEvent): void {
  append(join(folder, `${process.pid}-${threadId}.jsonl`), `${asText(event)}\n`);
}

export function emitModules(file: string, root: string, modules: LoadedModule[]): void {
  emit({ kind: 'modules', file, root, count: modules.length, modules: readPlan().listsModules ? modules : [] });
}

/** On Linux, a forked process inherits its parent's `maxRSS`. */
function peakMemory(): number {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(read('/proc/self/status', 'utf8'))?.[1] ?? 0) * 1024;
  } catch {
    return process.resourceUsage().maxRSS * 1024;
  }
}

export function emitUsage(): void {
  const [{ user, system }, end] = [process.cpuUsage(), timeOfDay()];
  const start = end - process.uptime() * 1000;
  emit({ kind: 'usage', pid: process.pid, start, end, cpu: (user + system) / 1000, memory: peakMemory() });
}

/** The plan's share of the runner's tests. A sample is spread evenly over the sorted paths, so it is the same each time. */
export function selectTests<Test>(tests: readonly Test[], fileOf: (test: Test) => string): Test[] {
  const { files, sample = Infinity } = readPlan();
  const all = [...new Set(tests.map(fileOf))].sort();
  const size = Math.min(sample, all.length);
  const spread = Array.from({ length: size }, (_, index) => all[Math.floor(((index + 0.5) * all.length) / size)]);
  const wanted = new Set(files ?? spread);
  emit({ kind: 'selected', files: all.filter((file) => wanted.has(file)), total: all.length });
  return tests.filter((test) => wanted.has(fileOf(test)));
}

export function amended<Options extends object>(options: Options, { except, defer }: Amendment): Options {
  const { except: earlier = [] } = options as { except?: string | string[] };
  return {
    ...options,
    ...(defer === false && 'defer' in options && { defer }),
    ...(except?.length && { except: [earlier, except].flat() }),
  };
}

/** The options that one of the project's own instances has in this run, or undefined if it is to do nothing. */
export function optionsInRun<Options>(entry: Instance['entry'], options: Options): Options | undefined {
  const { amendment } = readPlan();
  if (amendment) return amended(options as object, amendment) as Options;
  emit({ kind: 'configured', entry, options: options as Record<string, unknown> });
  return undefined;
}
