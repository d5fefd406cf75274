import { dirname, join, resolve } from 'node:path';
import { isInside } from '../../files/paths';
import type { ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { isScript } from '../../resolve/extensions';
import { subpathsOf, targetsIn } from '../../resolve/package-exports';
import { isPath } from '../../resolve/specifier-kinds';
import { probe } from '../library/existence';
import type { Library } from '../library/library';
import { marksEsModule, traceExport } from './trace';

/** The index of the build that a computed path lies in, such as `es/index.js` for `library/es/missing`. */
export function buildEntryOf(
  library: Library,
  libraryName: string,
  findEntry: () => string | undefined,
  specifier: string,
): string | undefined {
  const base = library.pathOf(libraryName);
  const folders = specifier.startsWith(`${libraryName}/`) ? specifier.slice(libraryName.length + 1).split('/') : [];
  for (let depth = 1; base && depth < folders.length; depth++) {
    const path = folders.slice(0, depth).join('/');
    const index = library.files.isDirectory(join(base, path))
      ? probe(library, `${libraryName}/${path}`)?.file
      : undefined;
    if (index && isScript(index) && isInside(index, join(base, path))) return index;
    // A build's entry may be named after the package.
    const entry = findEntry();
    if (entry && dirname(entry) === join(base, path)) return entry;
  }
  return undefined;
}

/** Whether package.json offers this file for the specifier under some host's settings. An alias to it changes nothing. */
export function isDeclaredEntry(library: Library, specifier: string, file: string): boolean {
  return library.remember(`entry\0${specifier}\0${file}`, () => declaresEntry(library, specifier, file));
}

function declaresEntry(library: Library, specifier: string, file: string): boolean {
  const { manifest = {}, root } = library;
  const subpath = `.${specifier.slice(library.prefix.length)}`;
  const fields = subpath === '.' ? ['main', 'module', 'browser', 'react-native', 'jsnext:main', 'jsnext'] : [];
  const paths = [
    ...fields.flatMap((field) => targetsIn(manifest[field])),
    ...targetsIn(subpathsOf(manifest.exports)[subpath]),
  ];
  return [subpath, ...paths].some((path) => library.resolver.resolve(resolve(root, path), root) === file);
}

/** An entry that loads no module of its own package is one bundle, and a parse of it would find nothing. */
export function isBundle(graph: ModuleGraph, entry: string): boolean {
  const isOwn = (source: string): boolean =>
    isPath(source) ||
    graph.files.packageRootOf(graph.resolver.fileOf(source, entry) ?? '') === graph.files.packageRootOf(entry);
  const imports = graph.records.importsOf(entry);
  if (imports.some(({ source }) => isOwn(source))) return false;
  // An entry that gathers other packages loads none of its own either, but most of its exports are theirs.
  const { exports = [], stars = [] } = imports.some(({ isCertain }) => isCertain) ? graph.records.exportsOf(entry) : {};
  return exports.filter(([, value]) => value !== 'own').length + stars.length <= exports.length / 2;
}

/** A small bundle is parsed all the same, to tell a name that it defines from one that it lacks. */
export const isLargeBundle = (graph: ModuleGraph, entry: string): boolean =>
  graph.files.sizeOf(entry) > 65536 && graph.remember(`bundles\0${entry}`, () => isBundle(graph, entry));

/** Whether a module passes on names from another. One that cannot be read counts, so that `check` can say so. */
export function isBarrel(graph: ModuleGraph, file: string): boolean {
  return graph.remember(`barrels\0${file}`, () => {
    const reExports = (): boolean => {
      if (isLargeBundle(graph, file)) return false;
      const { stars, forwardsTo, exports: names } = graph.records.exportsOf(file);
      return stars.length > 0 || forwardsTo !== undefined || names.some(([, item]) => item !== 'own');
    };
    return isScript(file) && (ifReadable(reExports) ?? true);
  });
}

/** `own`: a value apart from the named exports. `opaque`: the entry's text does not tell. */
export type DefaultExport = 'own' | 'none' | 'opaque';

export function defaultExportOf(graph: ModuleGraph, entry: string): DefaultExport {
  const read = (): DefaultExport => {
    if (!isScript(entry) || isBundle(graph, entry)) return 'opaque';
    const trace = traceExport(graph, entry, 'default');
    if (trace === 'missing') return 'none';
    if (trace === 'unknown') return 'opaque';
    return marksEsModule(graph, entry) === false ? 'none' : 'own';
  };
  return graph.remember(`defaultExports\0${entry}`, () => ifReadable(read) ?? 'opaque');
}
