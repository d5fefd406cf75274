import type { StayReason } from '../../diagnostics/stay-reasons';
import type { Answers } from '../../files/answers';
import type { ImportEdge, ModuleGraph } from '../../project/module-graph';
import { HazardFinder, type Hazards, type SplitImport } from './hazards';
import { importsInLoadOrder } from './load-order';
import type { SideEffects } from './side-effects';

/** The imports that make side effects and cycles load as the skipped barrel would have loaded them. */
export interface KeptOrder {
  imports: readonly ImportEdge[];
  /** The modules with side effects that these imports load, directly or not. */
  effects: ReadonlySet<string>;
  /** Set if there are side effects: what makes the order matter below a module. */
  hazardsBelow?(file: string): Hazards;
  assumesSplitting?: boolean;
}

const NOTHING: KeptOrder = { imports: [], effects: new Set() };

/**
 * In both methods, `barrel` is the outermost of the skipped `barrels` in one package or in the project, and `files`
 * are the modules there that will be imported instead.
 */
export class OrderKeeper {
  private readonly inPackages: HazardFinder;
  private readonly inOwnFiles: HazardFinder;
  private readonly byOwnBarrel: Answers<string, KeptOrder>;

  constructor(
    private readonly graph: ModuleGraph,
    private readonly sideEffects: SideEffects,
    splitImport: SplitImport,
  ) {
    this.byOwnBarrel = graph.files.answers();
    this.inPackages = new HazardFinder(graph, sideEffects);
    this.inOwnFiles = new HazardFinder(graph, sideEffects, splitImport);
  }

  /** How many of the imports the barrel has made by the time that it is done with the way to the module. */
  countAhead({ imports, hazardsBelow }: KeptOrder, edges: readonly ImportEdge[]): number {
    if (!hazardsBelow) return imports.length;
    const earlier = edges.flatMap(({ importer, source }) => {
      const { inner, bareOuter } = this.graph.importsOf(importer);
      const position = inner.find((edge) => edge.source === source)?.index ?? Infinity;
      return [...inner, ...bareOuter].filter(({ index }) => index < position).map(({ file }) => file);
    });
    const loaded = new Set([...earlier, ...edges.slice(-1).map(({ file }) => file)]);
    const hazards = [...new Set([...loaded].map(hazardsBelow))];
    const isAhead = ({ file }: ImportEdge): boolean =>
      loaded.has(file) ||
      hazards.some(({ effects, cycles }) => effects.has(file) || [...cycles].some(({ members }) => members.has(file)));
    let count = imports.length;
    while (count > 0 && !isAhead(imports[count - 1] as ImportEdge)) count--;
    return count;
  }

  /** The project's other files are split too, so every fragile cycle below the barrel has to be entered as before. */
  inProject(barrel: string, barrels: readonly string[], files: readonly string[]): KeptOrder | StayReason {
    const finder = this.inOwnFiles;
    const hazards = finder.below(barrel);
    if (barrels.some((skipped) => finder.cycleOf(skipped))) return 'import-cycle';
    if ([...hazards.cycles].some(({ needsEarlierModule }) => needsEarlierModule)) return 'import-cycle';
    const searched = this.sideEffects.listsScripts(barrel) ? [barrel] : files;
    if (searched.some((file) => finder.below(file).unresolved)) return 'unresolved-import';
    return this.byOwnBarrel.get(barrel, () => ({
      imports: importsInLoadOrder(this.graph, finder, barrel, hazards),
      effects: hazards.effects,
      hazardsBelow: hazards.effects.size ? (file: string): Hazards => finder.below(file) : undefined,
      assumesSplitting: hazards.assumesSplitting,
    }));
  }

  /** Reads the whole package only if it lists scripts with side effects, or if the files load a fragile cycle. */
  inPackage(barrel: string, barrels: readonly string[], files: readonly string[]): KeptOrder | StayReason {
    const { graph, inPackages: finder } = this;
    if (this.sideEffects.listsScripts(barrel) && finder.below(barrel).unresolved) return 'unresolved-import';
    const listed = this.sideEffects.listsScripts(barrel) ? [...finder.below(barrel).effects] : [];
    const effects = new Set(
      listed.filter(
        (effect) =>
          graph.files.packageRootOf(effect) === graph.files.packageRootOf(barrel) && !barrels.includes(effect),
      ),
    );
    const below = new Set([...files, ...effects].flatMap((file) => [...finder.below(file).cycles]));
    // The barrel would load after all, and later than it did.
    if ([...below].some(({ members }) => barrels.some((skipped) => members.has(skipped)))) return 'import-cycle';
    if ([...below].some(({ needsEarlierModule }) => needsEarlierModule)) return 'import-cycle';
    const cycles = new Set([...below].filter(({ isFragile }) => isFragile));
    if (!effects.size && !cycles.size) return NOTHING;

    const imports = importsInLoadOrder(graph, finder, barrel, { effects, cycles });
    const [file, second] = files;
    if (effects.size) return { imports, effects, hazardsBelow: (module) => finder.below(module) };
    if (file === undefined || second !== undefined) return { imports, effects };
    // Most often the module enters its cycles just as the barrel does.
    const direct = finder.cycleOf(file)?.isFragile
      ? [{ file }]
      : importsInLoadOrder(graph, finder, file, { effects, cycles });
    const isSame = imports.length === direct.length && imports.every((edge, at) => edge.file === direct[at]?.file);
    return isSame ? NOTHING : { imports, effects };
  }
}
