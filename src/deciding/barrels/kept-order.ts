import type { StayReason } from '../../diagnostics/stay-reasons';
import type { Answers } from '../../files/answers';
import { installedRootOf } from '../../files/paths';
import type { ModuleGraph } from '../../project/module-graph';
import { readersOfEffects } from './effect-readers';
import { HazardFinder } from './hazards';
import { cycleEntries, loadOrderOf, type PositionedEdge } from './load-order';
import type { SideEffects } from './side-effects';

/** What has to load although a barrel is skipped, so that side effects and cycles run as they did. */
export interface KeptOrder {
  imports: readonly PositionedEdge[];
  /** The import that first loads each module behind the barrel. Unset if the order of loading does not matter. */
  order?: ReadonlyMap<string, PositionedEdge>;
  assumesSplitting?: boolean;
}

/**
 * In both methods, `barrel` is the outermost of the skipped `barrels` in one package or in the project, and `files`
 * are the modules there that will be imported instead.
 */
export class OrderKeeper {
  readonly inPackages: HazardFinder;
  readonly inOwnFiles: HazardFinder;
  private readonly orders: Answers<string, KeptOrder>;

  constructor(
    private readonly graph: ModuleGraph,
    private readonly sideEffects: SideEffects,
    splitImport: HazardFinder['splitImport'],
  ) {
    this.orders = graph.files.answers();
    this.inPackages = new HazardFinder(graph, sideEffects);
    this.inOwnFiles = new HazardFinder(graph, sideEffects, splitImport);
  }

  /** The project's other files are split too, so every fragile cycle below the barrel has to be entered as before. */
  inProject(barrel: string, barrels: readonly string[], files: readonly string[]): KeptOrder | StayReason {
    const finder = this.inOwnFiles;
    const { effects, cycles, assumesSplitting } = finder.below(barrel);
    if (barrels.some((skipped) => finder.cycleOf(skipped))) return 'import-cycle';
    if ([...cycles].some(({ needsEarlierModule }) => needsEarlierModule)) return 'import-cycle';
    const searched = this.sideEffects.listsScripts(barrel) ? [barrel] : files;
    if (searched.some((file) => finder.below(file).unresolved)) return 'unresolved-import';
    if (!effects.size && !cycles.size) return { imports: [], assumesSplitting };
    const { imports, order = new Map() } = this.effectsInOrder(finder, barrel);
    return { imports: [...imports, ...cycleEntries(order, cycles)], order, assumesSplitting };
  }

  /** Reads the whole package only if it lists files with side effects, or if the files load a sheet or a fragile cycle. */
  inPackage(barrel: string, barrels: readonly string[], files: readonly string[]): KeptOrder | StayReason {
    const { inPackages: finder } = this;
    if (this.sideEffects.listsScripts(barrel) && finder.below(barrel).unresolved) return 'unresolved-import';
    const isSearched = this.sideEffects.listsFiles(barrel) || files.some((file) => finder.below(file).effects.size);
    const effects = isSearched ? [...finder.below(barrel).effects].filter((effect) => !barrels.includes(effect)) : [];
    const inner = effects.filter((effect) => installedRootOf(effect) === installedRootOf(barrel));
    const below = new Set([...files, ...inner].flatMap((file) => [...finder.below(file).cycles]));
    // The barrel would load after all, and later than it did.
    if ([...below].some(({ members }) => barrels.some((skipped) => members.has(skipped)))) return 'import-cycle';
    if ([...below].some(({ needsEarlierModule }) => needsEarlierModule)) return 'import-cycle';
    const cycles = [...below].filter(({ isFragile }) => isFragile);
    if (!effects.length && !cycles.length) return { imports: [] };

    const { imports, order = new Map() } = this.effectsInOrder(finder, barrel);
    const entries = cycleEntries(order, cycles);
    if (effects.length)
      return { imports: [...imports.filter(({ file }) => !barrels.includes(file)), ...entries], order };
    // Most often the module enters its cycles just as the barrel does.
    const [file = '', second] = files;
    const direct = finder.cycleOf(file)?.isFragile
      ? [{ file }]
      : cycleEntries(loadOrderOf(this.graph, finder, file), cycles);
    const isSame =
      second === undefined &&
      entries.length === direct.length &&
      entries.every((edge, at) => edge.file === direct[at]?.file);
    return isSame ? { imports: [] } : { imports: entries, order };
  }

  private effectsInOrder(finder: HazardFinder, barrel: string): KeptOrder {
    return this.orders.get(`${finder === this.inOwnFiles}\0${barrel}`, () => {
      const order = loadOrderOf(this.graph, finder, barrel);
      const { effects } = finder.below(barrel);
      const positionOf = (file: string): string => order.get(file)?.position ?? '';
      // If only a later file imported a reader, it would see the new value. A module above the effect runs after it.
      const isAhead = (file: string, effect: string): boolean =>
        positionOf(file) < positionOf(effect) && !positionOf(effect).startsWith(positionOf(file));
      const inner = [...order.keys()].filter((file) => installedRootOf(file) === installedRootOf(barrel));
      const kept = [...effects, ...readersOfEffects(this.graph, inner, effects, isAhead)];
      return { imports: kept.flatMap((file) => order.get(file) ?? []), order };
    });
  }
}
