import type { Library } from '../resolve/library';
import { isDeclaredPure } from './side-effects';
import { ifReadable, sourceModule } from '../exports/source-module';

function collect(library: Library, file: string, seen: Set<string>): string[] | undefined {
  if (seen.has(file)) return [];
  seen.add(file);
  const module = sourceModule(file);
  if (!module) return [file];
  const summary = ifReadable(() => module.summary);
  if (!summary) return undefined;
  // CSS-in-JS: the component loads this module itself, and a build would drop the import.
  if (summary.exports.size && isDeclaredPure(file)) return [];
  if (summary.runsCode) return undefined;
  const sheets: string[] = [];
  for (const source of summary.sources) {
    const next = library.resolveLink(module, source);
    const found = next === undefined ? undefined : collect(library, next, seen);
    if (!found) return undefined;
    sheets.push(...found);
  }
  return sheets;
}

/** The sheets, in order, that a style module comes down to. Undefined if it does more than load sheets. */
export function sheetsBehind(library: Library, file: string): string[] | undefined {
  return library.remember(`sheets\0${file}`, () => {
    const seen = new Set<string>();
    return { value: collect(library, file, seen), paths: [...seen] };
  }).value;
}
