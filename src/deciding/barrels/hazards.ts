import type { Answers } from '../../files/answers';
import { isInstalled } from '../../files/paths';
import { isComponentFile } from '../../modules/parse';
import { stronglyConnected } from '../../project/cycles';
import type { Edge, ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { isStyleSheet } from '../../resolve/extensions';
import { cyclesAfterSplit, cyclesAsWritten, type Cycle, type Group, type SplitImport } from './cycles';
import type { SideEffects } from './side-effects';

/** What makes the order of loading matter, among all that a module loads. */
export interface Hazards {
  /** Scripts with side effects, and style sheets. */
  effects: ReadonlySet<string>;
  cycles: ReadonlySet<Cycle>;
  /** There are cycles that are harmless only once the catch-all has split their imports. */
  assumesSplitting?: boolean;
  /** An import that we cannot follow, and that may therefore hide a cycle. */
  unresolved?: { importer: string; source: string };
}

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
  private readonly packages: Answers<string, boolean>;

  constructor(
    private readonly graph: ModuleGraph,
    private readonly sideEffects: SideEffects,
    /** Set where the modules are themselves compiled with the catch-all. */
    readonly splitImport?: (group: Group, hazards: Hazards) => SplitImport,
  ) {
    this.known = graph.files.answers();
    this.packages = graph.files.answers();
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
    return declared === 'listed' || declared === 'all' || this.isSheet(file);
  }

  /** A component with a `<style>` is one too, since its rules cannot be imported apart from it. */
  isSheet(file: string): boolean {
    return (
      isStyleSheet(file) ||
      (isComponentFile(file) && Boolean(ifReadable(() => this.graph.records.hasGlobalStyle(file))))
    );
  }

  /** The imports that have an effect and are not followed further: sheets, and other packages such as a polyfill. */
  effectImportsOf(file: string): Edge[] {
    const { graph, sideEffects } = this;
    const isInferred = sideEffects.isInferred(file);
    const mayMatter = (edge: Edge): boolean => (isInferred ? graph.loads(file, edge) : Boolean(edge.isBare));
    // A package's declaration speaks for its bare imports too.
    const outer = isInferred || !isInstalled(file) ? graph.outerImportsOf(file) : [];
    const sheets = graph.importsOf(file).sheets.filter((edge) => edge.kind !== 'require' || graph.loads(file, edge));
    return [...sheets, ...outer.filter((edge) => mayMatter(edge) && this.loadsEffect(edge.file))];
  }

  /** Under "infer", a package is searched up to the first effect in it or in its dependencies. */
  private loadsEffect(entry: string): boolean {
    const { graph, sideEffects } = this;
    return this.packages.get(entry, () => {
      const files = new Set([entry]);
      for (const file of files) {
        if (sideEffects.of(file) !== 'none') return true;
        if (!sideEffects.isInferred(file)) continue;
        const { inner, sheets } = graph.importsOf(file);
        if (sheets.length) return true;
        for (const edge of [...inner, ...graph.outerImportsOf(file)]) if (graph.loads(file, edge)) files.add(edge.file);
      }
      return false;
    });
  }

  /** The modules that all reach `member` and each other, with what lies below them. */
  groupOf(member: string): Group {
    const [members = []] = [
      ...stronglyConnected([member], (file) => this.graph.importsOf(file).inner.map((edge) => edge.file)),
    ].slice(-1);
    return this.group(members, this.below(member));
  }

  private group(members: readonly string[], { effects }: Hazards): Group {
    return { members, effects, mayHaveEffect: (file) => effects.has(file) || this.sideEffects.of(file) !== 'none' };
  }

  private hazardsOf(members: readonly string[]): Hazards {
    const { graph, splitImport } = this;
    const parts: Hazards[] = [];
    for (const file of members) {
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
    if (members.length === 1) return hazards;
    const group = this.group(members, hazards);
    const split = splitImport?.(group, hazards);
    const cycles = split ? cyclesAfterSplit(graph, group, split) : cyclesAsWritten(graph, group);
    return merge([hazards, { ...NONE, cycles: new Set(cycles), assumesSplitting: splitImport !== undefined }]);
  }
}
