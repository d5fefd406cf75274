import type { Library } from '../resolve/library';
import { ifReadable, sourceModule, type SourceModule } from '../exports/source-module';

// Only what runs as the module loads: import and export declarations, and require calls on unindented lines.
const STATIC_SOURCE = /(?:^\s*import|\bfrom)\s*["']([^"'\n]+)["']/gm;
const TOP_LEVEL_REQUIRE = /^(?![\s/*]|function\b).*?\brequire\(["']([^"'\n]+)["']\)/gm;
const COMMENT = /^[ \t]*(?:\/\*[^]*?\*\/|\/\/.*)/gm;
const TYPE_IMPORT = /^\s*(?:import|export) type\b[^;'"]*["'][^"'\n]+["']/gm;

const sourcesCache = new WeakMap<SourceModule, string[]>();

function sourcesOf(module: SourceModule): string[] {
  let sources = sourcesCache.get(module);
  if (!sources) {
    const text = (ifReadable(() => module.text) ?? '').replace(COMMENT, '').replace(TYPE_IMPORT, '');
    sources = [...text.matchAll(STATIC_SOURCE), ...text.matchAll(TOP_LEVEL_REQUIRE)].map(([, source = '']) => source);
    sourcesCache.set(module, sources);
  }
  return sources;
}

/** The library's own modules that a module loads, in order. */
export function ownImportsOf(library: Library, file: string): string[] {
  const module = sourceModule(file);
  if (!module) return [];
  return sourcesOf(module)
    .filter((source) => /^[.#]/.test(source) || library.contains(source))
    .map((source) => library.resolveLink(module, source))
    .filter((next): next is string => next !== undefined && library.subpathOf(next) !== undefined);
}

/** Tarjan's algorithm: the import cycles below `start`, dependencies first, each led by the module at which it is entered. */
function cyclesBelow(library: Library, start: string): string[][] {
  const cycles: string[][] = [];
  const stack: string[] = [];
  const places = new Map<string, number>();
  const visit = (file: string): number => {
    const place = stack.push(file) - 1;
    places.set(file, place);
    let lowest = place;
    for (const next of ownImportsOf(library, file)) lowest = Math.min(lowest, places.get(next) ?? visit(next));
    if (lowest < place) return lowest;
    const members = stack.splice(place);
    for (const member of members) places.set(member, Infinity);
    if (members.length > 1) cycles.push(members);
    return Infinity;
  };
  visit(start);
  return cycles;
}

function firstReached(
  library: Library,
  file: string,
  wanted: ReadonlySet<string>,
  seen = new Set<string>(),
): string | undefined {
  if (wanted.has(file)) return file;
  seen.add(file);
  for (const next of ownImportsOf(library, file)) {
    const found = seen.has(next) ? undefined : firstReached(library, next, wanted, seen);
    if (found) return found;
  }
  return undefined;
}

/**
 * The order in which a cycle's modules run depends on where it is entered. Gives the modules to load ahead of
 * `file`, so that each cycle below it is entered where the entry would enter it.
 */
export function cycleDoors(library: Library, entry: string, file: string): string[] {
  return cyclesBelow(library, file).flatMap((members) => {
    const door = firstReached(library, entry, new Set(members));
    return door === undefined || door === members[0] ? [] : [door];
  });
}
