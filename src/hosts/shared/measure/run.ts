// The side of a test run: reads the plan of `on-demand measure`, and writes the events.
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { asText } from '../../../options/json';
import {
  amended,
  PLAN_FILE,
  RUN_VARIABLE,
  type Instance,
  type LoadedModule,
  type RunEvent,
  type RunPlan,
} from './protocol';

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

/** The options that one of the project's own instances has in this run, or undefined if it is to do nothing. */
export function optionsInRun<Options>(entry: Instance['entry'], options: Options): Options | undefined {
  const { amendment } = readPlan();
  if (amendment) return amended(options as object, amendment) as Options;
  emit({ kind: 'configured', entry, options: options as Record<string, unknown> });
  return undefined;
}
