import type { ImportEdge, ModuleGraph } from '../../project/module-graph';
import type { Cycle } from './cycles';
import type { HazardFinder } from './hazards';

/**
 * An import, with its position in the order of loading. A position is the index of each import on the way from the
 * barrel, so positions sort as text, and that of a module begins with those of the modules that it loads under.
 */
export type PositionedEdge = ImportEdge & { position: string };

export const positionBelow = (position: string, index: number): string =>
  position + index.toString(36).padStart(4, '0');

const byPosition = (a: PositionedEdge, b: PositionedEdge): number => (a.position < b.position ? -1 : 1);

/** Follows a module's imports in the order in which they load, and gives the import that first loads each file. */
export function loadOrderOf(graph: ModuleGraph, finder: HazardFinder, start: string): Map<string, PositionedEdge> {
  const order = new Map<string, PositionedEdge>();
  const { effects } = finder.below(start);
  const ordersAll = [...effects].some((file) => !finder.isSheet(file));
  const isPlain = (file: string): boolean =>
    !ordersAll && !finder.below(file).effects.size && !finder.below(file).cycles.size;
  const pending: (PositionedEdge & { isLeaf: boolean })[] = [];
  const visit = (file: string, position: string): void => {
    // It may take a parse to tell whether an import loads. With only sheets about, a plain module may as well.
    const inner = graph
      .importsOf(file)
      .inner.filter((edge) => !order.has(edge.file) && (isPlain(edge.file) || graph.loads(file, edge)));
    const leaves = new Set(finder.effectImportsOf(file));
    for (const edge of [...inner, ...leaves].sort((a, b) => b.index - a.index))
      pending.push({
        importer: file,
        source: edge.source,
        file: edge.file,
        position: positionBelow(position, edge.index),
        isLeaf: leaves.has(edge),
      });
  };
  visit(start, '');
  for (let edge = pending.pop(); edge; edge = pending.pop()) {
    if (edge.file === start || order.has(edge.file)) continue;
    order.set(edge.file, edge);
    if (!edge.isLeaf) visit(edge.file, edge.position);
  }
  return order;
}

/** The modules through which a file is first loaded, innermost first. */
export function* importersOf(edge: ImportEdge, order?: ReadonlyMap<string, ImportEdge>): Generator<string> {
  for (let step: ImportEdge | undefined = edge; step; step = order?.get(step.importer)) yield step.importer;
}

/** The import at which each cycle is entered, in the order of loading. */
export function cycleEntries(order: ReadonlyMap<string, PositionedEdge>, cycles: Iterable<Cycle>): PositionedEdge[] {
  const entryOf = ({ members }: Cycle): PositionedEdge[] =>
    [...members]
      .flatMap((file) => order.get(file) ?? [])
      .sort(byPosition)
      .slice(0, 1);
  return [...cycles].flatMap(entryOf).sort(byPosition);
}

/**
 * Parts the imports that have to be kept into those before and after the module. An import that the module, or an
 * earlier one of them, loads by itself is left out: writing it would move it ahead of that module's other imports.
 */
export function aroundModule(
  kept: readonly PositionedEdge[],
  module: PositionedEdge,
): Record<'leading' | 'trailing', PositionedEdge[]> {
  const result = { leading: [] as PositionedEdge[], trailing: [] as PositionedEdge[] };
  const seen = new Set<string>();
  let covering: string | undefined;
  for (const edge of [module, ...kept].sort(byPosition)) {
    if (seen.size === seen.add(edge.file).size || (covering !== undefined && edge.position.startsWith(covering)))
      continue;
    covering = edge.position;
    if (edge.file !== module.file) result[edge.position < module.position ? 'leading' : 'trailing'].push(edge);
  }
  return result;
}
