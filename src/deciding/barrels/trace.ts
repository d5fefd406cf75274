import { builtinModules } from 'node:module';
import { isInstalled } from '../../files/paths';
import { isComponentFile } from '../../modules/parse';
import { importedAs, type Imported, type ReExport } from '../../modules/record';
import type { ModuleGraph } from '../../project/module-graph';
import { UnreadableModule } from '../../project/records';
import { isScript } from '../../resolve/extensions';
import { StarIndex } from './star-index';

export const MAX_DEPTH = 64;

/** A module that offers an export, either by re-exporting it or by defining it. */
export interface Provider {
  /** A path, or the specifier of one of Node's built-ins. */
  file: string;
  /** How to take the value from it. */
  imported: Imported;
  /** The specifier by which it imports the next provider. */
  source?: string;
}

/** The providers from a barrel down to the definition. `unknown`: a module may offer it in a way that cannot be read. */
export type Trace = readonly Provider[] | 'missing' | 'unknown' | 'ambiguous';

/** Whether a module's `.default` is its default export, by Babel's interop. Undefined for ES modules and assets. */
export function marksEsModule(graph: ModuleGraph, file: string, depth = 0): boolean | undefined {
  if (!isScript(file)) return undefined;

  const { format, forwardsTo, marksEsModule: isMarked } = graph.records.exportsOf(file);
  if (format !== 'cjs') return undefined;
  const next = forwardsTo === undefined || depth > MAX_DEPTH ? undefined : graph.resolver.fileOf(forwardsTo, file);
  return next ? (marksEsModule(graph, next, depth + 1) ?? true) : isMarked;
}

/** Equal for two traces that end at the same binding. */
export const originOf = (providers: readonly Provider[]): string => JSON.stringify(providers[providers.length - 1]);

/** Follows one export from barrel to barrel. */
class Tracer {
  private readonly traces = new Map<string, Trace>();

  constructor(
    private readonly graph: ModuleGraph,
    private readonly stars: StarIndex,
    private readonly crossesPackages: boolean,
  ) {}

  trace(file: string, exportName: string, depth = 0): Trace {
    const key = `${exportName}\0${file}`;
    const known = this.traces.get(key);
    if (known) return known;
    if (depth > MAX_DEPTH) throw new UnreadableModule(file, `lies deeper than the limit of ${MAX_DEPTH} re-exports`);
    // A cycle that comes back here has found nothing.
    this.traces.set(key, 'missing');
    const trace = isScript(file) ? this.traceIn(file, exportName, depth) : 'unknown';
    this.traces.set(key, trace);
    return trace;
  }

  private traceIn(file: string, exportName: string, depth: number): Trace {
    const here: Provider = { file, imported: importedAs(exportName) };
    const record = this.graph.records.exportsOf(file);
    const reExport =
      this.graph.records.exportNamed(file, exportName) ??
      (record.forwardsTo === undefined ? undefined : { source: record.forwardsTo, imported: here.imported });
    if (reExport) return reExport === 'own' ? [here] : this.follow(here, reExport, depth);

    const offers: Provider[][] = [];
    let isUncertain = record.incomplete;
    for (const source of exportName === 'default' ? [] : this.stars.sourcesFor(file, exportName)) {
      const next = this.graph.resolver.strict.fileOf(source, file);
      const rest = next ? this.trace(next, exportName, depth + 1) : 'unknown';
      if (rest === 'ambiguous') return rest;
      if (rest === 'unknown') isUncertain = true;
      else if (rest !== 'missing') offers.push([{ ...here, source }, ...rest]);
    }
    const [first] = offers;
    if (!first) return isUncertain ? 'unknown' : 'missing';
    if (offers.some((offer) => originOf(offer) !== originOf(first))) return 'ambiguous';
    // In CommonJS, a star that cannot be read may win over the one that can.
    return isUncertain && record.format === 'cjs' ? [here] : first;
  }

  /** As Node links them, the default import of CommonJS is its `exports`. Bundlers agree if that has no `default`. */
  private defaultIsExports(importer: string, file: string): boolean {
    const { graph } = this;
    return (
      graph.files.isDeclaredEsm(importer) &&
      marksEsModule(graph, file) !== undefined &&
      !graph.records.exportNamed(file, 'default')
    );
  }

  private follow(here: Provider, { source, imported, isOfDefault }: ReExport, depth: number): Trace {
    const file = this.graph.resolver.strict.fileOf(source, here.file);
    // A bundler may put a polyfill in a built-in's place, but it does so for all the project's files alike.
    const isOfBuiltIn = source.startsWith('node:') || (!isInstalled(here.file) && builtinModules.includes(source));
    if (!file && isOfBuiltIn && this.crossesPackages && imported.kind === 'named')
      return [
        { ...here, source },
        { file: source, imported },
      ];
    // A plugin may look for `{ ReactComponent } from './logo.svg'` as it is written, and would not see ours.
    if (!file || (imported.kind === 'named' && !isScript(file) && !isComponentFile(file))) return [here];
    if (isOfDefault && !this.defaultIsExports(here.file, file)) return [here];
    const start = { ...here, source };
    if (!this.crossesPackages && this.graph.files.packageRootOf(file) !== this.graph.files.packageRootOf(here.file))
      return [start, { file, imported }];

    const isMarked = marksEsModule(this.graph, file);
    const isDefault = imported.kind === 'default' || (imported.kind === 'named' && imported.name === 'default');
    if (isDefault && isMarked === false && imported.kind === 'named') return [start, { file, imported }];
    if (
      imported.kind === 'default' &&
      isMarked !== undefined &&
      (!isMarked || this.graph.files.isDeclaredEsm(here.file))
    )
      return [start, { file, imported: { kind: 'exports' } }];
    if (!isDefault && imported.kind !== 'named') return [start, { file, imported }];

    const exportName = imported.kind === 'named' ? imported.name : 'default';
    const rest = this.trace(file, exportName, depth + 1);
    if (typeof rest !== 'string') return [start, ...rest];
    // If an ES module lacks the name, it is a type. CommonJS can hide an export from us, so there the barrel is believed.
    return rest === 'unknown' || (rest === 'missing' && isMarked !== undefined)
      ? [start, { file, imported: importedAs(exportName) }]
      : rest;
  }
}

/**
 * Finds the modules that an export passes through. Unless `crossesPackages` is set, the trace ends at the first
 * module of another package. Throws an UnreadableModule.
 */
export function traceExport(graph: ModuleGraph, barrel: string, exportName: string, crossesPackages = false): Trace {
  return graph.remember(`trace\0${crossesPackages}\0${exportName}\0${barrel}`, () =>
    new Tracer(graph, new StarIndex(graph), crossesPackages).trace(barrel, exportName),
  );
}
