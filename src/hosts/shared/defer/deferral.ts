import { Graph } from '../../../deciding/defer/graph';
import type { KnownFiles } from '../../../deciding/defer/known-files';
import type { Edge, Module, PlanHost } from '../../../deciding/defer/module';
import { Planner } from '../../../deciding/defer/planner';
import type { Site } from '../../../modules/deferrable/types';
import { DEFER_GLOBAL } from '../../../rewriting/defer';
import { History } from './history';
import { defineLazily, forDeclaration, inert, namesOnly } from './stand-ins';

export interface DeferHost extends PlanHost {
  /** The host's own `require`. */
  load(importer: string, source: string): unknown;
  /** False while `require` loads into another registry, as for an automatic mock. `importer` is a module that asks. */
  isUsualRegistry(importer?: string): boolean;
  /** Runs a load that is later than it was written. */
  loadLate(load: () => unknown): unknown;
  /** The tests are over, and the host can load nothing. */
  isClosed(): boolean;
}

/** Why a module was loaded. */
export interface Why {
  /** It continues "It …". Unset for a module that could wait, and was used or required by `importer`. */
  reason: string | undefined;
  importer: string;
}

/**
 * Loads the modules of one registry at their first use. At an import it goes through all that lies below, and loads
 * there and then each module that cannot wait. The host sends every `require` through `require` here.
 */
export class Deferral {
  readonly history: History;
  readonly graph: Graph;
  private readonly planner: Planner;
  /** The imports that the program is past, in order. */
  private readonly imports: Edge[] = [];
  private readonly exportGetters = new WeakSet<object>();
  private isStopped = false;
  private forcing = 0;

  constructor(
    private readonly host: DeferHost,
    global: object,
    files: KnownFiles,
  ) {
    this.history = new History(global);
    this.graph = new Graph(host, files);
    this.planner = new Planner(host, this.graph, (module) => this.loadWaiting(module));
    Object.defineProperty(global, DEFER_GLOBAL, { value: this, configurable: true });
  }

  /** `load` does what was asked. With `isActual`, it passes over any mock. */
  require(importer: string, source: string, load: () => unknown, isActual = false): unknown {
    const { host, history } = this;
    if (this.forcing && host.isClosed()) return inert();
    if (this.isStopped || !host.isUsualRegistry(importer)) return load();
    const module = this.graph.resolve(importer, source);
    if (!module || host.stateOf(module.file) || (!isActual && host.isMocked(source, module.file))) return load();
    this.noteRunning(this.graph.find(importer));
    this.planner.plan(module);
    module.loadedBy = importer;
    if (module.phase === 'planned') return this.loadOnTime(module, load);
    const late = module.waiting;
    module.waiting = undefined;
    history.touch();
    return host.loadLate(() => history.at(late?.moment ?? history.now(), load));
  }

  /** Edited modules call this for each site, and its signature is a stored format. See rewriting/defer.ts. */
  site(
    file: string,
    length: number,
    index: number,
    evaluate: (index: number, object?: object) => unknown,
    pending: unknown[],
    object?: object,
  ): unknown {
    const { host, graph, history } = this;
    const importer = graph.find(file);
    // Tests, set-up files and mocks were not loaded through `require` here, and their imports load as written.
    if (!importer?.loadedBy || this.isStopped || graph.isExcepted(importer) || !host.isUsualRegistry())
      return evaluate(index, object);
    const record = graph.recordOf(importer);
    // A test may have written the file anew since its record was read.
    const site = record.length === length ? record.sites[index] : undefined;
    const edge = site && graph.edgeOf(importer, site.source);
    if (!site || !edge?.target || graph.isMocked(edge)) return evaluate(index, object);
    this.noteRunning(importer);
    if (importer.isLoadingOnTime) this.pass(edge);
    if (site.kind === 'bare') return void this.noteImport(edge);
    const names = site.isStar ? this.namesForStar(site, edge.target) : [];
    if (!names || (site.isCopy && edge.copiesAtOnce) || this.isNeededNow(site, edge.target))
      return evaluate(index, object);

    const moment = site.isCopy ? history.now() : undefined;
    let result: { value: unknown } | undefined;
    const force = (): unknown => {
      result ??= { value: this.force(moment, () => evaluate(index)) };
      pending[index] = undefined;
      return result.value;
    };
    const key = site.target?.[1] ?? '';
    const forceExport = object && defineLazily(object, key, force, () => history.watch(object, key));
    if (object && !forceExport) return evaluate(index, object);
    if (forceExport) this.exportGetters.add(forceExport);
    pending[index] = force;
    this.noteImport(edge);
    (edge.forces ??= []).push(forceExport ?? force);
    const target = site.isStar ? namesOnly(names, graph.recordOf(edge.target).marksEsModule, force) : {};
    return site.kind === 'variable' ? forDeclaration(site, target, force) : target;
  }

