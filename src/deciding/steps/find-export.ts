import type { StayReason } from '../../diagnostics/stay-reasons';
import { isInside, isInstalled } from '../../files/paths';
import { withSlashes } from '../../options/paths';
import { UnreadableModule } from '../../project/records';
import { isScript } from '../../resolve/extensions';
import { componentPathOf } from '../barrels/component-folder';
import { defaultExportOf, isLargeBundle } from '../barrels/entry';
import { namesakeImportedBy } from '../barrels/guessed-module';
import { traceExport, type Provider } from '../barrels/trace';
import type { Context } from '../context';
import { namedRootOf } from '../skip-policy';
import type { Origin } from '../target';
import { EXPOSES_THE_LIBRARY, WRAPS_THE_LIBRARY } from '../whole-library-methods';
import { buildEntryFor, checkConfiguredPath, isWrongModule, type ConfiguredModule } from './configured-module';

/** Where an export lives. Exactly one of `configured`, `providers` and `reason` is set. */
export interface FoundExport {
  exportName: string;
  origin: Origin;
  configured?: ConfiguredModule;
  /** From the barrel down to the definition. For a named library they may end in another package. */
  providers?: readonly Provider[];
  reason?: StayReason;
  /** The component whose style goes with the export. */
  componentPath?: string;
  /** The convention's path, which did not work. */
  wrongPath?: string;
  /** It was read from the build that the convention names, whichever one the host would pick. */
  isInChosenBuild?: boolean;
  unreadable?: UnreadableModule;
}

const REASONS = { missing: 'not-exported', unknown: 'opaque', ambiguous: 'ambiguous' } as const;

function needsWholeLibrary(context: Context, exportName: string): boolean {
  const wraps = WRAPS_THE_LIBRARY.has(exportName);
  if (!wraps && !EXPOSES_THE_LIBRARY.has(exportName)) return false;
  const barrel = context.library || context.rule.auto ? context.barrel : undefined;
  if (barrel === undefined) return wraps;
  // A barrel without a default export has no object for a method to work on.
  return (!context.isCatchAll || isInstalled(barrel)) && defaultExportOf(context.graph, barrel) !== 'none';
}

function trace(context: Context, barrel: string, exportName: string): Partial<FoundExport> {
  const { graph, library, isCatchAll, crossesPackages } = context;
  if (!isScript(barrel) || isLargeBundle(graph, barrel)) return { reason: 'defined-in-entry' };
  const providers = traceExport(graph, barrel, exportName, crossesPackages);
  if (typeof providers === 'string') return { reason: REASONS[providers] };
  if (providers.length === 1) return { reason: 'defined-in-entry' };
  if (isCatchAll) return { providers };

  const outside = providers.findIndex(({ file }, depth) => depth > 0 && !isInNamedLibrary(context, file));
  if (outside === 1 && !crossesPackages) return { reason: 'from-dependency' };
  const files = providers.slice(1, outside < 0 ? undefined : outside).map(({ file }) => file);
  return { providers, componentPath: library && componentPathOf(library, barrel, files, exportName) };
}

export function isInNamedLibrary(context: Context, file: string): boolean {
  const { library, barrel = '' } = context;
  if (library) return library.subpathOf(file) !== undefined;
  return (
    isInside(file, namedRootOf(context) ?? file) &&
    context.files.packageRootOf(file) === context.files.packageRootOf(barrel)
  );
}

/** Follows the export from a barrel.   */
function read(context: Context, barrel: string | undefined, exportName: string): Partial<FoundExport> {
  if (barrel === undefined) {
    const isUnclear = context.resolver.resolve(context.rule.libraryName, context.directory);
    return { reason: isUnclear ? 'unknown-host' : 'not-installed' };
  }
  try {
    return trace(context, barrel, exportName);
  } catch (error) {
    if (!(error instanceof UnreadableModule)) throw error;
    return { reason: 'unreadable', unreadable: error };
  }
}

function findByConvention(context: Context, exportName: string, imported: string): Partial<FoundExport> {
  const { rule, library } = context;
  const path = rule.convention.modulePath(exportName, context.importer.file);
  if (path === undefined) return { reason: 'no-custom-name' };
  const configured = checkConfiguredPath(context, path, imported);
  if (configured && !isWrongModule(context, exportName, configured)) return { configured, componentPath: path };

  const buildEntry = buildEntryFor(context, path);
  const entry = buildEntry ?? context.barrel;
  const found = read(context, entry, exportName);
  const isBundled = found.reason === 'defined-in-entry' || found.reason === 'opaque';
  // The index of a build may be a minified bundle that imports nothing, while the library's entry does.
  const namesakeIn = (file?: string): string | undefined =>
    library && file && namesakeImportedBy(library, file, exportName);
  const namesake = isBundled && (namesakeIn(entry) ?? namesakeIn(context.barrel));
  const moved = namesake ? checkConfiguredPath(context, namesake, imported) : undefined;
  return {
    ...(moved ? { configured: moved, componentPath: path } : found),
    origin: 'corrected',
    wrongPath: path,
    isInChosenBuild: buildEntry !== undefined,
  };
}

/** The second step: the module that the options spell for an export, or the modules that the barrel takes it through. */
export function findExport(context: Context, exportName: string): FoundExport {
  const { rule } = context;
  const override = rule.overrides.get(exportName) ?? undefined;
  if (override === false) return { exportName, origin: 'override', reason: 'overridden' };
  const imported = override?.export ?? (rule.convention.importsDefault ? 'default' : exportName);
  if (override?.path) {
    const path = withSlashes(override.path);
    const configured = checkConfiguredPath(context, path, imported) ?? { module: { path, imported } };
    return { exportName, origin: 'override', configured, componentPath: path };
  }

  const found: FoundExport = { exportName, origin: rule.auto ? 'auto' : 'convention' };
  if (!override && needsWholeLibrary(context, exportName)) return { ...found, reason: 'whole-object-method' };
  if (exportName === '*' || (!rule.auto && /^\.*$|[/\\!?#\0]/.test(exportName)))
    return { ...found, reason: 'not-a-path' };
  return {
    ...found,
    ...(rule.auto ? read(context, context.barrel, exportName) : findByConvention(context, exportName, imported)),
  };
}
