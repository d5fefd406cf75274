import type { Edge, ImportEdge, ModuleGraph } from '../../project/module-graph';
import type { Cycle, HazardFinder } from './hazards';

/** What has to load even though its barrel is skipped. */
export interface Wanted {
  effects: ReadonlySet<string>;
  cycles: ReadonlySet<Cycle>;
}

/**
 * Follows the order in which a module loads its imports, and gives the imports that have the same effects in the same order: each wanted script
 * with side effects, and for each wanted cycle, the module at which it is entered.
 */
export function importsInLoadOrder(
  graph: ModuleGraph,
  finder: HazardFinder,
  start: string,
  wanted: Wanted,
): ImportEdge[] {
  const [effects, cycles] = [new Set(wanted.effects), new Set(wanted.cycles)];
  const imports: ImportEdge[] = [];
  const seen = new Set([start]);
  const edgesOf = (file: string): Edge[] =>
    [...graph.importsOf(file).inner, ...finder.effectImportsOf(file)].sort((a, b) => b.index - a.index);
  const leadsToWanted = ({ file }: Edge): boolean => {
    const below = finder.below(file);
    return (
      [...effects].some((effect) => below.effects.has(effect)) || [...cycles].some((cycle) => below.cycles.has(cycle))
    );
  };

  /** `isCovered`: an import that is already listed loads this module too. */
  const path: { pending: Edge[]; isCovered: boolean }[] = [{ pending: edgesOf(start), isCovered: false }];
  for (let current = path[0]; current && effects.size + cycles.size; current = path[path.length - 1]) {
    const edge = current.pending.pop();
    if (!edge) {
      path.pop();
      continue;
    }
    const isOuter = graph.importsOf(edge.importer).bareOuter.includes(edge);
    if (seen.has(edge.file) || !(isOuter ? effects.has(edge.file) : leadsToWanted(edge))) continue;
    if (!graph.loads(edge.importer, edge)) continue;
    seen.add(edge.file);
    const cycle = isOuter ? undefined : finder.cycleOf(edge.file);
    // A module with side effects brings its own imports, in its own order.
    const isListed = [cycle !== undefined && cycles.delete(cycle), effects.delete(edge.file)].includes(true);
    if (isListed && !current.isCovered) imports.push(edge);
    path.push({ pending: isOuter ? [] : edgesOf(edge.file), isCovered: current.isCovered || isListed });
  }
  return imports;
}
