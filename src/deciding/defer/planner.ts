import { isAbsolute } from 'node:path';
import { installedRootOf } from '../../files/paths';
import type { Graph } from './graph';
import type { Edge, Module, PlanHost } from './module';

/**
 * Goes through all that an import would load, in the order in which it would, and gives a reason to each module that
 * has to load on time. It runs no module.
 */
export class Planner {
  private readonly stack: Module[] = [];

  constructor(
    private readonly host: PlanHost,
    private readonly graph: Graph,
    /** The program is past this module's import, and it turns out that it can wait no longer. */
    private readonly onOverdue: (module: Module) => void,
  ) {}

  plan(module: Module): void {
    const { host, graph, stack } = this;
    if (module.phase !== 'new' || host.stateOf(module.file)) return;
    module.phase = 'planning';
    module.reason ??= graph.isExcepted(module)
      ? 'is listed in "except"'
      : (host.reasonFor(module.file) ?? graph.recordOf(module).onTime);
    stack.push(module);
    try {
      const edges = graph.edgesOf(module);
      for (const edge of edges) this.follow((module.current = edge));
      module.current = undefined;
      for (const source of graph.recordOf(module).conditional ?? []) this.keepImporters(module, source);
      for (const edge of edges)
        if (edge.imported.reads) for (const name of edge.imported.reads) this.checkRead(edge, name);
    } finally {
      stack.pop();
      module.phase = 'planned';
    }
  }

  private follow(edge: Edge): void {
    const { importer, imported, target } = edge;
    if (this.graph.isMocked(edge)) return void (importer.reachesMock = true);
    if (!target) return void (importer.reason ??= `imports ${imported.source}, which does not resolve`);
    // In a package, a bare import is mostly one that Rollup has hoisted.
    if (imported.isBare && importer.known.isOwn && target.phase === 'new')
      target.reason = 'is imported for its effects';
    this.plan(target);
    importer.reachesMock ||= target.reachesMock;
    const back = this.unfinishedBelow(target);
    const known = importer.leadsBackTo;
    if (back && back !== importer && (!known || this.stack.indexOf(back) < this.stack.indexOf(known)))
      importer.leadsBackTo = back;
    const { readsParent, replacesExports } = this.graph.recordOf(target);
    if (readsParent) importer.reason ??= `imports ${imported.source}, which reads module.parent`;
    // Each of these takes what the other has at this moment.
    if (back === target && (imported.isEager || imported.isStar || replacesExports)) this.keepCycle([target]);
  }

  /** A `require` in a branch is not followed. Within a package it may lead back to an importer, which must be loading then. */
  private keepImporters({ file }: Module, source: string): void {
    const root = installedRootOf(file);
    const target = this.graph.resolve(file, source)?.file;
    if (!target || !isAbsolute(target) || installedRootOf(target) !== root) return;
    for (const module of this.stack)
      if (installedRootOf(module.file) === root) module.reason ??= `imports ${file}, which may require it in turn`;
  }

  private checkRead(edge: Edge, name: string): void {
    const { host, graph } = this;
    const { importer, imported } = edge;
    const { path, name: defined } = graph.trace(edge, name);
    const last = path[path.length - 1] ?? edge;
    const { target } = last;
    const unfinished: Module[] = [];
    for (const step of path)
      if (step.target && this.isUnfinished(step.target) && !graph.isMocked(step)) unfinished.push(step.target);
    if (unfinished.some((barrel) => !this.hasPassedOn(barrel, path))) this.keepCycle(unfinished);
    if (graph.isMocked(last)) return void (importer.reason ??= `reads ${last.imported.source}, which is mocked`);
    if (!target) return;
    if (graph.recordOf(target).changingExports.includes(defined)) {
      importer.reason ??= `reads ${name} from ${imported.source}, which changes it later`;
      edge.copiesAtOnce = true;
    }

    if (imported.calls?.includes(name) || imported.calls?.includes('*')) {
      // The function may read any import of its module.
      const back = this.unfinishedBelow(target);
      if (back) this.keepCycle([back]);
      if (target.reachesMock) importer.reason ??= `calls ${imported.source}, which imports a mock`;
      if (graph.isExcepted(target)) importer.reason ??= `calls ${imported.source}, which is listed in "except"`;
      const why = host.whyCallsMatter();
      if (why) importer.reason ??= `calls ${imported.source} ${why}`;
    }
    if (!target.known.isOwn) return;
    target.readers ??= [];
    // `const size = registry.size` has to run before a later module's `registry.set(…)`.
    for (const reader of imported.isChanged ? target.readers.splice(0) : []) {
      if (reader === importer) continue;
      reader.reason ??= `reads ${target.file}, which ${importer.file} then changes`;
      if (reader.phase === 'passed') this.onOverdue(reader);
    }
    target.readers.push(importer);
  }

  private isUnfinished({ phase, file }: Module): boolean {
    return phase === 'planning' || phase === 'entered' || (phase === 'new' && this.host.stateOf(file) === 'loading');
  }

  private unfinishedBelow(start: Module): Module | undefined {
    let module: Module | undefined = start;
    while (module && !this.isUnfinished(module)) module = module.leadsBackTo;
    return module;
  }

  /** Whether an unfinished module is only a barrel, and is already past the import that gives the name. */
  private hasPassedOn(barrel: Module, path: readonly Edge[]): boolean {
    const { graph } = this;
    const next = path.find(({ importer }) => importer === barrel && path[0]?.importer !== barrel);
    if (!next || !barrel.current || !graph.exportNamesOf(barrel)) return false;
    const edges = graph.edgesOf(barrel);
    const isPlain = ({ imported }: Edge): boolean => !imported.reads && !imported.isEager;
    return edges.every(isPlain) && edges.indexOf(next) < edges.indexOf(barrel.current);
  }

  /** What the module on top of the stack sees of these depends on where the cycle is entered, so that must not move. */
  private keepCycle(unfinished: readonly Module[]): void {
    const { stack } = this;
    const reader = stack[stack.length - 1];
    const first = Math.min(...unfinished.map((module) => Math.max(0, stack.indexOf(module))));
    for (const module of stack.slice(first))
      module.reason ??= `is in a cycle in which ${reader?.file} needs ${unfinished[0]?.file} before it has loaded`;
  }
}
