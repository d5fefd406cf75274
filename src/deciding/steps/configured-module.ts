import { importedAs } from '../../modules/record';
import { ifReadable } from '../../project/records';
import { buildEntryOf } from '../barrels/entry';
import { holdsAnotherExport } from '../barrels/guessed-module';
import { importOf, isLoadableByNode, lacksDefault, type ProviderImport } from '../barrels/interop';
import type { Context } from '../context';
import { probe, probeForAnyHost } from '../library/existence';

/** A module that the options spell. `file` is set if it was looked for. */
export interface ConfiguredModule {
  module: ProviderImport;
  file?: string;
}

/** The import of a configured path, or undefined if the installed library shows that it cannot work. */
export function checkConfiguredPath(context: Context, path: string, imported: string): ConfiguredModule | undefined {
  const { rule, library, linking, isExternal, host, graph } = context;
  const trusted = { module: { path, imported } };
  if (!library?.contains(path) || !(rule.verify || linking.fullySpecified || isExternal)) return trusted;
  const existing = (context.importer.mayRespell ? probeForAnyHost : probe)(library, path, linking.fullySpecified);
  if (!existing) return rule.verify ? undefined : trusted;
  const { specifier } = existing;
  const file = context.files.realPathOf(existing.file);
  if (rule.verify && imported === 'default' && lacksDefault(graph, file)) return undefined;
  if (isExternal && !isLoadableByNode(graph, file, host.format === 'esm')) return undefined;
  const linked =
    linking.nodeInterop && imported === 'default'
      ? ifReadable(() => importOf(graph, file, specifier, importedAs(imported), linking))
      : undefined;
  return { module: linked ?? { path: specifier, imported }, file };
}

/** The index of the build that a configured path lies in. Node loads an external package's own entry instead. */
export function buildEntryFor(context: Context, path: string): string | undefined {
  const { library, rule, isExternal } = context;
  return library && !isExternal ? buildEntryOf(library, rule.libraryName, () => context.barrel, path) : undefined;
}

/** Whether the module exists by a coincidence of names. A function in the options is taken at its word. */
export function isWrongModule(context: Context, exportName: string, { module, file }: ConfiguredModule): boolean {
  const { library, rule } = context;
  if (!library || !file || !rule.verify || !rule.convention.dependsOnlyOnNames) return false;
  return library.remember(`wrong\0${rule.libraryName}\0${exportName}\0${module.imported}\0${file}`, () => {
    const entry = buildEntryFor(context, module.path) ?? context.barrel;
    return entry !== undefined && holdsAnotherExport(library, entry, exportName, { file, imported: module.imported });
  });
}
