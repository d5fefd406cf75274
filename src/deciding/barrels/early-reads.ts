// What makes an import cycle fragile: a module that reads a binding before the module that sets it has run.
import type { Edge, ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { isBarrel } from './entry';
import { traceExport } from './trace';

/**
 * Compiled to CommonJS, `export *` copies the names that exist at that moment. Compilers declare a module's own
 * names before its imports, so only those that it takes from another `export *` can be missing.
 */
function addsNamesLate(graph: ModuleGraph, file: string): boolean {
  const loadTime = ifReadable(() => graph.records.loadTimeOf(file));
  return !loadTime?.isEsm || loadTime.stars.length > 0;
}

/** Whether a module of the cycle reads another's binding while it loads. `filesOf` gives what an import loads. */
export function readsEarly(
  graph: ModuleGraph,
  members: readonly string[],
  filesOf: (edges: readonly Edge[]) => string[],
): boolean {
  const cycle = new Set(members);
  return members.some((file) => {
    const loadTime = ifReadable(() => graph.records.loadTimeOf(file));
    if (!loadTime || loadTime.replacesExports) return true;
    return graph.edgesBySource(file).some((edges) => {
      const source = edges[0]?.source ?? '';
      const inCycle = filesOf(edges).filter((next) => cycle.has(next));
      if (loadTime.read.includes(source)) return inCycle.length > 0;
      return loadTime.stars.includes(source) && inCycle.some((next) => addsNamesLate(graph, next));
    });
  });
}

/**
 * Whether the file reads, through an ES barrel of its cycle, a binding that this barrel loads only after it. That
 * works as long as some other module happens to have loaded the binding's module first.
 */
export function readsAheadOfBarrel(graph: ModuleGraph, file: string, members: readonly string[]): boolean {
  const loadsLater = (barrel: string, source: string | undefined): boolean => {
    const { inner } = graph.importsOf(barrel);
    const toBinding = inner.find((edge) => edge.source === source);
    if (!toBinding || !members.includes(barrel) || members.includes(toBinding.file)) return false;
    return inner.some((edge) => edge.index < toBinding.index && members.includes(edge.file));
  };
  return graph.importsOf(file).inner.some(({ source, file: barrel, exportNames }) => {
    const isEsBarrel =
      members.includes(barrel) &&
      isBarrel(graph, barrel) &&
      ifReadable(() => graph.records.exportsOf(barrel))?.format === 'esm';
    const loadTime = isEsBarrel ? ifReadable(() => graph.records.loadTimeOf(file)) : undefined;
    const readNames = loadTime?.readNames[loadTime.read.indexOf(source)];
    if (!readNames) return false;
    return (exportNames ?? readNames).some((exportName) => {
      if (exportName === '*') return true;
      const providers = ifReadable(() => traceExport(graph, barrel, exportName));
      return typeof providers === 'object' && providers.some((provider) => loadsLater(provider.file, provider.source));
    });
  });
}
