import { buildEntryOf } from '../barrels/entry';
import { holdsAnotherExport } from '../barrels/guessed-module';
import { importOf, isLoadableByNode, lacksDefault, type ModuleImport } from '../barrels/interop';
import { ifReadable } from '../../modules/source-module';
import { importedAs } from '../../modules/types';
import { realPathOf } from '../../files/disk';
import { probe, probeForAnyHost } from '../../resolve/existence';
import type { Context } from '../context';

/** A module that the options spell. `file` is set if it was looked for. */
export interface ConfiguredModule {
  module: ModuleImport;
  file?: string;
}

/** The import of a configured path, or undefined if the installed library shows that it cannot work. */
export function checkConfiguredPath(context: Context, path: string, imported: string): ConfiguredModule | undefined {
  const { rule, library, linking, packageLoading, host } = context;
  const trusted = { module: { path, imported } };
  if (!library?.contains(path) || !(rule.verify || linking.fullySpecified || packageLoading === 'external'))
    return trusted;
  const existing = (host.mayRespell ? probeForAnyHost : probe)(library, path, linking.fullySpecified);
  if (!existing) return rule.verify ? undefined : trusted;
  const { specifier } = existing;
  const file = realPathOf(existing.file);
  if (rule.verify && imported === 'default' && lacksDefault(file)) return undefined;
  if (packageLoading === 'external' && !isLoadableByNode(file, host.emitsEsm)) return undefined;
  const linked =
    linking.nodeInterop && imported === 'default'
      ? ifReadable(() => importOf(library.resolver, file, specifier, importedAs(imported), linking))
      : undefined;
  return { module: linked ?? { path: specifier, imported }, file };
}

/** The index of the build that a configured path lies in. Node loads an external package's own entry instead. */
export function buildEntryFor(context: Context, path: string): string | undefined {
  const { library, rule, packageLoading } = context;
  return library && packageLoading !== 'external'
    ? buildEntryOf(library, rule.libraryName, context.barrel, path)
    : undefined;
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
