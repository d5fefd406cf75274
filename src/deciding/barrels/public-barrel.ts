import { dirname, extname, join } from 'node:path';
import { ifReadable, isScript, outline, summaryOf } from '../../modules/source-module';
import { isFile, upFrom } from '../../files/disk';
import type { Library } from '../../resolve/library';
import type { Resolver } from '../../resolve/resolver';
import { specifierOf, stemOf } from '../../resolve/specifier';
import { originOf, traceExport, type Provider } from './trace';

function candidates(library: Library, entry: string, file: string, exportName: string): string[] {
  const indexes = [...upFrom(dirname(file))]
    .filter((folder) => library.isBelow(entry, folder))
    .map((folder) => join(folder, `index${extname(file)}`));
  const namesakes = [exportName, stemOf(file)].flatMap((path) => library.resolve(library.plainSpecifier(path)) ?? []);
  return [...new Set([...indexes.filter(isFile), ...namesakes])];
}

const loadedBy = (resolver: Resolver, { file }: Provider): (string | undefined)[] =>
  summaryOf(file).sources.map((source) => resolver.fileOf(source, file));

/** Whether barrels that the entry does not load add nothing to those that it does: no module, code or directive. */
function addNothing(resolver: Resolver, barrels: readonly Provider[], providers: readonly Provider[]): boolean {
  const definition = providers[providers.length - 1]?.file ?? '';
  const directive = isScript(definition) ? outline(definition).directive : undefined;
  const known = new Set([
    ...barrels.map(({ file }) => file),
    ...providers.slice(0, -1).flatMap((provider) => loadedBy(resolver, provider)),
  ]);
  return barrels.every((barrel) => {
    const { runsCode, mayChange } = summaryOf(barrel.file);
    if (runsCode || mayChange.size || (outline(barrel.file).directive ?? directive) !== directive) return false;
    return loadedBy(resolver, barrel).every((file) => file !== undefined && known.has(file));
  });
}

/**
 * Rollup points an entry straight at each module, past the small barrels that `exports` makes public. Finds one of
 * those that gives the same value, and returns the providers from there on.
 */
export function publicBarrelFor(
  library: Library,
  providers: readonly Provider[],
  exportName: string,
): readonly Provider[] | undefined {
  const [entry, definition] = [providers[0], providers[providers.length - 1]];
  if (!entry || !definition) return undefined;
  for (const file of candidates(library, entry.file, definition.file, exportName)) {
    if (providers.some((provider) => provider.file === file) || !specifierOf(library, file, true)) continue;
    const found = ifReadable(() => {
      const trace = traceExport(library.resolver, file, exportName);
      const isSame = typeof trace === 'object' && originOf(trace) === originOf(providers);
      return isSame && addNothing(library.resolver, trace.slice(0, -1), providers) ? trace : undefined;
    });
    if (found) return found;
  }
  return undefined;
}
