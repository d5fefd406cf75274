import type { EntryReason } from '../../diagnostics/entry-reasons';
import { defaultExportOf } from '../barrels/entry';
import { providersOf } from '../barrels/guessed-module';
import type { Skip } from '../barrels/skip-checker';
import type { Provider } from '../barrels/trace';
import { ifReadable } from '../../modules/source-module';
import { isInstalled } from '../../files/disk';
import { dependsOn, manifestIn, packageRootOf } from '../../files/manifest';
import type { ImportEdge } from '../../resolve/relative-specifier';
import { isNamedAfter } from '../../resolve/specifier';
import { isPath, isWithin, packageNameOf } from '../../resolve/specifier-kinds';
import type { Context } from '../context';
import { matchRule } from '../match-rule';
import { skipCheckerFor } from '../skip-policy';
import type { Circumstances } from '../target';
import type { ConfiguredModule } from './configured-module';
import { isInNamedLibrary, type FoundExport } from './find-export';

/** Whether the importer may itself import the other package that a barrel imports, and gets the same copy. */
export function mayImportPackage(context: Context, { source, file }: ImportEdge): boolean {
  const { host, resolver, directory, importer, rule } = context;
  if (resolver.strict.resolve(source, directory) !== file || (context.askHost(source) ?? file) !== file) return false;
  // Another rule has its own paths and styles for that package, and `except` means hands off.
  if (context.isCatchAll && matchRule(importer.rules ?? [rule.configured ?? rule], source)?.matchedBy !== 'catch-all')
    return false;
  // Output that is published can count only on the dependencies that it declares.
  const manifest = manifestIn(packageRootOf(context.importerFile));
  return Boolean(host.runsInPlace) || dependsOn(manifest, packageNameOf(source), ['dependencies', 'peerDependencies']);
}

/** Why the importer cannot take over a barrel's import of the next module. */
function reasonAgainst(context: Context, edge: ImportEdge): EntryReason | undefined {
  const { importer: barrel, source, file } = edge;
  const mayBeRedirected = context.host.redirectsInPackages || !isInstalled(barrel);
  if (mayBeRedirected && (context.askHost(source, barrel) ?? file) !== file) return 'replaced';
  if (!context.isCatchAll) return isInNamedLibrary(context, file) ? undefined : 'from-dependency';
  if (context.host.ignoresDependencies && !isInstalled(barrel)) return 'untracked';
  if (file === context.importerFile) return 'import-cycle';
  const root = packageRootOf(file);
  if (root === packageRootOf(barrel) || (isPath(source) && !isInstalled(file))) return undefined;
  // The host serves or externalises each package in its own way, and has told us only of this specifier.
  const isLoadedApart = context.host.packageLoading && isInstalled(barrel) !== isInstalled(file);
  return !isLoadedApart && mayImportPackage(context, edge) ? undefined : 'from-dependency';
}

/** The deepest comes first. In a library, a module that is named after the export wins: it is the public one by custom. */
function byPreference(context: Context, skips: readonly Skip[], exportName: string): Skip[] {
  const roots = skips.map(({ provider }) => packageRootOf(provider.file));
  const isPublic = ({ provider: { file } }: Skip): boolean =>
    (!context.isCatchAll || isInstalled(file)) && isNamedAfter(file, exportName);
  return [...new Set(roots)].reverse().flatMap((root) => {
    const inPackage = skips.filter((_skip, depth) => roots[depth] === root);
    return [...new Set([...inPackage.filter(isPublic), ...inPackage.reverse()])];
  });
}

function checkProviders(
  context: Context,
  providers: readonly Provider[],
  exportName: string,
): Iterable<Skip> | EntryReason {
  const checker = skipCheckerFor(context);
  const possible = ifReadable(() => checker.possibleSkips(providers));
  if (!possible) return 'unreadable';
  let { reason } = possible;
  const allowed: Skip[] = [];
  for (const skip of possible.skips) {
    const against = reasonAgainst(context, skip.edges[skip.edges.length - 1] as ImportEdge);
    reason = against ?? reason;
    if (against) break;
    allowed.push(skip);
  }

  // Checking a skip reads all that its module loads, so the next best is checked only if it is needed.
  const pending = byPreference(context, allowed, exportName);
  function* safeSkips(): Generator<Skip> {
    for (let skip = pending.shift(); skip; skip = pending.shift()) {
      const candidate = skip;
      const checked = ifReadable(() => checker.check(candidate)) ?? 'unreadable';
      if (typeof checked === 'string') reason = checked;
      else yield checked;
    }
  }
  const [best] = safeSkips();
  if (!best) return reason;
  return (function* () {
    yield best;
    yield* safeSkips();
  })();
}

function checkConfigured(
  context: Context,
  found: FoundExport,
  { module, file }: ConfiguredModule,
  besideEntry: boolean,
): EntryReason | undefined {
  const { library, rule, resolver, host } = context;
  if (module.path === rule.libraryName && module.imported === found.exportName) return 'no-custom-name';
  if (found.origin === 'override') return undefined;
  if (!library && (host.resolve || resolver.options.aliases) && isWithin(module.path, rule.libraryName)) {
    // An alias to one file, such as a shim, leaves nothing below the name, or leaves it to the real package.
    const { barrel } = context;
    const actual = context.askHost(module.path) ?? resolver.resolve(module.path, context.directory);
    const isBeside = actual && barrel && packageRootOf(actual) === packageRootOf(barrel);
    if (barrel !== undefined && !isBeside) return 'replaced';
  }
  if (!besideEntry || !library || file === undefined || context.barrel === undefined) return undefined;
  const isPartOfEntry =
    providersOf(library, context.barrel, found.exportName).some((provider) => provider.file === file) ||
    skipCheckerFor(context)
      .graph.importsOf(context.barrel)
      .inner.some((edge) => edge.file === file);
  return isPartOfEntry ? undefined : 'second-copy';
}

/**
 * The third step: the modules that may be imported instead of the barrel, best first, or the reason to stay.
 * A configured module is the user's own instruction and needs no skip, so it gives none.
 */
export function checkSkipping(
  context: Context,
  found: FoundExport,
  { isMemberOfDefault, besideEntry = false }: Circumstances,
): Iterable<Skip> | EntryReason {
  const { configured, providers = [], exportName } = found;
  if (configured) return checkConfigured(context, found, configured, besideEntry) ?? [];
  const skips = checkProviders(context, providers, exportName);
  if (typeof skips === 'string') return skips;
  const entry = providers[0]?.file ?? '';
  if (besideEntry && context.isCatchAll) return 'beside-barrel';
  if (besideEntry && entry !== context.barrel) return 'second-copy';
  if (!isMemberOfDefault) return skips;
  return context.isCatchAll || defaultExportOf(context.resolver, entry) !== 'none' ? 'default-export' : skips;
}
