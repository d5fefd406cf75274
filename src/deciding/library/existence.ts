import { basename, dirname, isAbsolute, join, normalize } from 'node:path';
import type { Files } from '../../files/files';
import { SCRIPT_EXTENSIONS } from '../../resolve/extensions';
import type { Library } from './library';
import { specifierOf, spellingsOf } from './specifier';

export interface Existing {
  file: string;
  /** The specifier as given if it works, or else one that does. */
  specifier: string;
}

const NOT_A_MODULE = /\.(d\.[cm]?ts|map|flow|md|snap)$|\.(test|spec|stories)\.\w+$/;

function withAnyExtension(files: Files, stem: string): string | undefined {
  const script = SCRIPT_EXTENSIONS.map((extension) => stem + extension).find(files.isFile);
  if (script) return script;
  const prefix = `${basename(stem)}.`;
  const names = files
    .listDirectory(dirname(stem))
    .filter((name) => name.startsWith(prefix) && !NOT_A_MODULE.test(name));
  return names.map((name) => join(dirname(stem), name)).find(files.isFile);
}

/** A file that some host could load for a path: hosts differ in the extensions that they try. */
function findOnDisk(files: Files, path: string): string | undefined {
  if (files.isFile(path)) return path;
  if (files.isFile(`${path}.js`)) return `${path}.js`;
  return (
    (files.isDirectory(path) ? withAnyExtension(files, join(path, 'index')) : undefined) ??
    withAnyExtension(files, path)
  );
}

function find(library: Library, specifier: string, path: string, fullySpecified: boolean): Existing | undefined {
  const { hasExports, files } = library;
  const plainFile = hasExports || fullySpecified || files.manifestIn(path) ? undefined : findOnDisk(files, path);
  if (plainFile) return { file: plainFile, specifier };

  const resolved = library.resolve(specifier);
  if (resolved && (!fullySpecified || spellingsOf(library, resolved, true).includes(specifier)))
    return { file: resolved, specifier };
  const file = resolved ?? findOnDisk(files, path);
  if (!file) return undefined;
  const respelled = specifierOf(library, files.realPathOf(file), fullySpecified);
  if (respelled) return { file, specifier: respelled };
  return resolved || !hasExports ? { file, specifier } : undefined;
}

/** Looks for what a specifier inside the library points at. */
export function probe(library: Library, specifier: string, fullySpecified = false): Existing | undefined {
  return library.remember(`${fullySpecified ? 'full' : 'probe'}\0${specifier}`, () => {
    const [, bare = specifier, query = ''] = /^([^?]*)(\?.*)?$/.exec(specifier) ?? [];
    const path = library.pathOf(bare);
    const existing = path === undefined ? undefined : find(library, bare, path, fullySpecified);
    return existing && { ...existing, specifier: existing.specifier + query };
  });
}

/** As `probe`, but spells out .mjs and .cjs, which not every host tries. */
export function probeForAnyHost(library: Library, specifier: string, fullySpecified: boolean): Existing | undefined {
  const existing = probe(library, specifier, fullySpecified);
  return /\.[cm]js$/.test(existing?.file ?? '') ? probe(library, specifier, true) : existing;
}

/** For a path outside any library. Undefined if it is not absolute, or if its folder has yet to be generated. */
export function existsOutside(files: Files, path: string): boolean | undefined {
  if (!isAbsolute(path) || !files.isDirectory(dirname(normalize(path)))) return undefined;
  return findOnDisk(files, normalize(path)) !== undefined;
}

/** For `lib/alert/style`, gives `lib/*` + `/style` if no other component has such a style either. */
export function unshippedPattern(library: Library, specifier: string, segment: string): string | undefined {
  const { files } = library;
  const start = specifier.indexOf(`/${segment}`, library.prefix.length) + 1;
  const [before, after] = [specifier.slice(0, start), specifier.slice(start + segment.length)];
  const folder = start ? library.pathOf(before) : undefined;
  if (folder === undefined) return undefined;
  const anySiblingHas = library.remember(`siblings\0${before}\0${after}`, () =>
    files
      .listDirectory(folder)
      .some((name) => findOnDisk(files, join(folder, name.replace(/\..*$/, '') + after)) !== undefined),
  );
  return anySiblingHas ? undefined : `${before}*${after}`;
}
