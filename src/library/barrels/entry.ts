import { dirname, join } from 'node:path';
import { isDirectory } from '../files/disk';
import { probe } from '../resolve/existence';
import type { Library } from '../resolve/library';
import { isBundle } from './route';
import { ifReadable, sourceModule } from '../exports/source-module';
import { marksEsModule, Tracer } from './trace';

/** The file that the host loads for the library's name. */
export function entryOf(library: Library): string | undefined {
  return library.remember('entry', () => {
    const value = library.resolve(library.name);
    return { value, paths: [value ?? library.location.root] };
  }).value;
}

/** The index of the build that a computed path lies in, such as `es/index.js` for `library/es/missing`. */
export function buildEntryOf(library: Library, specifier: string): string | undefined {
  const base = library.pathOf(library.name);
  const folders = specifier.startsWith(`${library.name}/`)
    ? specifier
        .slice(library.name.length + 1)
        .split('/')
        .slice(0, -1)
    : [];
  for (let depth = 1; base && depth <= folders.length; depth++) {
    const path = folders.slice(0, depth).join('/');
    const index = isDirectory(join(base, path)) ? probe(library, `${library.name}/${path}`)?.file : undefined;
    if (index && sourceModule(index) && dirname(index).startsWith(join(base, path))) return index;
    // A build's entry may be named after the package.
    const entry = entryOf(library);
    if (entry && dirname(entry) === join(base, path)) return entry;
  }
  return undefined;
}

/** `own`: a value apart from the named exports. `opaque`: the entry's text does not tell. */
export type DefaultExport = 'own' | 'none' | 'opaque';

export function defaultExportOf(library: Library, entry: string): DefaultExport {
  return library.remember(`default\0${entry}`, () => ({
    value: ifReadable(() => readDefaultExport(library, entry)) ?? 'opaque',
    paths: [entry],
  })).value;
}

function readDefaultExport(library: Library, entry: string): DefaultExport {
  const module = sourceModule(entry);
  if (!module || isBundle(library, module)) return 'opaque';
  const trace = new Tracer(library).trace(entry, 'default');
  if (trace === 'missing') return 'none';
  if (trace === 'unknown') return 'opaque';
  return marksEsModule(library, entry) === false ? 'none' : 'own';
}
