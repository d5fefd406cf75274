import type { Edge, ModuleGraph } from '../../project/module-graph';
import { fragileAfterSplit, loadingImportsOf } from './cycles';
import type { HazardFinder } from './hazards';

/** Trying each edit in turn takes a search of the cycle for each. */
const MAX_TRIED = 40;

/** The imports that close the cycle which keeps a barrel. Importing those names directly frees it, and no fewer would. */
export function importsToFree(graph: ModuleGraph, finder: HazardFinder, barrels: readonly string[]): Edge[] {
  const barrel = barrels.find((file) => finder.cycleOf(file));
  const members = barrel === undefined ? undefined : finder.cycleOf(barrel)?.members;
  if (barrel === undefined || !members) return [];
  const importsBarrel = (edges: readonly Edge[]): boolean =>
    edges.some(({ file, importer }) => barrels.includes(file) && !barrels.includes(importer));
  const closing = [...members].flatMap((file) =>
    loadingImportsOf(graph, file)
      .filter(importsBarrel)
      .flatMap((edges) => edges.slice(0, 1)),
  );
  const group = finder.groupOf(barrel);
  const split = finder.splitImport?.(group, finder.below(barrel));
  if (!split || closing.length > MAX_TRIED) return closing;

  // An import that the plugin splits by itself needs no edit, unless a cycle among the modules is left even then.
  const edited = new Set(closing);
  const isFree = (): boolean =>
    !fragileAfterSplit(
      graph,
      group,
      (edges) => split(edges) ?? (edges.some((edge) => edited.has(edge)) ? [] : undefined),
    ).size;
  if (!isFree()) return closing;
  for (const edge of closing) if (edited.delete(edge) && !isFree()) edited.add(edge);
  return [...edited];
}
