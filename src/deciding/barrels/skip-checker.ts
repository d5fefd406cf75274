import type { StayReason } from '../../diagnostics/stay-reasons';
import { Answers } from '../../files/answers';
import { installedRootOf, isInstalled } from '../../files/paths';
import type { Edge, ImportEdge, ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { isScript, isTypeScript } from '../../resolve/extensions';
import { effectsOfBarrel, type BarrelEffects } from './barrel-effects';
import { isBarrel } from './entry';
import { OrderKeeper, type KeptOrder } from './kept-order';
import type { SideEffects } from './side-effects';
import { traceExport, type Provider } from './trace';

/** What a rule says about the modules behind its imports. */
export interface SkipPolicy {
  sideEffects: SideEffects;
  isExcepted(file: string): boolean;
  ignoresDirectives?: boolean;
  /** Set for the catch-all: whether it splits this import in another of the project's files. */
  splits?(importer: string, source: string): boolean;
}

/** Importing `provider` instead of `barrels`. */
export interface Skip {
  provider: Provider;
  /** Each skipped barrel's import of the next module, outermost first. */
  edges: ImportEdge[];
  /** What has to load before and after the provider. */
  leading: ImportEdge[];
  trailing: ImportEdge[];
  assumesSplitting?: boolean;
}

/** The skips that the barrels themselves allow, outermost first, and why the next barrel does not. */
export interface PossibleSkips {
  skips: Skip[];
  reason: StayReason;
}

/** Tells whether barrels may be skipped.   */
export class SkipChecker {
  private readonly orders: OrderKeeper;
  private readonly effects: Answers<string, BarrelEffects | StayReason>;
  private readonly possible: Answers<readonly Provider[], PossibleSkips>;
  private readonly checked: Answers<Skip, Skip | StayReason>;

  constructor(
    private readonly graph: ModuleGraph,
    readonly policy: SkipPolicy,
  ) {
    this.effects = graph.files.answers();
    this.possible = new Answers(graph.files.tracker, new WeakMap());
    this.checked = new Answers(graph.files.tracker, new WeakMap());
    this.orders = new OrderKeeper(this.graph, policy.sideEffects, (edges) => this.filesOnceSplit(edges));
  }

  /** Looks only at the barrels on the way. Throws an UnreadableModule. */
  possibleSkips(providers: readonly Provider[]): PossibleSkips {
    return this.possible.get(providers, () => this.findSkips(providers));
  }

  /** Looks at all that loads, and adds the imports that keep side effects and cycles in their order. */
  check(skip: Skip): Skip | StayReason {
    return this.checked.get(skip, () => this.withLoadOrder(skip));
  }

  private findSkips(providers: readonly Provider[]): PossibleSkips {
    const skips: Skip[] = [];
    for (const [depth, { file: barrel, source }] of providers.entries()) {
      const provider = providers[depth + 1];
      if (!provider || source === undefined) break;
      if (this.policy.isExcepted(barrel)) return { skips, reason: 'excepted' };
      const effects = this.effects.get(barrel, () => effectsOfBarrel(this.graph, this.policy.sideEffects, barrel));
      if (typeof effects === 'string') return { skips, reason: effects };
      if (providers.slice(depth + 1).some(({ file }) => effects.mayChange.has(file)))
        return { skips, reason: 'side-effects' };

      const { edges = [], leading = [], trailing = [] } = skips[depth - 1] ?? {};
      const kept = effects.kept.filter((edge) => edge.source !== source);
      const position = kept.length ? this.graph.sourcesOf(barrel).indexOf(source) : 0;
      skips.push({
        provider,
        edges: [...edges, { importer: barrel, source, file: provider.file }],
        leading: [...leading, ...kept.filter(({ index }) => index < position)],
        trailing: [...kept.filter(({ index }) => index > position), ...trailing],
      });
    }
    return { skips, reason: 'defined-in-entry' };
  }

  private withLoadOrder(skip: Skip): Skip | StayReason {
    const { file } = skip.provider;
    const barrels = skip.edges.map(({ importer }) => importer);
    const directiveOf = (module: string): string | undefined =>
      isScript(module) ? this.graph.records.exportsOf(module).directive : undefined;
    const losesDirective = (barrel: string): boolean =>
      (directiveOf(barrel) ?? directiveOf(file)) !== directiveOf(file);
    if (!this.policy.ignoresDirectives && barrels.some(losesDirective)) return 'directive-boundary';

    // The graph does not lead from one package into the next, so each is searched from its own outermost barrel.
    const packageOf = (module: string): string => installedRootOf(module) ?? '';
    const imported = [...skip.leading, skip.provider, ...skip.trailing].map((module) => module.file);
    const orders: (KeptOrder & { ahead: number })[] = [];
    for (const [depth, barrel] of barrels.entries()) {
      if (depth > 0 && packageOf(barrel) === packageOf(barrels[depth - 1] ?? '')) continue;
      const files = imported.filter((module) => packageOf(module) === packageOf(barrel));
      const order =
        this.policy.splits && !isInstalled(barrel)
          ? this.orders.inProject(barrel, barrels, files)
          : this.orders.inPackage(barrel, barrels, files);
      if (typeof order === 'string') return order;
      const edges = skip.edges.filter(({ importer }) => packageOf(importer) === packageOf(barrel));
      orders.push({ ...order, ahead: this.orders.countAhead(order, edges) });
    }
    const ordered = orders.flatMap(({ imports }) => imports);
    if (ordered.some((edge) => barrels.includes(edge.file))) return 'import-cycle';
    const isOrdered = (module: string): boolean =>
      orders.some(({ effects }) => effects.has(module)) || ordered.some((edge) => edge.file === module);
    const others = (edges: ImportEdge[]): ImportEdge[] => edges.filter((edge) => !isOrdered(edge.file));
    const ahead = orders.flatMap((order) => order.imports.slice(0, order.ahead));
    const leading = [...others(skip.leading), ...ahead];
    if (leading[leading.length - 1]?.file === file) leading.pop();
    const behind = [...orders].reverse().flatMap((order) => order.imports.slice(order.ahead));
    return {
      ...skip,
      leading,
      trailing: [...behind, ...others(skip.trailing)],
      assumesSplitting: orders.some(({ assumesSplitting }) => assumesSplitting),
    };
  }

  /** Predicts what the catch-all does to another file's imports of one specifier. */
  private filesOnceSplit(edges: readonly Edge[]): string[] | undefined {
    const files: string[] = [];
    for (const { importer, source, file: barrel, exportNames } of edges) {
      if (!exportNames || !this.policy.splits?.(importer, source) || !isScript(barrel)) return undefined;
      if (!isBarrel(this.graph, barrel)) return undefined;
      for (const exportName of exportNames) {
        const providers = ifReadable(() => traceExport(this.graph, barrel, exportName, true));
        // A type.
        if (providers === 'missing' && isTypeScript(importer)) continue;
        const skips = typeof providers === 'object' ? ifReadable(() => this.possibleSkips(providers).skips) : undefined;
        const skip = skips?.filter(({ provider }) => !isInstalled(provider.file)).pop();
        if (!skip || skip.provider.file === importer) return undefined;
        files.push(...[skip.provider, ...skip.leading, ...skip.trailing].map(({ file }) => file));
      }
    }
    return files;
  }
}
