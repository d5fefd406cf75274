import { dirname, extname, join } from 'node:path';
import { upFrom } from '../../files/paths';
import type { ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { isScript } from '../../resolve/extensions';
import type { Library } from '../library/library';
import { specifierOf, stemOf } from '../library/specifier';
import { originOf, traceExport, type Provider } from './trace';

function candidates(library: Library, entry: string, file: string, exportName: string): string[] {
  const indexes = [...upFrom(dirname(file))]
    .filter((folder) => library.isBelow(entry, folder))
    .map((folder) => join(folder, `index${extname(file)}`));
  const namesakes = [exportName, stemOf(file)].flatMap((path) => library.resolve(library.plainSpecifier(path)) ?? []);
  return [...new Set([...indexes.filter(library.files.isFile), ...namesakes])];
}

const loadedBy = (graph: ModuleGraph, { file }: Provider): (string | undefined)[] =>
  graph.sourcesOf(file).map((source) => graph.resolver.fileOf(source, file));

/** Whether barrels that the entry does not load add nothing to those that it does: no module, code or directive. */
function addNothing(graph: ModuleGraph, barrels: readonly Provider[], providers: readonly Provider[]): boolean {
  const definition = providers[providers.length - 1]?.file ?? '';
  const directive = isScript(definition) ? graph.records.exportsOf(definition).directive : undefined;
  const known = new Set([
    ...barrels.map(({ file }) => file),
    ...providers.slice(0, -1).flatMap((provider) => loadedBy(graph, provider)),
  ]);
  return barrels.every((barrel) => {
    const { runsCode, mayChange } = graph.records.exportsOf(barrel.file).hasOwnCode
      ? graph.records.loadTimeOf(barrel.file)
      : { runsCode: false, mayChange: [] };
    if (runsCode || mayChange.length || (graph.records.exportsOf(barrel.file).directive ?? directive) !== directive)
      return false;
    return loadedBy(graph, barrel).every((file) => file !== undefined && known.has(file));
  });
}

/**
 * Rollup points an entry straight at each module, past the small barrels that `exports` makes public. Finds one of
 * those that gives the same value, and returns the providers from there on.
 */
export function publicBarrelFor(
  library: Library,
  providers: readonly Provider[],
  exportName: string,
): readonly Provider[] | undefined {
  const [entry, definition] = [providers[0], providers[providers.length - 1]];
  if (!entry || !definition) return undefined;
  for (const file of candidates(library, entry.file, definition.file, exportName)) {
    if (providers.some((provider) => provider.file === file) || !specifierOf(library, file, true)) continue;
    const found = ifReadable(() => {
      const trace = traceExport(library.graph, file, exportName);
      const isSame = typeof trace === 'object' && originOf(trace) === originOf(providers);
      return isSame && addNothing(library.graph, trace.slice(0, -1), providers) ? trace : undefined;
    });
    if (found) return found;
  }
  return undefined;
}
