import { basename, dirname, join } from 'node:path';
import type { Manifest } from '../../files/facts';
import { subpathsOf, targetsIn } from '../../resolve/package-exports';
import type { Library } from './library';

interface ExportsIndex {
  /** Target → the subpaths that lead to it under some condition. */
  exact: Map<string, string[]>;
  patterns: { subpath: string; before: string; after: string }[];
}

/** A module's name as people say it: an index file goes by its folder. */
export function stemOf(file: string): string {
  const stem = basename(file).replace(/\..*$/, '');
  return stem === 'index' ? basename(dirname(file)) : stem;
}

export const lettersOf = (name: string): string => name.replace(/[^a-z0-9]/gi, '').toLowerCase();

/** `date-picker/index.js` is named after DatePicker. */
export const isNamedAfter = (path: string, exportName: string): boolean =>
  lettersOf(stemOf(path)) === lettersOf(exportName);

function indexOf(manifest: Manifest): ExportsIndex {
  const index: ExportsIndex = { exact: new Map(), patterns: [] };
  for (const [subpath, value] of Object.entries(subpathsOf(manifest.exports))) {
    for (const target of new Set(targetsIn(value))) {
      const [before = '', after] = target.split('*');
      if (after !== undefined) index.patterns.push({ subpath, before, after });
      else index.exact.set(target, [...(index.exact.get(target) ?? []), subpath]);
    }
  }
  return index;
}

/** Reads `exports` backwards: the subpaths that may lead to a file. */
function exportedSubpaths({ exact, patterns }: ExportsIndex, subpath: string): string[] {
  const target = `./${subpath}`;
  const matched = patterns
    .filter(
      ({ before, after }) =>
        target.startsWith(before) && target.endsWith(after) && target.length > before.length + after.length,
    )
    .map(({ subpath: pattern, before, after }) =>
      pattern.replace('*', () => target.slice(before.length, target.length - after.length)),
    );
  const shortestFirst = (subpaths: string[]): string[] =>
    subpaths.map((key) => key.slice(2)).sort((a, b) => a.length - b.length);
  return [...shortestFirst(exact.get(target) ?? []), ...shortestFirst(matched)];
}

/** Spellings without the extension, where every host would add the same one. Not all of them try .mjs or .cjs. */
function shortSubpaths(library: Library, file: string, subpath: string): string[] {
  // Without Metro's `.ios.js`, the specifier fits every platform.
  const forPlatform = (library.resolver.options.extensions ?? []).filter((known) => /^\.\w+\.[jt]sx?$/.test(known));
  const extension = [...forPlatform, '.js', '.jsx', '.ts', '.tsx'].find((candidate) => file.endsWith(candidate));
  if (!extension || library.files.isFile(`${file.slice(0, -extension.length)}.mjs`)) return [];
  const stem = subpath.slice(0, -extension.length);
  if (!stem.endsWith('/index')) return [stem];
  const folder = stem.slice(0, -'/index'.length);
  // A folder of the same name at the top, with a package.json that picks the build, is the public spelling.
  const publicFolder = folder.slice(folder.indexOf('/') + 1);
  const hasPublicFolder = library.files.isFile(join(library.root, publicFolder, 'package.json'));
  return [...(hasPublicFolder ? [publicFolder] : []), folder, stem];
}

/** The specifiers, best first, that the library's public paths offer for a file. Some may lead to another file. */
export function spellingsOf(library: Library, file: string, fullySpecified: boolean): string[] {
  const subpath = library.subpathOf(file);
  if (subpath === undefined) return [];
  const { manifest } = library;
  const subpaths =
    manifest && library.hasExports
      ? exportedSubpaths(
          library.remember('exports', () => indexOf(manifest)),
          subpath,
        )
      : [...(fullySpecified ? [] : shortSubpaths(library, file, subpath)), subpath];
  return subpaths.map((path) => library.plainSpecifier(path));
}

/** A specifier that the importer's host resolves to exactly this file. */
export function specifierOf(library: Library, file: string, fullySpecified: boolean): string | undefined {
  return library.remember(`specifier\0${fullySpecified}\0${file}`, () =>
    spellingsOf(library, file, fullySpecified).find((specifier) => library.resolve(specifier) === file),
  );
}
