import type { Instance } from '../../hosts/shared/measure/protocol';
import type { Status } from './compare';
import type { RunRecord } from './run-record';
import type { StillLoading } from './still-loading';

/** Without the plugin, and with it. */
export interface Pair {
  before: number;
  after: number;
}

/** Milliseconds, and bytes for `memory`. `floor` is `time` without `loading`. */
export type Figures = Record<'time' | 'loading' | 'floor' | 'cpu' | 'memory', Pair>;

export interface NamedTest {
  file: string;
  /** Empty for the file as a whole. */
  name: string;
}

export interface ChangedTest extends NamedTest {
  before: Status;
  after: Status;
  message?: string;
  /** The modules and packages that it needs in `except`. */
  causes: string[];
  /** It has its old result with the suggested options. */
  mended: boolean;
}

export interface MeasureResult {
  runner: 'jest' | 'vitest';
  /** The runner's arguments, and the script of package.json that they start with. */
  arguments: string[];
  script?: string;
  options: object;
  /** `project`: `instances` has all that were found. `default`: the strongest that the runner takes. */
  optionsSource: 'project' | 'flag' | 'default';
  instances: Instance[];
  testFiles: { measured: number; total: number };
  tests: number;
  /** `suggested` is set where the suggested options differ from those that were measured. */
  modules: Pair & { suggested?: number };
  cold: Figures;
  warm: Figures;
  /** For warm caches. `unclear`: the time and the CPU time disagree, as they do on a busy machine. */
  verdict: 'faster' | 'slower' | 'no-gain' | 'unclear';
  changedTests: ChangedTest[];
  flakyTests: NamedTest[];
  failingTests: NamedTest[];
  stillLoading: Record<'packages' | 'files', StillLoading[]>;
  /** What the plugin printed during the runs. */
  warnings: string[];
  /** With these, no test changed. Null if none were found. */
  suggestedOptions: object | null;
  linesToPaste: string[];
}

export function figuresOf(before: RunRecord, after: RunRecord): Figures {
  const pair = (read: (run: RunRecord) => number): Pair => ({
    before: Math.round(read(before)),
    after: Math.round(read(after)),
  });
  return {
    time: pair(({ time }) => time),
    loading: pair(({ loading }) => loading),
    floor: pair(({ time, loading }) => time - Math.round(loading)),
    cpu: pair(({ cpu }) => cpu),
    memory: pair(({ memory }) => memory),
  };
}

/** Two runs of the same tests differ by about this much. */
const NOISE = 0.05;

/** A gain has to show in the time, the CPU time and the modules. Anything less may be another program's load. */
export function verdictOn({ time, cpu }: Figures, modules: Pair): MeasureResult['verdict'] {
  const changes = [time, cpu].map(({ before, after }) => after / before - 1);
  if (changes.every((change) => change > NOISE)) return 'slower';
  if (modules.after >= modules.before) return 'no-gain';
  if (changes.every((change) => change < -NOISE)) return 'faster';
  return changes.some((change) => change < -2 * NOISE) ? 'unclear' : 'no-gain';
}
