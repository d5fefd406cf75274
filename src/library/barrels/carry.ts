import type { EntryReason } from '../../diagnostics/entry-reasons';
import type { Library } from '../resolve/library';
import { packageNameOf } from '../resolve/locate';
import { isDeclaredPure } from './side-effects';
import { ifReadable, sourceModule, type SourceModule } from '../exports/source-module';
import { specifierOf } from '../resolve/specifier';

/** Imports made for their side effects, ahead of and after an export's module. */
export interface Carried {
  leading: string[];
  trailing: string[];
}

/** Rollup repeats a module's transitive imports in it as bare ones. Carrying those would load the whole library. */
function isHoistedImport(library: Library, barrel: SourceModule, source: string, file: string): boolean {
  const module = sourceModule(file);
  if (!module || !isDeclaredPure(barrel.file)) return false;
  if (library.subpathOf(file) !== undefined)
    return isDeclaredPure(file) && /^export\b|\bexports\b/m.test(ifReadable(() => module.text) ?? '');
  const isPeer =
    source === packageNameOf(source) && Object.hasOwn(library.location.manifest?.peerDependencies ?? {}, source);
  return isPeer || isDeclaredPure(file);
}

/** What has to be imported in a barrel's place when it is skipped on the way to `next`, or why it cannot be skipped. */
export function carriedPast(
  library: Library,
  barrel: SourceModule,
  next: string,
  fullySpecified: boolean,
): Carried | EntryReason {
  const { summary } = barrel;
  if (summary.rewritesExports || summary.touched.has(next) || (summary.runsCode && !isDeclaredPure(barrel.file)))
    return 'side-effects';

  const carried: Carried = { leading: [], trailing: [] };
  const place = (source: string): number => summary.sources.indexOf(source);
  for (const source of [...new Set(summary.bareImports)].sort((a, b) => place(a) - place(b))) {
    const file = library.resolveLink(barrel, source);
    if (source === next || (file && isHoistedImport(library, barrel, source, file))) continue;
    if (!file || library.subpathOf(file) === undefined) return 'side-effects';
    const specifier = specifierOf(library, file, fullySpecified);
    if (!specifier) return 'hidden-by-exports';
    carried[place(source) < place(next) ? 'leading' : 'trailing'].push(specifier);
  }
  return carried;
}
