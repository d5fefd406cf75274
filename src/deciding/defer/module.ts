import type { Deferrable, DeferrableImport } from '../../modules/deferrable/types';

/** What the planner asks of the tool that loads the modules. */
export interface PlanHost {
  /** The file, or the name of a built-in. Undefined if the import does not resolve. */
  resolve(importer: string, source: string): string | undefined;
  recordOf(file: string): Deferrable;
  /** What the host's own registry says. */
  stateOf(file: string): 'loading' | 'loaded' | undefined;
  /** Whether a test has had its say on this import, so that only the host knows what it gives. */
  isMocked(source: string, file: string | undefined): boolean;
  isExcepted(file: string): boolean;
  /** A reason of the host's own why the file loads on time. It continues "It …". */
  reasonFor(file: string): string | undefined;
  /** Set while it matters when an import is called. It continues "It calls … ". */
  whyCallsMatter(): string | undefined;
}

export interface Edge {
  importer: Module;
  imported: DeferrableImport;
  /** Unset if it does not resolve. */
  target: Module | undefined;
  /** What the importer copies from it may change, so the copy cannot wait. */
  copiesAtOnce?: boolean;
}

/**
 * `planning` and `planned`: the planner is in it, or has been. `entered` and `passed`: the program has come to its
 * import, or is past it, whether or not it was really loaded there.
 */
export type Phase = 'new' | 'planning' | 'planned' | 'entered' | 'passed';

/** A module in one registry. */
export class Module {
  phase: Phase = 'new';
  /** Why it loads on time. It continues "It …". */
  reason?: string;
  /** Its imports in order, by source. */
  edges?: Map<string, Edge>;
  /** The import that the planner is following. */
  current?: Edge;
  /** The earliest module that was unfinished when this one, or one below it, imported it. */
  leadsBackTo?: Module;
  /** A mock lies below it. */
  reachesMock = false;
  /** The modules that read its exports as they load. */
  readonly readers: Module[] = [];

  constructor(readonly file: string) {}
}
