import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Instance, LoadedModule, RunEvent, TestResult } from '../../hosts/shared/measure/protocol';

type EventOf<Kind> = Extract<RunEvent, { kind: Kind }>;

export interface Test extends TestResult {
  file: string;
}

/** One file's loads in all test files together. */
export interface ModuleCost {
  loads: number;
  time: number;
  /** The shortest way from a test or set-up file, ending with the module itself. */
  chain: Link;
}

export interface Link {
  module: LoadedModule;
  length: number;
  previous?: Link;
}

/** What one run of the tests showed. Times are in milliseconds. */
export class RunRecord {
  /** By project, file, name and, among tests of one name, place. */
  readonly tests = new Map<string, Test>();
  readonly instances: Instance[] = [];
  /** What the plugin printed. */
  readonly warnings = new Set<string>();
  readonly started = new Set<string>();
  readonly finished = new Set<string>();
  /** For each file that did not finish, the end of what the runner printed. */
  readonly lastWords = new Map<string, string>();
  readonly costs = new Map<string, ModuleCost>();
  selected?: EventOf<'selected'>;
  /** The modules of the last test file. */
  last?: EventOf<'modules'>;
  modules = 0;
  time = 0;
  /** The end of what the runner printed. */
  output = '';
  private readonly timings: EventOf<'timing'>[] = [];
  private readonly processes = new Map<number, EventOf<'usage'>>();

  async read(folder: string): Promise<void> {
    for (const name of readdirSync(folder).filter((one) => one.endsWith('.jsonl')))
      for await (const line of createInterface({ input: createReadStream(join(folder, name)) })) {
        try {
          this.add(JSON.parse(line) as RunEvent);
        } catch (error) {
          // A process that was killed may leave half a line.
          if (!(error instanceof SyntaxError)) throw error;
        }
      }
  }

  get cpu(): number {
    return [...this.processes.values()].reduce((sum, { cpu }) => sum + cpu, 0);
  }

  /** The most that the peaks of processes add up to which ran at the same time. */
  get memory(): number {
    const all = [...this.processes.values()];
    const at = (moment: number): number =>
      all.reduce((sum, { start, end, memory }) => sum + (start <= moment && moment <= end ? memory : 0), 0);
    return all.reduce((most, { end }) => Math.max(most, at(end)), 0);
  }

  /** The part of `time` that went to loading. Of four workers that each load for a second at once, that is one second. */
  get loading(): number {
    let [inFiles, loading, covered, reached] = [0, 0, 0, 0];
    for (const timing of this.timings.sort((a, b) => a.start - b.start)) {
      inFiles += timing.end - timing.start;
      loading += timing.loading;
      covered += Math.max(0, timing.end - Math.max(reached, timing.start));
      reached = Math.max(reached, timing.end);
    }
    return inFiles && Math.min(1, loading / inFiles) * covered;
  }

  private add(event: RunEvent): void {
    if (event.kind === 'selected') this.selected ??= event;
    else if (event.kind === 'started') this.started.add(event.file);
    else if (event.kind === 'timing') this.timings.push(event);
    else if (event.kind === 'modules') this.addModules(event);
    else if (event.kind === 'results') this.addTests(event);
    else if (event.kind === 'usage') {
      if (event.end >= (this.processes.get(event.pid)?.end ?? 0)) this.processes.set(event.pid, event);
    } else {
      const instance = { entry: event.entry, options: event.options };
      if (!this.instances.some((known) => JSON.stringify(known) === JSON.stringify(instance)))
        this.instances.push(instance);
    }
  }

  private addTests({ file, project, tests }: EventOf<'results'>): void {
    this.finished.add(file);
    const places = new Map<string, number>();
    for (const test of tests) {
      const place = (places.get(test.name) ?? 0) + 1;
      places.set(test.name, place);
      this.tests.set([project, file, test.name, place].join('\0'), { file, ...test });
    }
  }

  private addModules(event: EventOf<'modules'>): void {
    this.last = event;
    this.modules += event.count;
    const links = new Map(event.modules.map((module): [string, Link] => [module.file, { module, length: 0 }]));
    for (const link of links.values()) {
      // From the module up to a link that is known, and back down. Importers may form a cycle.
      const path = new Set([link]);
      for (const { module, length } of path) if (!length) path.add(links.get(module.importer ?? '') ?? link);
      let previous: Link | undefined;
      for (const one of [...path].reverse())
        previous = one.length ? one : Object.assign(one, { previous, length: (previous?.length ?? 0) + 1 });
    }
    for (const { file, time } of event.modules) {
      const chain = links.get(file) as Link;
      const known = this.costs.get(file) ?? { loads: 0, time: 0, chain };
      this.costs.set(file, {
        loads: known.loads + 1,
        time: known.time + time,
        chain: chain.length < known.chain.length ? chain : known.chain,
      });
    }
  }
}
