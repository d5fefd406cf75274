import { cyclesAmong } from '../../project/cycles';
import type { Edge, ModuleGraph } from '../../project/module-graph';
import { readsAheadOfBarrel, readsEarly } from './early-reads';
import { readersOfEffects } from './effect-readers';
import { isBarrel } from './entry';

export interface Cycle {
  members: ReadonlySet<string>;
  /** It works, or gives the same order of side effects, only if it is entered at the right module. */
  isFragile: boolean;
  /** It works only if some module outside it has loaded before, which no entry to it ensures. */
  needsEarlierModule?: boolean;
}

/** The modules that an import will load once the catch-all has split it, or undefined if it stays as written. */
export type SplitImport = (edges: readonly Edge[]) => string[] | undefined;

/** Modules that all reach each other through imports, some of which may turn out to load nothing. */
export interface Group {
  members: readonly string[];
  /** The side effects in and below it. */
  effects: ReadonlySet<string>;
  /** Whether a module has a side effect, or may have one for all that is declared. */
  mayHaveEffect(file: string): boolean;
}

const filesOf = (edges: readonly Edge[]): string[] => edges.map(({ file }) => file);

/** Where the cycle is entered decides which modules run before a side effect. */
function ordersEffects(graph: ModuleGraph, { members, effects }: Group): boolean {
  const root = graph.files.packageRootOf(members[0] ?? '');
  return [...effects].some((file) => graph.files.packageRootOf(file) === root);
}

/** The cycles of a package, whose modules load as they are written. */
export function cyclesAsWritten(graph: ModuleGraph, group: Group): Cycle[] {
  return cyclesAmong(group.members, (file) => graph.loadedBy(file)).map((members) => ({
    members: new Set(members),
    isFragile: ordersEffects(graph, group) || members.some(group.mayHaveEffect) || readsEarly(graph, members, filesOf),
    needsEarlierModule: members.some((file) => readsAheadOfBarrel(graph, file, members)),
  }));
}

/**
 * A file's imports by specifier, without those that load nothing. `import { type A } from './index'` counts, and so does
 * an unused import of a barrel, since TypeScript may be set up to leave them behind.
 */
export function loadingImportsOf(graph: ModuleGraph, file: string): Edge[][] {
  const isLeftBehind = ({ kind, file: barrel, exportNames }: Edge): boolean =>
    kind === 'import' && !exportNames && isBarrel(graph, barrel);
  return graph
    .edgesBySource(file)
    .filter((edges) => edges.some((edge) => graph.loads(file, edge) || isLeftBehind(edge)));
}

/** The modules that are in a fragile cycle even after `split`. Most cycles of an application run through a barrel, and go. */
export function fragileAfterSplit(graph: ModuleGraph, group: Group, split: SplitImport): Set<string> {
  if (movesEffects(graph, group))
    return new Set(cyclesAmong(group.members, (file) => filesOf(loadingImportsOf(graph, file).flat())).flat());
  const modulesOf = (edges: readonly Edge[]): string[] => split(edges) ?? filesOf(edges);
  // An import that is split also loads, in the barrel's stead, the side effects behind it.
  const kept = group.members.filter((file) => group.effects.has(file));
  const withKept = (edges: readonly Edge[]): string[] =>
    split(edges) ? [...modulesOf(edges), ...kept] : filesOf(edges);
  const cycles = (follow: typeof modulesOf): string[][] =>
    // Telling which imports load may take a parse, so it is done only where a cycle seems to be left.
    cyclesAmong(group.members, (file) => graph.edgesBySource(file).flatMap(follow)).flatMap((members) =>
      cyclesAmong(members, (file) => loadingImportsOf(graph, file).flatMap(follow)),
    );
  const fragile = cycles(withKept).filter(
    (members) =>
      members.some((file) => group.mayHaveEffect(file) && !group.effects.has(file)) ||
      readsEarly(graph, members, withKept),
  );
  return new Set([...fragile, ...(ordersEffects(graph, group) ? cycles(modulesOf) : [])].flat());
}

/**
 * Inside a cycle, the import of a barrel that is already loading does nothing. Once split, it loads its module and the
 * barrel's side effects there and then, ahead of the modules that are waiting for it. That changes nothing only if none
 * of those is an effect that others should follow, and no module reads what an effect changes.
 */
function movesEffects(graph: ModuleGraph, { members, effects }: Group): boolean {
  if (effects.size > 1 && members.some((file) => effects.has(file))) return true;
  const below = new Set(effects.size ? members : []);
  for (const file of below) for (const edge of graph.importsOf(file).inner) below.add(edge.file);
  return readersOfEffects(graph, [...below], effects).length > 0;
}

/** The cycles of the project's own files that still matter once their imports are split. */
export function cyclesAfterSplit(graph: ModuleGraph, group: Group, split: SplitImport): Cycle[] {
  const fragile = fragileAfterSplit(graph, group, split);
  const written = fragile.size
    ? cyclesAmong(group.members, (file) => filesOf(loadingImportsOf(graph, file).flat()))
    : [];
  return written
    .filter((members) => members.some((file) => fragile.has(file)))
    .map((members) => ({
      members: new Set(members),
      isFragile: true,
      needsEarlierModule: members.some((file) => fragile.has(file) && readsAheadOfBarrel(graph, file, members)),
    }));
}
