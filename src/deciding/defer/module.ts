import type { Deferrable, DeferrableImport } from '../../modules/deferrable/types';
import type { KnownFile } from './known-files';
import type { Origins } from './origins';

/** What the planner asks of the tool that loads the modules. KnownFiles keeps the first three answers. */
export interface PlanHost {
  /** The file, or the name of a built-in. Undefined if the import does not resolve. */
  resolve(importer: string, source: string): string | undefined;
  readRecord(file: string): Deferrable;
  isExcepted(file: string): boolean;
  /** What the host's own registry says. */
  stateOf(file: string): 'loading' | 'loaded' | undefined;
  /** Whether a test has had its say on this import, so that only the host knows what it gives. */
  isMocked(source: string, file: string | undefined): boolean;
  /** A reason of the host's own why the file loads on time. It continues "It …". */
  reasonFor(file: string): string | undefined;
  /** Set while it matters when an import is called. It continues "It calls … ". */
  whyCallsMatter(): string | undefined;
}

/** An import in one registry. */
export class Edge {
  /** What the importer copies from it may change, so the copy cannot wait. */
  copiesAtOnce = false;
  /** The program is past it, and a mock that is set now must not reach it. */
  isPassed = false;
  /** These fill its variables, once the importer has really loaded. */
  forces?: (() => unknown)[] = undefined;

  constructor(
    readonly importer: Module,
    readonly imported: DeferrableImport,
    /** Unset if it does not resolve. */
    readonly target: Module | undefined,
  ) {}
}

/**
 * `planning` and `planned`: the planner is in it, or has been. `entered` and `passed`: the program has come to its
 * import, or is past it, whether or not it was really loaded there.
 */
export type Phase = 'new' | 'planning' | 'planned' | 'entered' | 'passed';

/** A module in one registry. Each field is set from the start, so that V8 gives all modules one shape. */
export class Module {
  phase: Phase = 'new';
  /** Why it loads on time. It continues "It …". */
  reason?: string = undefined;
  /** Its imports in order. */
  edges?: readonly Edge[] = undefined;
  origins?: Origins = undefined;
  /** The import that the planner is following. */
  current?: Edge = undefined;
  /** The earliest module that was unfinished when this one, or one below it, imported it. */
  leadsBackTo?: Module = undefined;
  /** A mock lies below it. */
  reachesMock = false;
  /** The modules that read its exports as they load. */
  readers?: Module[] = undefined;
  /** The file whose `require` loaded it. */
  loadedBy?: string = undefined;
  /** It is loading at its import, rather than late. */
  isLoadingOnTime = false;
  /** Set while it is passed and not loaded: the import that led to it, and the moment of that. */
  waiting?: { edge: Edge; moment: number } = undefined;
  readonly file: string;

  constructor(readonly known: KnownFile) {
    this.file = known.path;
  }
}
