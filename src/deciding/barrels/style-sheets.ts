import { ifReadable } from '../../project/records';
import { isScript } from '../../resolve/extensions';
import type { Library } from '../library/library';
import { SideEffects } from './side-effects';

function collect(library: Library, sideEffects: SideEffects, file: string, seen: Set<string>): string[] | undefined {
  if (seen.size === seen.add(file).size) return [];
  if (!isScript(file)) return [file];
  const { graph } = library;
  const record = ifReadable(() => graph.records.exportsOf(file));
  if (!record) return undefined;
  // CSS-in-JS: the component loads this module itself, and a build would drop the import.
  if (record.exports.length && sideEffects.of(file) === 'none') return [];
  if (record.hasOwnCode && (ifReadable(() => graph.records.loadTimeOf(file))?.runsCode ?? true)) return undefined;
  const sheets: string[] = [];
  for (const source of graph.sourcesOf(file)) {
    const next = library.resolver.fileOf(source, file);
    const found = next === undefined ? undefined : collect(library, sideEffects, next, seen);
    if (!found) return undefined;
    sheets.push(...found);
  }
  return sheets;
}

/** The sheets, in order, that a style module comes down to. Undefined if it does more than load sheets. */
export function sheetsBehind(library: Library, file: string): string[] | undefined {
  return library.remember(`sheets\0${file}`, () =>
    collect(library, new SideEffects(library.graph, undefined, library.root), file, new Set()),
  );
}
