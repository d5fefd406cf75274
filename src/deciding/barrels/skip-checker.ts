import type { StayReason } from '../../diagnostics/stay-reasons';
import { Answers } from '../../files/answers';
import { installedRootOf } from '../../files/paths';
import type { Edge, ImportEdge, ModuleGraph } from '../../project/module-graph';
import { isStyleSheet } from '../../resolve/extensions';
import { mayBeBundled, type Destination } from '../host';
import { effectsOfBarrel, type BarrelEffects, type IndexedEdge } from './barrel-effects';
import type { Group, SplitImport } from './cycles';
import { directiveOf, SideKeeper } from './directives';
import type { Hazards } from './hazards';
import { OrderKeeper, type KeptOrder } from './kept-order';
import { aroundModule, importersOf, positionBelow, type PositionedEdge } from './load-order';
import type { SideEffects } from './side-effects';
import type { Provider } from './trace';

/** What a rule and a host say about the modules behind an import. */
export interface SkipPolicy {
  sideEffects: SideEffects;
  isExcepted(file: string): boolean;
  destination: Destination;
  keepsUnusedSheets?: boolean;
  /** Set for the catch-all, which splits the project's other files too. */
  splitImport?: SplitImport;
}

/** Importing `provider` instead of the barrels on the way to it. */
export interface Skip {
  provider: Provider;
  /** Each skipped barrel's import of the next module, outermost first. */
  edges: IndexedEdge[];
  /** The skipped barrels' own imports that have to stay. */
  kept: IndexedEdge[];
}

/** A skip that is safe with these imports before and after the provider. */
export interface CheckedSkip extends Skip {
  leading: ImportEdge[];
  trailing: ImportEdge[];
  /** Of the provider, in the order in which the outermost barrel loads its modules. */
  position: string;
  assumesSplitting?: boolean;
}

/** The skips that the barrels themselves allow, outermost first, and why the next barrel does not. */
export interface PossibleSkips {
  skips: Skip[];
  reason: StayReason;
}

/** Tells whether barrels may be skipped. */
export class SkipChecker {
  readonly orders: OrderKeeper;
  private readonly sides: SideKeeper;
  private readonly effects: Answers<string, BarrelEffects | StayReason>;
  private readonly possible: Answers<readonly Provider[], PossibleSkips>;
  private readonly checked: Answers<Skip, CheckedSkip | StayReason>;

  constructor(
    private readonly graph: ModuleGraph,
    readonly policy: SkipPolicy,
  ) {
    this.sides = new SideKeeper(graph);
    this.effects = graph.files.answers();
    this.possible = new Answers(graph.files.tracker, new WeakMap());
    this.checked = new Answers(graph.files.tracker, new WeakMap());
    this.orders = new OrderKeeper(graph, policy.sideEffects, (group, hazards) => this.splitImportIn(group, hazards));
  }

  /** Looks only at the barrels on the way. Throws an UnreadableModule. */
  possibleSkips(providers: readonly Provider[]): PossibleSkips {
    return this.possible.get(providers, () => this.findSkips(providers));
  }

  /** Looks at all that loads, and adds the imports that keep side effects and cycles in their order. */
  check(skip: Skip): CheckedSkip | StayReason {
    return this.checked.get(skip, () => this.withLoadOrder(skip, true));
  }

  /** The same for an import inside a cycle that is being checked, whose own outcome is that of the cycle. */
  checkInsideCycle(skip: Skip): CheckedSkip | StayReason {
    return this.withLoadOrder(skip, false);
  }

  private findSkips(providers: readonly Provider[]): PossibleSkips {
    const { graph, policy } = this;
    const skips: Skip[] = [];
    for (const [depth, { file: barrel, source }] of providers.entries()) {
      const provider = providers[depth + 1];
      if (!provider || source === undefined) break;
      if (policy.isExcepted(barrel)) return { skips, reason: 'excepted' };
      const effects = this.effects.get(barrel, () => effectsOfBarrel(graph, policy.sideEffects, barrel));
      if (typeof effects === 'string') return { skips, reason: effects };
      if (providers.slice(depth + 1).some(({ file }) => effects.mayChange.has(file)))
        return { skips, reason: 'side-effects' };
      const { edges = [], kept = [] } = skips[depth - 1] ?? {};
      skips.push({
        provider,
        edges: [...edges, { importer: barrel, source, file: provider.file, index: effects.indexes.get(source) ?? 0 }],
        kept: [...kept, ...effects.kept.filter((edge) => edge.source !== source)],
      });
    }
    return { skips, reason: 'defined-in-entry' };
  }

