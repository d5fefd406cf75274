import type { Deferrable } from '../../modules/deferrable/types';
import type { KnownFile, KnownFiles } from './known-files';
import { Edge, Module, type PlanHost } from './module';
import { Origins, type Star } from './origins';

/** The modules of one registry, and where their exports come from. */
export class Graph {
  private readonly modules = new Map<KnownFile, Module>();
  /** The modules whose `export *` are being followed, each with those that are done. */
  private readonly following = new Map<Module, Star[]>();

  constructor(
    private readonly host: PlanHost,
    private readonly files: KnownFiles,
  ) {}

  find(file: string): Module | undefined {
    return this.modules.get(this.files.at(file));
  }

  /** Undefined if the import does not resolve. */
  resolve(importer: string, source: string): Module | undefined {
    const target = this.targetOf(this.files.at(importer), source);
    return target && this.moduleOf(target);
  }

  recordOf({ known }: Module): Deferrable {
    return (known.record ??= this.host.readRecord(known.path));
  }

  isExcepted({ known }: Module): boolean {
    return (known.isExcepted ??= this.host.isExcepted(known.path));
  }

  edgesOf(importer: Module): readonly Edge[] {
    if (importer.edges) return importer.edges;
    const { known } = importer;
    const { imports } = this.recordOf(importer);
    const targets = (known.targets ??= imports.map(({ source }) => this.targetOf(known, source)));
    return (importer.edges = imports.map((imported, index) => {
      const target = targets[index];
      return new Edge(importer, imported, target && this.moduleOf(target));
    }));
  }

  edgeOf(importer: Module, source: string): Edge | undefined {
    const edges = this.edgesOf(importer);
    importer.known.indexes ??= new Map(edges.map(({ imported }, index) => [imported.source, index]));
    const index = importer.known.indexes.get(source);
    return index === undefined ? undefined : edges[index];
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
      if (!origin || origin === 'own') break;
      const next = this.edgeOf(edge.target, origin[0]);
      if (!next || path.includes(next)) break;
      [edge, name] = [next, origin[1]];
      path.push(edge);
    }
    return { path, name };
  }

  private moduleOf(file: KnownFile): Module {
    let module = this.modules.get(file);
    if (!module) this.modules.set(file, (module = new Module(file)));
    return module;
  }

  private targetOf({ path, resolved }: KnownFile, source: string): KnownFile | undefined {
    let target = resolved.get(source);
    if (target || resolved.has(source)) return target;
    const file = this.host.resolve(path, source);
    resolved.set(source, (target = file === undefined ? undefined : this.files.at(file)));
    return target;
  }

  private originsOf(module: Module): Origins {
    if (module.origins) return module.origins;
    const record = this.recordOf(module);
    const unfinished = this.following.get(module);
    if (unfinished) return new Origins(record, [...unfinished], false);
    const stars: Star[] = [];
    for (const { source, isStar } of record.imports) {
      if (!isStar) continue;
      this.following.set(module, stars);
      const edge = this.edgeOf(module, source);
      stars.push({ source, origins: edge?.target && !this.isMocked(edge) ? this.originsOf(edge.target) : undefined });
    }
    this.following.delete(module);
    const { known } = module;
    if (!known.origins?.areFrom(stars)) known.origins = new Origins(record, stars);
    return (module.origins = known.origins);
  }
}
