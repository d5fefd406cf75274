import type { EntryReason } from '../../diagnostics/entry-reasons';
import { carriedPast, type Carried } from './carry';
import { importOf, type Linking, type ModuleImport } from './interop';
import type { Finding, Library } from '../resolve/library';
import { cycleDoors, ownImportsOf } from './load-order';
import { publicDoorTo } from './public-doors';
import { isDeclaredPure } from './side-effects';
import { sourceModule, UnreadableModule, type SourceModule } from '../exports/source-module';
import { specifierOf, stemOf } from '../resolve/specifier';
import { Tracer, type Hop } from './trace';

export type Shortcut = Carried & { module: ModuleImport };

/** How to reach an export without its entry. */
export interface Route {
  /** The imports that replace the entry, or why there are none. */
  outcome: Shortcut | EntryReason;
  /** The library's files that pass the export on, from below the entry down to where it is defined. */
  providers: string[];
  unreadable?: UnreadableModule;
}

const REASONS = { missing: 'not-exported', unknown: 'opaque', ambiguous: 'ambiguous' } as const;

const plain = (name: string): string => name.replace(/[^a-z0-9]/gi, '').toLowerCase();

export const isNamedAfter = (file: string, name: string): boolean => plain(stemOf(file)) === plain(name);

/** An entry that loads no module of its own library is one bundle, and a parse of it would find nothing. */
export function isBundle(library: Library, entry: SourceModule): boolean {
  const { text } = entry;
  return !/(?:\bfrom|\brequire\s*\()\s*["'][.#]/.test(text) && !text.includes(`${library.location.prefix}/`);
}

export function findRoute(library: Library, entry: string, name: string, linking: Linking): Finding<Route> {
  return library.remember(JSON.stringify(['route', entry, name, linking]), () => {
    const tracer = new Tracer(library);
    const stay = (outcome: EntryReason, unreadable?: UnreadableModule): Finding<Route> => ({
      value: { outcome, providers: [], unreadable },
      paths: [...new Set([entry, ...tracer.visited, unreadable?.file ?? entry])],
    });
    try {
      const module = sourceModule(entry);
      if (!module) return stay('defined-in-entry');
      // A small entry is parsed all the same, to tell a name that it defines from one that it lacks.
      if (module.text.length > 65536 && isBundle(library, module)) return stay('defined-in-entry');
      const trace = tracer.trace(entry, name);
      if (!Array.isArray(trace)) return stay(REASONS[trace]);

      const outside = trace.findIndex((hop, index) => index > 0 && library.subpathOf(hop.file) === undefined);
      const hops = outside < 0 ? trace : trace.slice(0, outside);
      if (hops.length === 1) return stay(outside < 0 ? 'defined-in-entry' : 'from-dependency');
      const paths = hops.map((hop) => hop.file);
      return { value: { outcome: bestShortcut(library, hops, name, linking), providers: paths.slice(1) }, paths };
    } catch (error) {
      if (error instanceof UnreadableModule) return stay('unreadable', error);
      throw error;
    }
  });
}

interface Stop extends Carried {
  hop: Hop;
  skipped: SourceModule[];
}

/** Prefers the first module that is named after the export, which is the public one by custom, and then the deepest. */
function bestShortcut(library: Library, hops: Hop[], name: string, linking: Linking): Shortcut | EntryReason {
  const stops: Stop[] = [];
  let reason: EntryReason = 'defined-in-entry';
  for (const [index, { file, source }] of hops.entries()) {
    const barrel = sourceModule(file);
    const hop = hops[index + 1];
    if (!barrel || !hop || source === undefined) break;
    const carried = carriedPast(library, barrel, source, linking.fullySpecified);
    if (typeof carried === 'string') {
      reason = carried;
      break;
    }
    const { leading = [], trailing = [], skipped = [] } = stops.at(-1) ?? {};
    stops.push({
      hop,
      skipped: [...skipped, barrel],
      leading: [...leading, ...carried.leading],
      trailing: [...carried.trailing, ...trailing],
    });
  }
  for (const stop of new Set([...stops.filter(({ hop }) => isNamedAfter(hop.file, name)), ...stops.toReversed()])) {
    const outcome = shortcutTo(library, stop, linking);
    if (typeof outcome !== 'string') return outcome;
    reason = outcome;
  }
  const deepest = stops.at(-1);
  if (reason !== 'hidden-by-exports' || !deepest || deepest.hop !== hops.at(-1)) return reason;
  const door = publicDoorTo(library, hops, name);
  const outcome = door && shortcutTo(library, { ...deepest, hop: door }, linking);
  return typeof outcome === 'object' ? outcome : reason;
}

function shortcutTo(
  library: Library,
  { hop, skipped, leading, trailing }: Stop,
  linking: Linking,
): Shortcut | EntryReason {
  const path = specifierOf(library, hop.file, linking.fullySpecified);
  if (!path) return 'hidden-by-exports';
  const boundary = sourceModule(hop.file)?.summary.boundary;
  if (skipped.some(({ summary }) => summary.boundary && summary.boundary !== boundary)) return 'directive-boundary';
  const module = importOf(library, hop.file, path, hop.pick, linking);
  if (!module) return 'interop';

  // Bundlers already load the modules of a pure package in any order, so only a way back to a barrel is looked for.
  const barrels = skipped.map(({ file }) => file);
  const doors = isDeclaredPure(hop.file)
    ? ownImportsOf(library, hop.file).filter((file) => barrels.includes(file))
    : cycleDoors(library, barrels[0] ?? hop.file, hop.file);
  const doorPaths = doors.flatMap((door) =>
    barrels.includes(door) ? [] : (specifierOf(library, door, linking.fullySpecified) ?? []),
  );
  return doorPaths.length < doors.length ? 'import-cycle' : { module, leading: [...leading, ...doorPaths], trailing };
}
