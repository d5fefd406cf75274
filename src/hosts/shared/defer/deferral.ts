import { Graph } from '../../../deciding/defer/graph';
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

/** An import that the program is past. `forces` fill its variables, once the importer has really loaded. */
interface Waiting {
  edge: Edge;
  forces: (() => unknown)[];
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
  private readonly graph: Graph;
  private readonly planner: Planner;
  /** The modules that were passed and not loaded, each with the import that led to it and the moment of that. */
  private readonly waiting = new Map<Module, { edge: Edge; moment: number }>();
  private readonly imports = new Map<Edge, Waiting>();
  /** Who caused each load. */
  private readonly importers = new Map<Module, string>();
  /** The modules that are loading at their import, rather than late. */
  private readonly onTime = new Set<Module>();
  private readonly exportGetters = new WeakSet<object>();
  private isStopped = false;
  private forcing = 0;

  constructor(
    private readonly host: DeferHost,
    global: object,
  ) {
    this.history = new History(global);
    this.graph = new Graph(host);
    this.planner = new Planner(host, this.graph, (module) => this.loadWaiting(module));
    Object.defineProperty(global, DEFER_GLOBAL, { value: this, configurable: true });
  }

  /** `load` does what was asked. With `isActual`, it passes over any mock. */
  require(importer: string, source: string, load: () => unknown, isActual = false): unknown {
    const { host, history } = this;
    if (this.forcing && host.isClosed()) return inert();
    if (this.isStopped || !host.isUsualRegistry(importer)) return load();
    const file = host.resolve(importer, source);
    if (file === undefined || host.stateOf(file) || (!isActual && host.isMocked(source, file))) return load();
    const module = this.graph.moduleAt(file);
    this.noteRunning(this.graph.find(importer));
    this.planner.plan(module);
    this.importers.set(module, importer);
    if (module.phase === 'planned') return this.loadOnTime(module, load);
    const late = this.waiting.get(module);
    this.waiting.delete(module);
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
    const mayWait =
      importer && this.importers.has(importer) && !this.isStopped && !host.isExcepted(file) && host.isUsualRegistry();
    const record = mayWait ? host.recordOf(file) : undefined;
    // A test may have written the file anew since its record was read.
    const site = record?.length === length ? record.sites[index] : undefined;
    const edge = site && importer?.edges?.get(site.source);
    if (!site || !edge?.target || graph.isMocked(edge)) return evaluate(index, object);
    this.noteRunning(importer);
    if (this.onTime.has(edge.importer)) this.pass(edge);
    if (site.kind === 'bare') return void this.noteImport(edge);
    const names = site.isStar ? graph.exportNamesOf(edge.target) : [];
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
    this.noteImport(edge).forces.push(forceExport ?? force);
    const target = site.isStar ? namesOnly(names, force) : {};
    return site.kind === 'variable' ? forDeclaration(site, target, force) : target;
  }

  /** Call it before a mock is set or removed: the imports that the program is past must not get that. */
  settle(isAffected: (source: string, file: string | undefined) => boolean): void {
    if (!this.host.isUsualRegistry()) return;
    // Both maps grow and shrink while they are read.
    for (const [edge, { forces }] of this.imports) {
      if (!isAffected(edge.imported.source, edge.target?.file)) continue;
      this.loadWaiting(edge.importer);
      if (edge.target) this.loadWaiting(edge.target);
      for (const force of forces.splice(0)) force();
      this.imports.delete(edge);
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
    const module = this.graph.find(file);
    return module && this.waiting.get(module)?.edge.importer.file;
  }

  why(file: string): Why | undefined {
    const module = this.graph.find(file);
    const importer = module && this.importers.get(module);
    return importer === undefined ? undefined : { reason: module?.reason, importer };
  }

  /** Does what must happen at an import, and no more. */
  private pass(edge: Edge): void {
    const { host, graph, history } = this;
    const { importer, imported, target } = edge;
    const load = (): unknown => host.load(importer.file, imported.source);
    // A mock's factory runs at the first import.
    if (!target || graph.isMocked(edge)) return (load(), history.touch());
    this.planner.plan(target);
    if (target.phase !== 'planned') return;
    if (target.reason) return void this.require(importer.file, imported.source, load);

    const { globals, laterGlobals } = host.recordOf(target.file);
    history.watchGlobals(globals);
    history.watchGlobals(laterGlobals);
    this.within(target, () => {
      for (const next of graph.edgesOf(target).values()) {
        this.pass(next);
        this.noteImport(next);
      }
    });
    if (!this.importers.has(target)) this.waiting.set(target, { edge, moment: history.now() });
  }

  private loadOnTime(module: Module, load: () => unknown): unknown {
    this.onTime.add(module);
    try {
      return this.within(module, load);
    } finally {
      this.onTime.delete(module);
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

  /** Waiting gains nothing once the module has loaded, and in a cycle the importer gets what is there now. */
  private isNeededNow({ isCopy }: Site, target: Module): boolean {
    const state = this.host.stateOf(target.file);
    if (state === 'loaded') return !isCopy || !this.host.recordOf(target.file).reExports.length;
    return state === 'loading' && target.phase !== 'passed' && (this.onTime.has(target) || target.phase === 'new');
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
    if (!module || module.reason || !this.importers.has(module)) this.history.touch();
  }

  private noteImport(edge: Edge): Waiting {
    let waiting = this.imports.get(edge);
    if (!waiting) this.imports.set(edge, (waiting = { edge, forces: [] }));
    return waiting;
  }

  private loadWaiting(module: Module): void {
    const { importer, imported } = this.waiting.get(module)?.edge ?? {};
    if (importer && imported)
      this.require(importer.file, imported.source, () => this.host.load(importer.file, imported.source));
  }
}
