import type { EntryReason } from '../../diagnostics/entry-reasons';
import { ifReadable, isScript, outline, summaryOf } from '../exports/source-module';
import { isInstalled } from '../files/disk';
import { packageRootOf } from '../files/manifest';
import { isTypeScript } from '../resolve/extensions';
import type { ImportEdge } from '../resolve/relative-specifier';
import type { Resolver } from '../resolve/resolver';
import { effectsOfBarrel, type BarrelEffects } from './barrel-effects';
import { HazardFinder } from './hazards';
import { importsInLoadOrder } from './load-order';
import { ModuleGraph, type Edge } from './module-graph';
import type { SideEffects } from './side-effects';
import { traceExport, type Provider } from './trace';

/** What a rule says about the modules behind its imports. */
export interface SkipPolicy {
  sideEffects: SideEffects;
  isExcepted(file: string): boolean;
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
  reason: EntryReason;
}

const directiveOf = (file: string): string | undefined => (isScript(file) ? outline(file).directive : undefined);

/** Tells whether barrels may be skipped. It must be thrown away when a file has changed. */
export class SkipChecker {
  readonly graph: ModuleGraph;
  private readonly inPackages: HazardFinder;
  private readonly inProject: HazardFinder;
  private readonly effects = new Map<string, BarrelEffects | EntryReason>();
  private readonly possible = new WeakMap<readonly Provider[], PossibleSkips>();
  private readonly checked = new WeakMap<Skip, Skip | EntryReason>();
  private readonly projectImports = new Map<string, ImportEdge[]>();

  constructor(
    private readonly resolver: Resolver,
    readonly policy: SkipPolicy,
  ) {
    this.graph = new ModuleGraph(resolver);
    this.inPackages = new HazardFinder(this.graph, policy.sideEffects);
    this.inProject = new HazardFinder(this.graph, policy.sideEffects, (_importer, edges) => this.filesOnceSplit(edges));
  }

  /** Looks only at the barrels on the way. Throws an UnreadableModule. */
  possibleSkips(providers: readonly Provider[]): PossibleSkips {
    const known = this.possible.get(providers) ?? this.findSkips(providers);
    this.possible.set(providers, known);
    return known;
  }

  /** Looks at all that loads, and adds the imports that keep side effects and cycles in their order. */
  check(skip: Skip): Skip | EntryReason {
    const known = this.checked.get(skip) ?? this.withLoadOrder(skip);
    this.checked.set(skip, known);
    return known;
  }

  private findSkips(providers: readonly Provider[]): PossibleSkips {
    const skips: Skip[] = [];
    for (const [depth, { file: barrel, source }] of providers.entries()) {
      const provider = providers[depth + 1];
      if (!provider || source === undefined) break;
      if (this.policy.isExcepted(barrel)) return { skips, reason: 'excepted' };
      const effects = this.effects.get(barrel) ?? effectsOfBarrel(this.resolver, this.policy.sideEffects, barrel);
      this.effects.set(barrel, effects);
      if (typeof effects === 'string') return { skips, reason: effects };
      if (providers.slice(depth + 1).some(({ file }) => effects.mayChange.has(file)))
        return { skips, reason: 'side-effects' };

      const { edges = [], leading = [], trailing = [] } = skips[depth - 1] ?? {};
      const kept = effects.kept.filter((edge) => edge.source !== source);
      const position = kept.length ? summaryOf(barrel).sources.indexOf(source) : 0;
      skips.push({
        provider,
        edges: [...edges, { importer: barrel, source, file: provider.file }],
        leading: [...leading, ...kept.filter(({ index }) => index < position)],
        trailing: [...kept.filter(({ index }) => index > position), ...trailing],
      });
    }
    return { skips, reason: 'defined-in-entry' };
  }