  /** Call it before a mock is set or removed: the imports that the program is past must not get that. */
  settle(isAffected: (source: string, file: string | undefined) => boolean): void {
    if (!this.host.isUsualRegistry()) return;
    // The list grows while it is read.
    for (const edge of this.imports) {
      if (!edge.isPassed || !isAffected(edge.imported.source, edge.target?.file)) continue;
      this.loadWaiting(edge.importer);
      if (edge.target) this.loadWaiting(edge.target);
      for (const force of edge.forces?.splice(0) ?? []) force();
      edge.isPassed = false;
    }
  }

  /** Call it before the registry is reset or set aside. All that waits is loaded, and nothing waits from now on. */
  stop(): void {
    if (!this.isStopped) this.settle(() => true);
    this.isStopped = true;
  }

  /** Makes a plain property of an export that still waits, as a spy expects. */
  fill(object: object, key: PropertyKey): void {
    const { get } = Reflect.getOwnPropertyDescriptor(object, key) ?? {};
    if (get && this.exportGetters.has(get)) get();
  }

  /** For a module that is still waiting, the module whose import led to it. */
  importerOfWaiting(file: string): string | undefined {
    return this.graph.find(file)?.waiting?.edge.importer.file;
  }

  why(file: string): Why | undefined {
    const module = this.graph.find(file);
    const importer = module?.loadedBy;
    return importer === undefined ? undefined : { reason: module?.reason, importer };
  }

  /** Does what must happen at an import, and no more. */
  private pass(edge: Edge): void {
    const { host, graph, history } = this;
    const { importer, imported, target } = edge;
    // A mock's factory runs at the first import.
    if (!target || graph.isMocked(edge)) return (host.load(importer.file, imported.source), history.touch());
    this.planner.plan(target);
    if (target.phase !== 'planned') return;
    if (target.reason) return this.loadThrough(edge);

    const { globals, laterGlobals } = graph.recordOf(target);
    history.watchGlobals(globals);
    history.watchGlobals(laterGlobals);
    this.within(target, () => {
      for (const next of graph.edgesOf(target)) {
        this.pass(next);
        this.noteImport(next);
      }
    });
    if (!target.loadedBy) target.waiting = { edge, moment: history.now() };
  }

  private loadOnTime(module: Module, load: () => unknown): unknown {
    module.isLoadingOnTime = true;
    try {
      return this.within(module, load);
    } finally {
      module.isLoadingOnTime = false;
      this.noteRunning(module);
    }
  }

  /** A module that throws is tried again at its next import. */
  private within<Result>(module: Module, action: () => Result): Result {
    module.phase = 'entered';
    try {
      const result = action();
      module.phase = 'passed';
      return result;
    } finally {
      if (module.phase === 'entered') module.phase = 'planned';
    }
  }

  /** Babel's wrapper copies the values of a module without `__esModule`, and that cannot wait. */
  private namesForStar({ isCopy }: Site, target: Module): Iterable<string> | undefined {
    return isCopy && !this.graph.recordOf(target).marksEsModule ? undefined : this.graph.exportNamesOf(target);
  }

  /** Waiting gains nothing once the module has loaded, and in a cycle the importer gets what is there now. */
  private isNeededNow({ isCopy }: Site, target: Module): boolean {
    const state = this.host.stateOf(target.file);
    if (state === 'loaded') return !isCopy || !this.graph.recordOf(target).reExports.length;
    return state === 'loading' && target.phase !== 'passed' && (target.isLoadingOnTime || target.phase === 'new');
  }

  private force(moment: number | undefined, evaluate: () => unknown): unknown {
    this.forcing++;
    try {
      this.history.touch();
      return moment === undefined || this.host.isClosed() ? evaluate() : this.history.at(moment, evaluate);
    } finally {
      this.forcing--;
    }
  }

  /** Test code, and a module with effects, may have changed globals by now. */
  private noteRunning(module: Module | undefined): void {
    if (!module?.loadedBy || module.reason) this.history.touch();
  }

  private noteImport(edge: Edge): void {
    if (!edge.isPassed) this.imports.push(edge);
    edge.isPassed = true;
  }

  private loadWaiting({ waiting }: Module): void {
    if (waiting) this.loadThrough(waiting.edge);
  }

  private loadThrough({ importer, imported }: Edge): void {
    this.require(importer.file, imported.source, () => this.host.load(importer.file, imported.source));
  }
}
