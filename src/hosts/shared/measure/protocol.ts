// How `on-demand measure` and the processes of one test run talk: a plan goes in, and events come out, both as files.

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

export function amended<Options extends object>(options: Options, { except, defer }: Amendment): Options {
  const { except: earlier = [] } = options as { except?: string | string[] };
  return {
    ...options,
    ...(defer === false && 'defer' in options && { defer }),
    ...(except?.length && { except: [earlier, except].flat() }),
  };
}