  private withLoadOrder(skip: Skip): Skip | EntryReason {
    const { file } = skip.provider;
    const barrels = skip.edges.map(({ importer }) => importer);
    if (barrels.some((barrel) => (directiveOf(barrel) ?? directiveOf(file)) !== directiveOf(file)))
      return 'directive-boundary';

    // The graph does not lead from one package into the next, so each is searched from its own outermost barrel.
    const packageOf = (module: string): string => (isInstalled(module) ? packageRootOf(module) : '');
    const ordered: ImportEdge[] = [];
    let assumesSplitting = false;
    for (const [depth, barrel] of barrels.entries()) {
      if (depth > 0 && packageOf(barrel) === packageOf(barrels[depth - 1] ?? '')) continue;
      const own = packageOf(barrel) === packageOf(file) ? file : undefined;
      const isInProject = this.policy.splits && !isInstalled(barrel);
      const imports = isInProject
        ? this.orderInProject(barrel, barrels, own)
        : this.orderInPackage(barrel, barrels, own);
      if (typeof imports === 'string') return imports;
      ordered.push(...imports);
      assumesSplitting ||= Boolean(isInProject && this.inProject.below(barrel).assumesSplitting);
    }
    const files = new Set(ordered.map((edge) => edge.file));
    if (barrels.some((barrel) => files.has(barrel))) return 'import-cycle';
    const others = (edges: ImportEdge[]): ImportEdge[] => edges.filter((edge) => !files.has(edge.file));
    if (ordered[ordered.length - 1]?.file === file) ordered.pop();
    return {
      ...skip,
      leading: [...others(skip.leading), ...ordered],
      trailing: others(skip.trailing),
      assumesSplitting,
    };
  }

  /** The project's other files are split too, so every fragile cycle below the barrel has to be entered as before. */
  private orderInProject(barrel: string, barrels: string[], file: string | undefined): ImportEdge[] | EntryReason {
    const finder = this.inProject;
    const hazards = finder.below(barrel);
    if (barrels.some((skipped) => finder.cycleOf(skipped))) return 'import-cycle';
    const searched = this.policy.sideEffects.listsScripts(barrel) ? barrel : file;
    if (searched !== undefined && finder.below(searched).unresolved) return 'unresolved-import';
    const imports = this.projectImports.get(barrel) ?? importsInLoadOrder(this.graph, finder, barrel, hazards);
    this.projectImports.set(barrel, imports);
    return imports;
  }

  /** Reads the whole package only if it lists scripts with side effects, or if `file` loads a fragile cycle. */
  private orderInPackage(barrel: string, barrels: string[], file: string | undefined): ImportEdge[] | EntryReason {
    const { graph, inPackages: finder } = this;
    const below = file === undefined ? [] : [...finder.below(file).cycles];
    if (below.some(({ members }) => barrels.some((skipped) => members.has(skipped)))) return 'import-cycle';
    const cycles = new Set(below.filter(({ isFragile }) => isFragile));
    const listed = this.policy.sideEffects.listsScripts(barrel) ? [...finder.below(barrel).effects] : [];
    const isListedHere = (effect: string): boolean => packageRootOf(effect) === packageRootOf(barrel);
    const effects = new Set(listed.filter((effect) => isListedHere(effect) && !barrels.includes(effect)));
    // A module with side effects is imported directly as well, so the cycles below it count too.
    for (const effect of effects)
      for (const cycle of finder.below(effect).cycles) if (cycle.isFragile) cycles.add(cycle);
    if (!effects.size && !cycles.size) return [];

    const imports = importsInLoadOrder(graph, finder, barrel, { effects, cycles });
    if (effects.size || file === undefined) return imports;
    const direct = finder.cycleOf(file)?.isFragile
      ? [{ file }]
      : importsInLoadOrder(graph, finder, file, { effects, cycles });
    const isSame = imports.length === direct.length && imports.every((edge, at) => edge.file === direct[at]?.file);
    return isSame ? [] : imports;
  }

  /** Predicts what the catch-all does to another file's imports of one specifier. */
  private filesOnceSplit(edges: readonly Edge[]): string[] | undefined {
    const files: string[] = [];
    for (const { importer, source, file: barrel, exportNames } of edges) {
      if (!exportNames || !this.policy.splits?.(importer, source) || !isScript(barrel)) return undefined;
      if (!ifReadable(() => outline(barrel).mayReExport)) return undefined;
      for (const exportName of exportNames) {
        const providers = ifReadable(() => traceExport(this.resolver, barrel, exportName, true));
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
