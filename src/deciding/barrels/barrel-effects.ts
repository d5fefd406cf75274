import { dirname, resolve } from 'node:path';
import type { StayReason } from '../../diagnostics/stay-reasons';
import { dependsOn } from '../../files/files';
import { isInstalled } from '../../files/paths';
import type { Effect } from '../../modules/load-time/types';
import type { ImportEdge, ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { isScript } from '../../resolve/extensions';
import { isPath, packageNameOf } from '../../resolve/specifier-kinds';
import type { SideEffects } from './side-effects';

/** `index` is the position among the importer's imports. */
export type IndexedEdge = ImportEdge & { index: number };

/** What a barrel does besides passing names on. */
export interface BarrelEffects {
  /** Imports that the importer has to make in the barrel's stead. */
  kept: IndexedEdge[];
  /** The index of its first import of each source. */
  indexes: Map<string, number>;
  /** Modules whose values its code may change, as in `Button.Group = Group`. */
  mayChange: Set<string>;
}

/** Above this, a barrel is a generated list such as icons, and its own modules are taken to be alike. */
const MAX_SOURCES = 1000;

function exportsNothing(graph: ModuleGraph, file: string): boolean {
  const record = ifReadable(() => graph.records.exportsOf(file));
  return (
    record !== undefined &&
    !record.incomplete &&
    !record.forwardsTo &&
    record.exports.length + record.stars.length === 0
  );
}

/** Rollup repeats a module's transitive imports in it as bare ones. Keeping those would load the whole library. */
function isHoistedImport(
  graph: ModuleGraph,
  sideEffects: SideEffects,
  { importer, source, file }: ImportEdge,
): boolean {
  const isBuilt = isInstalled(importer) || sideEffects.isNamed(importer);
  if (!isBuilt || !isScript(file) || sideEffects.of(importer) !== 'none') return false;
  const root = graph.files.packageRootOf(importer);
  const isPure = sideEffects.of(file) === 'none';
  if (graph.files.packageRootOf(file) === root) return isPure && !exportsNothing(graph, file);
  return (
    isPure ||
    (source === packageNameOf(source) && dependsOn(graph.files.manifestIn(root), source, ['peerDependencies']))
  );
}

/** Whether `sideEffects` lets the barrel itself go unloaded. */
export function reasonFromDeclaration(sideEffects: SideEffects, barrel: string): StayReason | undefined {
  const declared = sideEffects.of(barrel);
  // A library that lists its entry usually does so for the entry's bare imports, which are kept.
  if (sideEffects.mayBeLeftOut(barrel) || (declared === 'listed' && sideEffects.isNamed(barrel))) return undefined;
  if (sideEffects.isInferred(barrel)) return 'side-effects';
  return declared === 'undeclared' ? 'undeclared' : 'declared-side-effects';
}

/**
 * The first thing by which a barrel's own code changes a global or an import. It overrules `sideEffects: false`, since
 * test runners never honoured that field, and so nobody notices where it is untrue. An assertion, and a call of a global
 * that is handed nothing or only logs, are taken at the declaration's word.
 */
export function changeMadeBy(graph: ModuleGraph, barrel: string): Effect | undefined {
  const { effects = [] } = graph.records.exportsOf(barrel).hasOwnCode ? graph.records.loadTimeOf(barrel) : {};
  return effects.find(
    ({ kind, text }) => kind !== 'asserts' && (kind !== 'calls-global' || !/^console\.|^[\w$]+\(\)/.test(text)),
  );
}

/** Reads one barrel. Gives a reason if it can never be skipped. */
export function effectsOfBarrel(
  graph: ModuleGraph,
  sideEffects: SideEffects,
  barrel: string,
): BarrelEffects | StayReason {
  const record = graph.records.exportsOf(barrel);
  const { bareImports, rewritesExports } = record;
  const reason = reasonFromDeclaration(sideEffects, barrel);
  if (reason) return reason;
  const { runsCode = false, mayChange = [] } = record.hasOwnCode ? graph.records.loadTimeOf(barrel) : {};
  const imports = graph.records.importsOf(barrel);
  if (rewritesExports || changeMadeBy(graph, barrel) || (runsCode && sideEffects.of(barrel) !== 'none'))
    return 'side-effects';

  const isNamed = sideEffects.isNamed(barrel);
  const scope = graph.files.packageScopeOf(dirname(barrel));
  const bare = new Set(bareImports);
  const passedOn = new Set([...record.stars, record.forwardsTo]);
  for (const [, reExport] of record.exports) if (reExport !== 'own') passedOn.add(reExport.source);
  const kept: BarrelEffects['kept'] = [];
  const indexes = new Map<string, number>();
  for (const [index, item] of imports.entries()) {
    const { source } = item;
    if (indexes.has(source) || (item.kind === 'require' && !graph.loads(barrel, item))) continue;
    indexes.set(source, index);
    const isBare = bare.has(source);
    if (
      !isBare &&
      (graph.resolver.isBuiltInOrAsset(source, barrel) || (isPath(source) && imports.length > MAX_SOURCES))
    )
      continue;
    // Most sources fall under the barrel's own declaration, whose listed modules the search for hazards finds.
    if (!isBare && isPath(source) && graph.files.packageScopeOf(resolve(dirname(barrel), source)) === scope) continue;
    const file = graph.resolver.resolve(source, dirname(barrel));
    if (!file) {
      if (isBare) return 'side-effects';
      // It may be an alias of a module with side effects. A missing package is most often one of types.
      if (file === undefined && !isNamed && sideEffects.listsScripts(barrel)) return 'unresolved-import';
      continue;
    }
    const edge = { importer: barrel, source, file, index };
    if (isBare) {
      if (!isHoistedImport(graph, sideEffects, edge)) kept.push(edge);
    } else if (isScript(file)) {
      const declared = sideEffects.of(file);
      // What only the barrel's own code uses, such as an interop helper, goes with that code.
      const isNeeded = declared === 'undeclared' ? !isNamed && passedOn.has(source) : declared !== 'none';
      if (isNeeded) kept.push(edge);
    }
  }
  return {
    kept,
    indexes,
    mayChange: new Set(mayChange.flatMap((source) => graph.resolver.fileOf(source, barrel) ?? [])),
  };
}
