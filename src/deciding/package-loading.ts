import { dirname } from 'node:path';
import { withSlashes } from '../options/paths';
import { defaultExportOf } from './barrels/entry';
import { providersOf, withinBuild } from './barrels/guessed-module';
import { sheetsBehind } from './barrels/style-sheets';
import type { Context } from './context';
import { probe } from './library/existence';
import type { Library } from './library/library';
import { specifierOf } from './library/specifier';
import { stayingOn, wasRead, type Circumstances, type Target } from './target';

/** Whether the entry's export of this name is the configured module's value, in this or a sibling build. */
function entryHasSame(context: Context, exportName: string, target: Target, isMemberOfDefault: boolean): boolean {
  if (wasRead(target)) return true;
  const { library, barrel } = context;
  const file = library && target.module && probe(library, target.module.path)?.file;
  if (!library || !barrel || !file || target.origin !== 'convention') return false;
  // A bundle cannot be read. The modules beside it are taken to be its parts.
  if (defaultExportOf(library.graph, barrel) === 'opaque')
    return dirname(barrel) === dirname(file.replace(/[\\/]index\.\w+$/, ''));
  const providers = providersOf(library, barrel, exportName).slice(1);
  return (
    !isMemberOfDefault &&
    providers.some((provider) => withinBuild(library, provider.file) === withinBuild(library, file))
  );
}

/** Replaces each style module by the sheets that it loads, spelled by `spell`. */
function asSheets(library: Library, styles: string[], spell: (file: string) => string | undefined): string[] {
  return styles.flatMap((specifier) => {
    const file = probe(library, specifier)?.file;
    const sheets = file === undefined ? undefined : sheetsBehind(library, file)?.map(spell);
    return sheets?.every((sheet): sheet is string => sheet !== undefined) ? sheets : [specifier];
  });
}

/** Fits a target to a package that the host does not bundle. */
export function adaptToPackageLoading(
  context: Context,
  exportName: string,
  target: Target,
  { isMemberOfDefault }: Circumstances,
): Target {
  const { packageLoading, library } = context;
  // Node cannot load a sheet, nor a module of the library that loads one.
  if (context.isExternal && packageLoading !== 'external-with-styles') return { ...target, styles: [] };
  // A host that leaves scripts to Node still bundles the sheets that the project's own files import.
  if (packageLoading === 'bundled-or-external' && library?.isInstalled && target.origin === 'auto')
    return { ...target, styles: asSheets(library, target.styles, (file) => specifierOf(library, file, true)) };
  if (packageLoading !== 'prebundled') return target;

  // A dev server pre-bundles each new specifier of a package and then reloads the page. The entry is already
  // pre-bundled and sheets never are, so the export stays on the entry and its style modules become their sheets.
  const served = {
    ...target,
    styles: library ? asSheets(library, target.styles, withSlashes) : [],
    repeatsStyle: false,
  };
  if (!target.module || !entryHasSame(context, exportName, target, isMemberOfDefault)) return served;
  return stayingOn(served, 'prebundled');
}
