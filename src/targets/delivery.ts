import { dirname } from 'node:path';
import { defaultExportOf, entryOf } from '../library/barrels/entry';
import { probe } from '../library/resolve/existence';
import type { Library } from '../library/resolve/library';
import { findRoute } from '../library/barrels/route';
import { sheetsBehind } from '../library/barrels/style-sheets';
import { withSlashes } from '../options/paths';
import type { Context } from './context';
import { wasRead, type Target } from './target';

/** A file's path within its build, so that `es/button/index.js` and `lib/button/index.js` compare equal. */
function withinBuild(library: Library, file: string): string | undefined {
  return library
    .subpathOf(file)
    ?.replace(/^[^/]+\//, '')
    .replace(/\.\w+$/, '');
}

/** Whether the entry's export of this name is the configured module's value, in this or a sibling build. */
function entryHasSame(
  context: Context,
  library: Library,
  name: string,
  target: Target,
  isMemberOfDefault: boolean,
): boolean {
  if (wasRead(target)) return true;
  const entry = entryOf(library);
  const file = target.module && probe(library, target.module.path)?.file;
  if (!entry || !file || target.origin !== 'convention') return false;
  if (defaultExportOf(library, entry) === 'opaque') {
    // A bundle cannot be read. The modules beside it are taken to be its parts.
    return dirname(entry) === dirname(file.replace(/[\\/]index\.\w+$/, ''));
  }
  const { providers } = findRoute(library, entry, name, context.foundLinking).value;
  return (
    !isMemberOfDefault && providers.some((provider) => withinBuild(library, provider) === withinBuild(library, file))
  );
}

/**
 * A dev server pre-bundles each new specifier of a package and then reloads the page. The entry is already
 * pre-bundled and sheets never are, so the export stays on the entry and its style modules become their sheets.
 */
function forDevServer(
  context: Context,
  library: Library,
  name: string,
  target: Target,
  isMemberOfDefault: boolean,
): Target {
  const toSheets = (specifier: string): string[] => {
    const file = probe(library, specifier)?.file;
    const sheets = file === undefined ? undefined : sheetsBehind(library, file);
    return sheets?.map(withSlashes) ?? [specifier];
  };
  const served = { ...target, styles: target.styles.flatMap(toSheets), repeatsStyle: false };
  if (!target.module || !entryHasSame(context, library, name, target, isMemberOfDefault)) return served;
  return { ...served, module: undefined, entryReason: 'prebundled', leading: [], trailing: [] };
}

export function adaptToDelivery(context: Context, name: string, target: Target, isMemberOfDefault: boolean): Target {
  const { packageLoading, library } = context;
  if (!packageLoading || !library) return target;
  // Node cannot load a sheet, nor a module of the library that loads one.
  if (packageLoading === 'external') return { ...target, styles: [] };
  return forDevServer(context, library, name, target, isMemberOfDefault);
}
