import type { Answers } from '../../files/answers';
import { cyclesAmong, stronglyConnected } from '../../project/cycles';
import type { Edge, ModuleGraph } from '../../project/module-graph';
import { readsAheadOfBarrel, readsEarly } from './early-reads';
import type { SideEffects } from './side-effects';

export interface Cycle {
  members: ReadonlySet<string>;
  /** It works, or gives the same order of side effects, only if it is entered at the right module. */
  isFragile: boolean;
  /** It works only if some module outside it has loaded before, which no entry to it ensures. */
  needsEarlierModule?: boolean;
}

/** What makes the order of loading matter, among all that a module loads. */
export interface Hazards {
  /** Scripts with side effects. */
  effects: ReadonlySet<string>;
  cycles: ReadonlySet<Cycle>;
  /** There are cycles that are harmless only once the catch-all has split their imports. */
  assumesSplitting?: boolean;
  /** An import that we cannot follow, and that may therefore hide a cycle. */
  unresolved?: { importer: string; source: string };
}

/** The modules that an import will load once the catch-all has split it, or undefined if it stays as written. */
export type SplitImport = (edges: readonly Edge[]) => string[] | undefined;

const NONE: Hazards = { effects: new Set(), cycles: new Set() };

/** Shares a part's set where the others add nothing to it, so that memory does not grow with the square of the project. */
function union<Item>(sets: readonly ReadonlySet<Item>[]): ReadonlySet<Item> {
  const largest = sets.reduce((a, b) => (b.size > a.size ? b : a));
  const others = [...new Set(sets)].flatMap((set) =>
    set === largest ? [] : [...set].filter((item) => !largest.has(item)),
  );
  return others.length ? new Set([...largest, ...others]) : largest;
}

function merge(parts: readonly Hazards[]): Hazards {
  const [first = NONE, ...rest] = new Set(parts.filter((part) => part !== NONE));
  if (!rest.length) return first;
  return {
    effects: union([first, ...rest].map(({ effects }) => effects)),
    cycles: union([first, ...rest].map(({ cycles }) => cycles)),
    assumesSplitting: parts.some(({ assumesSplitting }) => assumesSplitting),
    unresolved: parts.find(({ unresolved }) => unresolved)?.unresolved,
  };
}

/** Finds the side effects and the cycles below modules. Each module is looked at once. */
export class HazardFinder {
  /** The modules of a strongly connected group share one answer. */
  private readonly known: Answers<string, Hazards>;

  constructor(
    private readonly graph: ModuleGraph,
    private readonly sideEffects: SideEffects,
    /** Set where the modules are themselves compiled with the catch-all. */
    private readonly splitImport?: SplitImport,
  ) {
    this.known = graph.files.answers();
  }

  below(start: string): Hazards {
    const known = this.known.find(start);
    if (known) return known.value;
    const unknownImportsOf = (file: string): string[] =>
      this.graph.importsOf(file).inner.flatMap((edge) => (this.known.find(edge.file) ? [] : [edge.file]));
    let last = NONE;
    for (const group of stronglyConnected([start], unknownImportsOf))
      last = this.known.set(group, () => this.hazardsOf(group)).value;
    return last;
  }

  cycleOf(file: string): Cycle | undefined {
    for (const cycle of this.below(file).cycles) if (cycle.members.has(file)) return cycle;
    return undefined;
  }

  hasEffect(file: string): boolean {
    const declared = this.sideEffects.of(file);
    return declared === 'listed' || declared === 'all';
  }

  /** `import 'polyfill'` in a module of the project. */
  effectImportsOf(file: string): Edge[] {
    return this.graph.importsOf(file).bareOuter.filter((edge) => this.sideEffects.of(edge.file) !== 'none');
  }

  private hazardsOf(group: readonly string[]): Hazards {
    const { graph } = this;
    const parts: Hazards[] = [];
    for (const file of group) {
      const { inner, unresolved } = graph.importsOf(file);
      for (const edge of inner) parts.push(this.known.find(edge.file)?.value ?? NONE);
      const effects = [...(this.hasEffect(file) ? [file] : []), ...this.effectImportsOf(file).map((edge) => edge.file)];
      const source = unresolved.find((scanned) => graph.loads(file, scanned))?.source;
      if (effects.length || source !== undefined)
        parts.push({
          ...NONE,
          effects: new Set(effects),
          unresolved: source === undefined ? source : { importer: file, source },
        });
    }
    const hazards = merge(parts);
    const cycles = group.length > 1 ? this.cyclesIn(group, hazards) : [];

    const assumesSplitting = group.length > 1 && this.splitImport !== undefined;
    return group.length > 1 ? merge([hazards, { ...NONE, cycles: new Set(cycles), assumesSplitting }]) : hazards;
  }

  private cyclesIn(group: readonly string[], { effects }: Hazards): Cycle[] {
    const { graph } = this;
    const root = graph.files.packageRootOf(group[0] ?? '');
    // Where the cycle is entered decides which of two side effects comes first.
    const ordersEffects = [...effects].filter((file) => graph.files.packageRootOf(file) === root).length > 1;
    const realCycles = (): string[][] => cyclesAmong(group, (file) => graph.loadedBy(file));
    const hasEffects = (members: readonly string[]): boolean =>
      ordersEffects || members.some((file) => this.sideEffects.of(file) !== 'none');

    if (!this.splitImport) {
      return realCycles().map((members) => ({
        members: new Set(members),
        isFragile: hasEffects(members) || readsEarly(graph, members, (edges) => edges.map(({ file }) => file)),
        needsEarlierModule: members.some((file) => readsAheadOfBarrel(graph, file, members)),
      }));
    }
    // Most cycles of an application run through a barrel, and are gone once its imports are split.
    const remaining = cyclesAmong(group, (file) => this.importsAfterSplit(file, false))
      .flatMap((members) => cyclesAmong(members, (file) => this.importsAfterSplit(file, true)))
      .filter((members) => readsEarly(graph, members, (edges) => this.filesAfterSplit(edges)));
    if (!remaining.length && !hasEffects(group)) return [];
    const fragile = new Set(remaining.flat());
    return realCycles()
      .filter((members) => hasEffects(members) || members.some((file) => fragile.has(file)))
      .map((members) => ({
        members: new Set(members),
        isFragile: true,
        needsEarlierModule: members.some((file) => fragile.has(file) && readsAheadOfBarrel(graph, file, members)),
      }));
  }

  private filesAfterSplit(edges: readonly Edge[]): string[] {
    const [first] = edges;
    return first ? (this.splitImport?.(edges) ?? [first.file]) : [];
  }

  private importsAfterSplit(file: string, mustLoad: boolean): string[] {
    return this.graph
      .edgesBySource(file)
      .filter((edges) => !mustLoad || edges.some((edge) => this.graph.loads(file, edge)))
      .flatMap((edges) => this.filesAfterSplit(edges));
  }
}
