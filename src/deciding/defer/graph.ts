import { Module, type Edge, type PlanHost } from './module';

/** Where a name comes from: an import and the name there, or nowhere else. */
type Origin = [edge: Edge | undefined, name: string] | 'own';

/** The modules of one registry, and where their exports come from. */
export class Graph {
  private readonly modules = new Map<string, Module>();
  private readonly origins = new Map<Module, { names: Map<string, Origin>; isComplete: boolean }>();

  constructor(private readonly host: PlanHost) {}

  find(file: string): Module | undefined {
    return this.modules.get(file);
  }

  moduleAt(file: string): Module {
    let module = this.modules.get(file);
    if (!module) this.modules.set(file, (module = new Module(file)));
    return module;
  }

  edgesOf(importer: Module): Map<string, Edge> {
    if (importer.edges) return importer.edges;
    importer.edges = new Map();
    for (const imported of this.host.recordOf(importer.file).imports) {
      const file = this.host.resolve(importer.file, imported.source);
      importer.edges.set(imported.source, {
        importer,
        imported,
        target: file === undefined ? file : this.moduleAt(file),
      });
    }
    return importer.edges;
  }

  isMocked({ imported, target }: Edge): boolean {
    return this.host.isMocked(imported.source, target?.file);
  }

  /** All its export names in the order of its keys, if they can be told without loading it. */
  exportNamesOf(module: Module): Iterable<string> | undefined {
    const { names, isComplete } = this.originsOf(module);
    return isComplete ? names.keys() : undefined;
  }

  /** The imports through which a name is passed on, from `first` to the module that defines it or a mock, and its name there. */
  trace(first: Edge, exportName: string): { path: Edge[]; name: string } {
    const path = [first];
    let [edge, name] = [first, exportName];
    while (edge.target && !this.isMocked(edge)) {
      const origin = this.originsOf(edge.target).names.get(name);
      if (!origin || origin === 'own' || !origin[0] || path.includes(origin[0])) break;
      [edge, name] = [origin[0], origin[1]];
      path.push(edge);
    }
    return { path, name };
  }

  private originsOf(module: Module): { names: Map<string, Origin>; isComplete: boolean } {
    const known = this.origins.get(module);
    if (known) return known;
    const { exportNames, reExports, imports } = this.host.recordOf(module.file);
    // It stays incomplete for an `export *` that leads back here.
    const origins = { names: new Map<string, Origin>(), isComplete: false };
    this.origins.set(module, origins);
    for (const name of exportNames ?? []) origins.names.set(name, 'own');
    for (const [name, source, imported] of reExports)
      origins.names.set(name, [this.edgesOf(module).get(source), imported]);
    let isComplete = exportNames !== undefined;
    for (const { source } of imports.filter(({ isStar }) => isStar)) {
      const edge = this.edgesOf(module).get(source);
      const inner = edge?.target && !this.isMocked(edge) ? this.originsOf(edge.target) : undefined;
      isComplete &&= inner?.isComplete === true;
      for (const name of inner?.names.keys() ?? [])
        if (name !== 'default' && !origins.names.has(name)) origins.names.set(name, [edge, name]);
    }
    origins.isComplete = isComplete;
    return origins;
  }
}
