import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { isDirectory, isFile, listDirectory, manifestIn } from '../files/disk';
import type { Library } from './library';
import { SCRIPT_EXTENSIONS } from './resolver';
import { ifReadable, sourceModule } from '../exports/source-module';
import { specifierOf, spellingsOf } from './specifier';

export interface Existing {
  file: string;
  /** The specifier as given if it works, or else one that does. */
  specifier: string;
}

const NOT_A_MODULE = /\.(d\.[cm]?ts|map|flow|md|snap)$|\.(test|spec|stories)\.\w+$/;

function withAnyExtension(stem: string): string | undefined {
  const script = SCRIPT_EXTENSIONS.map((extension) => stem + extension).find(isFile);
  if (script) return script;
  const prefix = `${basename(stem)}.`;
  const names = listDirectory(dirname(stem)).filter((name) => name.startsWith(prefix) && !NOT_A_MODULE.test(name));
  return names.map((name) => join(dirname(stem), name)).find(isFile);
}

/** A file that some host could load for a path: hosts differ in the extensions that they try. */
function findOnDisk(path: string): string | undefined {
  if (isFile(path)) return path;
  if (isFile(`${path}.js`)) return `${path}.js`;
  return (isDirectory(path) ? withAnyExtension(join(path, 'index')) : undefined) ?? withAnyExtension(path);
}

function find(library: Library, specifier: string, path: string, fullySpecified: boolean): Existing | undefined {
  const hasExports = Boolean(library.location.manifest?.exports);
  // The common case needs no resolver, which then is not even loaded.
  const plainFile = hasExports || fullySpecified || manifestIn(path) ? undefined : findOnDisk(path);
  if (plainFile) return { file: plainFile, specifier };

  const resolved = library.resolve(specifier);
  if (resolved && (!fullySpecified || spellingsOf(library, resolved, true).includes(specifier)))
    return { file: resolved, specifier };
  const file = resolved ?? findOnDisk(path);
  if (!file) return undefined;
  const respelled = specifierOf(library, realpathSync.native(file), fullySpecified);
  if (respelled) return { file, specifier: respelled };
  return resolved || !hasExports ? { file, specifier } : undefined;
}

/** Looks for what a specifier inside the library points at. */
export function probe(library: Library, specifier: string, fullySpecified = false): Existing | undefined {
  return library.remember(`${fullySpecified ? 'full' : 'probe'}\0${specifier}`, () => {
    const [, bare = specifier, query = ''] = /^([^?]*)(\?.*)?$/.exec(specifier) ?? [];
    const path = library.pathOf(bare);
    if (path === undefined) return { value: undefined, paths: [] };
    const existing = find(library, bare, path, fullySpecified);
    return existing
      ? { value: { ...existing, specifier: existing.specifier + query }, paths: [existing.file] }
      : { value: undefined, paths: [path, dirname(path)] };
  }).value;
}

/** As `probe`, but spells out .mjs and .cjs, which not every host tries. */
export function probeForAnyHost(library: Library, specifier: string, fullySpecified: boolean): Existing | undefined {
  const existing = probe(library, specifier, fullySpecified);
  return /\.[cm]js$/.test(existing?.file ?? '') ? probe(library, specifier, true) : existing;
}

/** For a path outside any library. Undefined where that cannot be told: it is not absolute, or its folder is not there yet. */
export function existsOutside(path: string): boolean | undefined {
  return isAbsolute(path) && isDirectory(dirname(path)) ? findOnDisk(path) !== undefined : undefined;
}

/** Whether a module surely has no default export, so that a default import of it would be undefined. */
export function lacksDefault(library: Library, file: string): boolean {
  return library.remember(`lacks-default\0${file}`, () => {
    const module = sourceModule(file);
    const value = ifReadable(() => {
      if (
        !module ||
        /export default|as default\b|export \{ default \}|exports\.default\b|exports\[["']default|module\.exports =/.test(
          module.text,
        )
      )
        return false;
      const { format, marksEsModule, exports, incomplete, stars } = module.summary;
      return (
        (format === 'esm' || marksEsModule) && !incomplete && exports.size + stars.length > 0 && !exports.has('default')
      );
    });
    return { value: value ?? false, paths: [file] };
  }).value;
}

/** The pattern of a style that is missing for the component in `segment`, if no other component has one either. */
export function unshippedPattern(library: Library, specifier: string, segment: string): string | undefined {
  const start = specifier.indexOf(`/${segment}`, library.location.prefix.length) + 1;
  const [before, after] = [specifier.slice(0, start), specifier.slice(start + segment.length)];
  const folder = start ? library.pathOf(before) : undefined;
  if (folder === undefined) return undefined;
  const anySiblingHas = library.remember(`siblings\0${before}\0${after}`, () => ({
    value: listDirectory(folder).some(
      (name) => findOnDisk(join(folder, name.replace(/\..*$/, '') + after)) !== undefined,
    ),
    paths: [folder],
  })).value;
  return anySiblingHas ? undefined : `${before}*${after}`;
}
