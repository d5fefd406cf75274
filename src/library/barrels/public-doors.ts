import { dirname, extname, join } from 'node:path';
import { isFile, upFrom } from '../files/disk';
import type { Library } from '../resolve/library';
import { ifReadable, sourceModule } from '../exports/source-module';
import { specifierOf, stemOf } from '../resolve/specifier';
import { originOf, Tracer, type Hop } from './trace';

function candidates(library: Library, entry: string, file: string, name: string): string[] {
  const indexes = [...upFrom(dirname(file))]
    .filter((folder) => library.isBelow(entry, folder))
    .map((folder) => join(folder, `index${extname(file)}`));
  const namesakes = [name, stemOf(file)].flatMap((subpath) => library.resolve(library.plainSpecifier(subpath)) ?? []);
  return [...new Set([...indexes.filter(isFile), ...namesakes])];
}

function loadedBy(library: Library, { file }: Hop): (string | undefined)[] {
  const barrel = sourceModule(file);
  return barrel?.summary.sources.map((source) => library.resolveLink(barrel, source)) ?? [];
}

/** Whether barrels that the entry does not load add nothing to those that it does: no module, code or directive. */
function addNothing(library: Library, barrels: readonly Hop[], hops: readonly Hop[]): boolean {
  const boundary = sourceModule(hops.at(-1)?.file ?? '')?.summary.boundary;
  const known = new Set([
    ...barrels.map(({ file }) => file),
    ...hops.slice(0, -1).flatMap((hop) => loadedBy(library, hop)),
  ]);
  return barrels.every((barrel) => {
    const summary = sourceModule(barrel.file)?.summary;
    if (!summary || summary.runsCode || summary.touched.size || (summary.boundary && summary.boundary !== boundary))
      return false;
    return loadedBy(library, barrel).every((file) => file !== undefined && known.has(file));
  });
}

/**
 * Rollup points an entry straight at each module, past the small barrels that `exports` makes public.
 * Finds one of those that gives the same value.
 */
export function publicDoorTo(library: Library, hops: readonly Hop[], name: string): Hop | undefined {
  const [entry, last] = [hops[0], hops.at(-1)];
  if (!entry || !last) return undefined;
  for (const file of candidates(library, entry.file, last.file, name)) {
    if (hops.some((hop) => hop.file === file) || !specifierOf(library, file, true)) continue;
    const door = ifReadable(() => {
      const way = new Tracer(library).trace(file, name);
      const isSame = Array.isArray(way) && originOf(way) === originOf(hops);
      return isSame && addNothing(library, way.slice(0, -1), hops) ? way[0] : undefined;
    });
    if (door) return door;
  }
  return undefined;
}
