import { isAbsolute } from 'node:path';
import type { StayReason } from '../../diagnostics/stay-reasons';
import { dependsOn } from '../../files/files';
import { isInstalled } from '../../files/paths';
import type { ImportEdge } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { isPath, isWithin, packageNameOf } from '../../resolve/specifier-kinds';
import { defaultExportOf } from '../barrels/entry';
import { providersOf } from '../barrels/guessed-module';
import type { CheckedSkip, Skip } from '../barrels/skip-checker';
import type { Provider } from '../barrels/trace';
import type { Context } from '../context';
import { isLeftToNode } from '../host';
import { isNamedAfter } from '../library/specifier';
import { isExceptedPackage, matchRule } from '../match-rule';
import { skipCheckerFor } from '../skip-policy';
import type { Circumstances } from '../target';
import type { ConfiguredModule } from './configured-module';
import { isInNamedLibrary, type FoundExport } from './find-export';

/** Another rule has its own paths and styles for that package, and `except` means hands off. */
function isLeftToOtherRule({ rule, importer, isCatchAll }: Context, source: string): boolean {
  const other = matchRule(importer.rules, source);
  return other ? other.matchedBy !== 'catch-all' : isCatchAll || isExceptedPackage(rule, source);
}

/** Whether a relative path to a file holds where the output runs. `exports` binds other packages, but not a workspace. */
export function mayImportByPath(
  { host: { destination, reachesHiddenModules = false } }: Context,
  file: string,
): boolean {
  return isInstalled(file)
    ? (destination === 'test' || reachesHiddenModules) && !process.versions.pnp
    : destination !== 'published';
}

/** Whether the importer may itself import the other package that a barrel imports, and gets the same copy. */
export function mayImportPackage(context: Context, { source, file }: ImportEdge): boolean {
  const { host, resolver, directory } = context;
  if (resolver.strict.resolve(source, directory) !== file || (context.askHost(source) ?? file) !== file) return false;
  if (isLeftToOtherRule(context, source)) return false;
  // Output that is published can count only on the dependencies that it declares.
  const manifest = context.files.manifestIn(context.files.packageRootOf(context.importerFile));
  return (
    host.destination !== 'published' || dependsOn(manifest, packageNameOf(source), ['dependencies', 'peerDependencies'])
  );
}

/** Why the importer cannot take over a barrel's import of the next module. */
function reasonAgainst(context: Context, edge: ImportEdge): StayReason | undefined {
  const { importer: barrel, source, file } = edge;
  const { host, rule } = context;
  if (!isAbsolute(file)) return undefined;
  if ((context.askHost(source, barrel) ?? file) !== file) return 'replaced';
  if (!context.isCatchAll && isInNamedLibrary(context, file)) return undefined;
  if (!context.crossesPackages) return 'from-dependency';
  if (context.isCatchAll && host.transforms === 'untracked' && !isInstalled(barrel)) return 'untracked';
  if (file === context.importerFile) return 'import-cycle';
  const root = context.files.packageRootOf(file);
  if (root === context.files.packageRootOf(barrel) || (isPath(source) && !isInstalled(file))) return undefined;
  // A barrel that is bundled may re-export from a package that is left to Node, or the other way round.
  const loading = host.packages(rule.libraryName);
  const isLoadedApart =
    ((isLeftToNode(loading) || loading === 'prebundled') && isInstalled(barrel) !== isInstalled(file)) ||
    (isInstalled(file) && !isPath(source) && host.packages(source, file) !== loading);
  // Under pnpm, a package that only the barrel depends on cannot be imported by its name.
  const isReachable =
    mayImportPackage(context, edge) || (mayImportByPath(context, file) && !isLeftToOtherRule(context, source));
  return !isLoadedApart && isReachable ? undefined : 'from-dependency';
}

/** The deepest comes first. In a library, a module that is named after the export wins: it is the public one by custom. */
function byPreference(context: Context, skips: readonly Skip[], exportName: string): Skip[] {
  const roots = skips.map(({ provider }) => context.files.packageRootOf(provider.file));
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
): Iterable<CheckedSkip> | StayReason {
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
  function* safeSkips(): Generator<CheckedSkip> {
    for (let skip = pending.shift(); skip; skip = pending.shift()) {
      const candidate = skip;
      const checked =
        ifReadable(() => checker[context.importer.isInsideCycle ? 'checkInsideCycle' : 'check'](candidate)) ??
        'unreadable';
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
  besideBarrel: boolean,
): StayReason | undefined {
  const { library, rule, resolver, host } = context;
  if (module.path === rule.libraryName && module.imported === found.exportName) return 'no-custom-name';
  if (found.origin === 'override') return undefined;
  if (!library && (host.resolution.resolve || resolver.options.aliases) && isWithin(module.path, rule.libraryName)) {
    // An alias to one file, such as a shim, leaves nothing below the name, or leaves it to the real package.
    const { barrel } = context;
    const actual = context.askHost(module.path) ?? resolver.resolve(module.path, context.directory);
    const isBeside = actual && barrel && context.files.packageRootOf(actual) === context.files.packageRootOf(barrel);
    if (barrel !== undefined && !isBeside) return 'replaced';
  }
  if (!besideBarrel || !library || file === undefined || context.barrel === undefined) return undefined;
  const isPartOfEntry =
    providersOf(library, context.barrel, found.exportName).some((provider) => provider.file === file) ||
    context.graph.importsOf(context.barrel).inner.some((edge) => edge.file === file);
  return isPartOfEntry ? undefined : 'second-copy';
}

/**
 * The third step: the modules that may be imported instead of the barrel, best first, or the reason to stay.
 * A configured module is the user's own instruction and needs no skip, so it gives none.
 */
export function checkSkipping(
  context: Context,
  found: FoundExport,
  { isMemberOfDefault, besideBarrel = false }: Circumstances,
): Iterable<CheckedSkip> | StayReason {
  const { configured, providers = [], exportName } = found;
  if (configured) return checkConfigured(context, found, configured, besideBarrel) ?? [];
  const skips = checkProviders(context, providers, exportName);
  if (typeof skips === 'string') return skips;
  const entry = providers[0]?.file ?? '';
  if (besideBarrel && context.isCatchAll) return 'beside-barrel';
  if (besideBarrel && entry !== context.barrel) return 'second-copy';
  if (!isMemberOfDefault) return skips;
  return context.isCatchAll || defaultExportOf(context.graph, entry) !== 'none' ? 'default-export' : skips;
}
