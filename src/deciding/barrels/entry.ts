import { dirname, join, resolve } from 'node:path';
import { ifReadable, importsOf, isScript, outline, summaryOf } from '../../modules/source-module';
import { isDirectory, isInside } from '../../files/disk';
import { packageRootOf } from '../../files/manifest';
import { idOf, Memo } from '../../files/memo';
import { sizeOf } from '../../files/watched';
import { probe } from '../../resolve/existence';
import type { Library } from '../../resolve/library';
import { subpathsOf, targetsIn } from '../../resolve/package-exports';
import type { Resolver } from '../../resolve/resolver';
import { isPath } from '../../resolve/specifier-kinds';
import { marksEsModule, traceExport } from './trace';

/** The index of the build that a computed path lies in, such as `es/index.js` for `library/es/missing`. */
export function buildEntryOf(
  library: Library,
  libraryName: string,
  entry: string | undefined,
  specifier: string,
): string | undefined {
  const base = library.pathOf(libraryName);
  const folders = specifier.startsWith(`${libraryName}/`) ? specifier.slice(libraryName.length + 1).split('/') : [];
  for (let depth = 1; base && depth < folders.length; depth++) {
    const path = folders.slice(0, depth).join('/');
    const index = isDirectory(join(base, path)) ? probe(library, `${libraryName}/${path}`)?.file : undefined;
    if (index && isScript(index) && isInside(index, join(base, path))) return index;
    // A build's entry may be named after the package.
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
export function isBundle(resolver: Resolver, entry: string): boolean {
  const isOwn = (source: string): boolean =>
    isPath(source) || packageRootOf(resolver.fileOf(source, entry) ?? '') === packageRootOf(entry);
  return !importsOf(entry).some(({ source }) => isOwn(source));
}

/** A small bundle is parsed all the same, to tell a name that it defines from one that it lacks. */
export const isLargeBundle = (resolver: Resolver, entry: string): boolean =>
  sizeOf(entry) > 65536 && bundles.get(`${idOf(resolver)}\0${entry}`, () => isBundle(resolver, entry));

const bundles = new Memo<string, boolean>();
const barrels = new Memo<string, boolean>();

/** Whether a module passes on names from another. One that cannot be read counts, so that `check` can say so. */
export function isBarrel(resolver: Resolver, file: string): boolean {
  return barrels.get(`${idOf(resolver)}\0${file}`, () => {
    const reExports = (): boolean => {
      if (!outline(file).mayReExport || isLargeBundle(resolver, file)) return false;
      const { stars, forwardsTo, exports: names } = summaryOf(file);
      return stars.length > 0 || forwardsTo !== undefined || [...names.values()].some((item) => item !== 'own');
    };
    return isScript(file) && (ifReadable(reExports) ?? true);
  });
}

/** `own`: a value apart from the named exports. `opaque`: the entry's text does not tell. */
export type DefaultExport = 'own' | 'none' | 'opaque';

const defaultExports = new Memo<string, DefaultExport>();

export function defaultExportOf(resolver: Resolver, entry: string): DefaultExport {
  const read = (): DefaultExport => {
    if (!isScript(entry) || isBundle(resolver, entry)) return 'opaque';
    const trace = traceExport(resolver, entry, 'default');
    if (trace === 'missing') return 'none';
    if (trace === 'unknown') return 'opaque';
    return marksEsModule(resolver, entry) === false ? 'none' : 'own';
  };
  return defaultExports.get(`${idOf(resolver)}\0${entry}`, () => ifReadable(read) ?? 'opaque');
}
