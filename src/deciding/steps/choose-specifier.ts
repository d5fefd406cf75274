import { isAbsolute } from 'node:path';
import type { StayReason } from '../../diagnostics/stay-reasons';
import { isInstalled } from '../../files/paths';
import type { ImportEdge } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { withoutExports } from '../../resolve/resolver-options';
import { isPath } from '../../resolve/specifier-kinds';
import { isDeclaredEntry } from '../barrels/entry';
import { importOf, type ProviderImport } from '../barrels/interop';
import { publicBarrelFor } from '../barrels/public-barrel';
import type { CheckedSkip } from '../barrels/skip-checker';
import type { Context } from '../context';
import { openLibrary, type Library } from '../library/library';
import { spellingsOf } from '../library/specifier';
import { relativeSpellings } from '../relative-specifier';
import { mayImportByPath, mayImportPackage } from './check-skipping';
import type { FoundExport } from './find-export';

export interface Resolved {
  specifier: string;
  file: string;
}

/** The imports that take a barrel's place. */
export interface ChosenImports {
  module: ProviderImport;
  /** Unset for a configured path that was not looked for. */
  file?: string;
  leading: Resolved[];
  trailing: Resolved[];
  skip?: CheckedSkip;
  /** Barrels that are imported in a hidden module's stead. */
  publicBarrels?: string[];
}

/** The package that holds a file, under the name by which the importer or a skipped barrel imports it. */
function packageOf(context: Context, skip: CheckedSkip, file: string): Library | undefined {
  const { library, graph, directory, rule, barrel = '' } = context;
  if (library?.subpathOf(file) !== undefined) return library;
  for (const { source, file: entry } of [{ source: rule.libraryName, file: barrel }, ...skip.edges]) {
    if (isPath(source) || context.files.packageRootOf(entry) !== context.files.packageRootOf(file)) continue;
    const found = openLibrary(graph, source, directory);
    // tsconfig.json may lead to a workspace's sources, which are not what its name means once it is built.
    if (found?.manifest && (found.isInstalled || isDeclaredEntry(found, source, entry))) return found;
  }
  return undefined;
}

function* spellingsFor(context: Context, skip: CheckedSkip, edge: ImportEdge): Generator<string> {
  const { importerFile, host, foundLinking } = context;
  const { fullySpecified } = foundLinking;
  const runsInPlace = host.destination !== 'published';
  const root = context.files.packageRootOf(edge.file);
  const isInOwnPackage = root === context.files.packageRootOf(importerFile);
  const leavesPackage = !isPath(edge.source) && root !== context.files.packageRootOf(edge.importer);
  const isOfOtherPackage = leavesPackage && !isInOwnPackage;
  if (isOfOtherPackage && mayImportPackage(context, edge)) yield edge.source;
  const library =
    isOfOtherPackage || (isInOwnPackage && !context.library) ? undefined : packageOf(context, skip, edge.file);
  if (library)
    yield* library.remember(`spellings\0${fullySpecified}\0${edge.file}`, () =>
      spellingsOf(library, edge.file, fullySpecified),
    );
  // A named folder's modules are spelled from that name.
  const isReachable = isInstalled(edge.file) || context.library?.subpathOf(edge.file) === undefined;
  if (!isReachable || !(mayImportByPath(context, edge.file) || (isInOwnPackage && !isInstalled(edge.file)))) return;
  const spellings = relativeSpellings(context.files, importerFile, edge, { fullySpecified, runsInPlace });
  yield* spellings.filter((specifier) => !isOfOtherPackage || specifier !== edge.source);
}

/** Whether a host that may not read `exports` would then find the barrel, but not this specifier. */
function needsExports({ host, rule, resolver, directory, importer }: Context, specifier: string): boolean {
  if (!host.resolution.mayAlsoBe?.includes('old-bundler') || rule.resolve) return false;
  const old = importer.project.graphFor(withoutExports(resolver.options)).resolver;
  return !old.resolve(specifier, directory) && Boolean(old.resolve(rule.libraryName, directory));
}

/** A specifier that leads from the importer to the very file that the barrel imports. */
function specifierFor(context: Context, skip: CheckedSkip, edge: ImportEdge): Resolved | StayReason {
  const { file } = edge;
  if (!isAbsolute(file)) return { specifier: file, file };
  let reason: StayReason = 'hidden-by-exports';
  for (const specifier of spellingsFor(context, skip, edge)) {
    if (context.resolver.strict.resolve(specifier, context.directory) !== file) continue;
    if ((context.askHost(specifier) ?? file) !== file) reason = 'replaced';
    else if (needsExports(context, specifier)) reason = 'unknown-host';
    else return { specifier, file };
  }
  return reason;
}

function importsFor(context: Context, skip: CheckedSkip): ChosenImports | StayReason {
  const { provider, edges } = skip;
  const last = edges[edges.length - 1] as ImportEdge;
  const resolved = specifierFor(context, skip, { ...last, file: provider.file });
  if (typeof resolved === 'string') return resolved;
  const { graph, foundLinking, importerFile } = context;
  const module = ifReadable(() => importOf(graph, provider.file, resolved.specifier, provider.imported, foundLinking));
  if (!module) return 'interop';

  const imports: ChosenImports = { module, file: provider.file, leading: [], trailing: [], skip };
  for (const side of ['leading', 'trailing'] as const) {
    for (const edge of skip[side].filter(({ file }) => file !== importerFile)) {
      const kept = specifierFor(context, skip, edge);
      if (typeof kept === 'string') return kept;
      imports[side].push(kept);
    }
  }
  return imports;
}

function throughPublicBarrel(context: Context, found: FoundExport, skip: CheckedSkip): ChosenImports | undefined {
  const { providers = [], exportName } = found;
  const library = packageOf(context, skip, skip.provider.file);
  const inLibrary = providers.filter(({ file }) => library?.subpathOf(file) !== undefined);
  if (!library || skip.provider !== inLibrary[inLibrary.length - 1]) return undefined;
  const publicProviders = publicBarrelFor(library, inLibrary, exportName) ?? [];
  const [provider] = publicProviders;
  const imports = provider && importsFor(context, { ...skip, provider });
  return typeof imports === 'object'
    ? { ...imports, publicBarrels: publicProviders.map(({ file }) => file) }
    : undefined;
}

/** The fourth step: specifiers that the host can load for the best skip that has them, or the reason to stay. */
export function chooseSpecifier(
  context: Context,
  found: FoundExport,
  skips: Iterable<CheckedSkip>,
): ChosenImports | StayReason {
  if (found.configured) return { ...found.configured, leading: [], trailing: [] };
  let reason: StayReason = 'hidden-by-exports';
  const hidden: CheckedSkip[] = [];
  for (const skip of skips) {
    const imports = importsFor(context, skip);
    if (typeof imports !== 'string') return imports;
    reason = imports;
    if (reason === 'hidden-by-exports') hidden.push(skip);
  }
  for (const skip of hidden) {
    const imports = throughPublicBarrel(context, found, skip);
    if (imports) return imports;
  }
  return reason;
}
