import type { ImportEdge, ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { isScript, isStyleSheet } from '../../resolve/extensions';

/** A module's "use client" or "use server". Throws an UnreadableModule. */
export const directiveOf = (graph: ModuleGraph, file: string): string | undefined =>
  isScript(file) ? graph.records.exportsOf(file).directive : undefined;

/**
 * Whether one of the `added` imports lies under a directive among the `loaded` modules. In the importer it would run on
 * the other side: the `import './database'` of a "use server" module in the browser. A sheet reaches the page either way.
 */
export function crossesDirective(graph: ModuleGraph, added: readonly ImportEdge[], loaded: readonly string[]): boolean {
  const scripts = new Set(added.map(({ file }) => file).filter((file) => !isStyleSheet(file)));
  if (!scripts.size) return false;
  const under = new Set(loaded.filter((file) => ifReadable(() => directiveOf(graph, file))));
  for (const file of under) {
    const { inner } = graph.importsOf(file);
    if ([...inner, ...graph.outerImportsOf(file)].some((edge) => scripts.has(edge.file))) return true;
    for (const edge of inner) under.add(edge.file);
  }
  return false;
}