  private withLoadOrder(skip: Skip, searchesProject: boolean): CheckedSkip | StayReason {
    const { graph, policy, orders } = this;
    const barrels = skip.edges.map(({ importer }) => importer);
    const directive = directiveOf(graph, skip.provider.file);
    const hasDirectives = policy.destination !== 'test';
    if (hasDirectives && barrels.some((barrel) => (directiveOf(graph, barrel) ?? directive) !== directive))
      return 'directive-boundary';

    const imported = [skip.provider, ...skip.kept].map(({ file }) => file);
    const kept: PositionedEdge[] = [];
    let [position, start, assumesSplitting] = ['', '', false];
    let found: KeptOrder = { imports: [] };
    for (const [depth, edge] of skip.edges.entries()) {
      const { importer: barrel } = edge;
      const root = installedRootOf(barrel);
      // The graph does not lead from one package into the next, so each is searched from its own outermost barrel.
      if (depth === 0 || root !== installedRootOf(barrels[depth - 1] ?? '')) {
        const files = imported.filter((file) => installedRootOf(file) === root);
        const isOwn = policy.splitImport && root === undefined;
        const order =
          isOwn && !searchesProject
            ? { imports: [] }
            : orders[isOwn ? 'inProject' : 'inPackage'](barrel, barrels, files);
        if (typeof order === 'string') return order;
        [found, start] = [order, position];
        assumesSplitting ||= Boolean(order.assumesSplitting);
        const imports = hasDirectives ? this.sides.importsOf(barrel, order) : order.imports;
        if (typeof imports === 'string') return imports;
        for (const one of imports) kept.push({ ...one, position: start + one.position });
      }
      for (const one of skip.kept)
        if (one.importer === barrel) kept.push({ ...one, position: positionBelow(position, one.index) });
      // A sibling that comes earlier may load the next module before the barrel gets to it.
      const first = found.order?.get(edge.file);
      position = first ? start + first.position : positionBelow(position, edge.index);
    }

    const { leading, trailing } = aroundModule(kept, {
      ...(skip.edges[skip.edges.length - 1] as ImportEdge),
      position,
    });
    const added = [...leading, ...trailing];
    const isUnderDirective = hasDirectives && barrels.some((barrel) => directiveOf(graph, barrel));
    if (isUnderDirective && added.some(({ file }) => !isStyleSheet(file))) return 'directive-boundary';
    if (added.some(({ file }) => barrels.includes(file))) return 'import-cycle';
    // A bundler drops an unused module together with its sheet. Importing that sheet would add its rules to the page.
    const isOthersSheet = ({ file, importer }: ImportEdge): boolean =>
      orders.inPackages.isSheet(file) && !(isStyleSheet(file) && barrels.includes(importer));
    const isKept = (sheet: ImportEdge): boolean =>
      Boolean(policy.keepsUnusedSheets) &&
      [...barrels, ...importersOf(sheet, found.order)].every((file) => policy.sideEffects.isOwnUndeclared(file));
    if (mayBeBundled(policy.destination) && added.some((edge) => isOthersSheet(edge) && !isKept(edge)))
      return 'style-order';
    return { ...skip, leading, trailing, position, assumesSplitting };
  }

  /** The other files of a cycle are taken to be split only if nothing that is left out of their check could stop that. */
  private splitImportIn({ members, effects }: Group, { unresolved }: Hazards): SplitImport {
    const { splitImport, destination } = this.policy;
    const rootCount = new Set(members.map((file) => this.graph.files.packageRootOf(file))).size;
    const hasSheets = mayBeBundled(destination) && [...effects].some((file) => this.orders.inPackages.isSheet(file));
    if (!splitImport || unresolved || hasSheets || (effects.size && rootCount > 1)) return () => undefined;
    const answers = new Map<Edge | undefined, string[] | undefined>();
    return (edges) => {
      if (!answers.has(edges[0])) answers.set(edges[0], splitImport(edges));
      return answers.get(edges[0]);
    };
  }
}
