import { basename, dirname, join } from 'node:path';
import type { Files } from '../../files/files';
import { upFrom } from '../../files/paths';
import type { Library } from '../library/library';
import { isNamedAfter, lettersOf } from '../library/specifier';

const hasStyle = (files: Files, folder: string): boolean =>
  files.listDirectory(folder).some((name) => /^style(\.|$)/.test(name));

/** A child may be defined in its parent's folder and still have a style of its own: `form-item` for XyFormItem in `form`. */
function styledSibling(files: Files, folder: string, exportName: string): string | undefined {
  const withoutPrefix = /^[A-Z][a-z]*([A-Z].*)$/.exec(exportName)?.[1];
  for (const name of /^[A-Z]/.test(exportName) ? [exportName, withoutPrefix ?? exportName] : []) {
    const sibling = files.listDirectory(dirname(folder)).find((other) => lettersOf(other) === lettersOf(name));
    if (sibling !== undefined && hasStyle(files, join(dirname(folder), sibling))) return join(dirname(folder), sibling);
  }
  return undefined;
}

/**
 * The specifier of the component that provides an export, to which a style's path is added: the folder named after
 * the export, else the nearest one with a style, else the nearest one. A module with no folder stands for itself.
 * `files` are the modules below the entry that the export passes through.
 */
export function componentPathOf(
  library: Library,
  entry: string,
  files: readonly string[],
  exportName: string,
): string | undefined {
  const deepest = files[files.length - 1];
  if (deepest === undefined) return undefined;
  return library.remember(`component\0${entry}\0${exportName}\0${deepest}`, () => {
    // The build's own folder holds the style of the whole library.
    const isComponent = (folder: string): boolean => library.isBelow(entry, folder);
    const folders = [...files].reverse().flatMap((file) => [...upFrom(dirname(file))].filter(isComponent));
    const indexFolders = files
      .filter((file) => basename(file).startsWith('index.'))
      .map((file) => dirname(file))
      .filter(isComponent);
    const styled = (): string | undefined => {
      const nearest = folders.find((folder) => hasStyle(library.files, folder));
      return nearest && (styledSibling(library.files, nearest, exportName) ?? nearest);
    };
    const path =
      folders.find((folder) => isNamedAfter(folder, exportName)) ??
      styled() ??
      (isNamedAfter(deepest, exportName) ? undefined : (indexFolders.pop() ?? folders[0])) ??
      join(dirname(deepest), basename(deepest).replace(/\..*$/, ''));
    return library.plainSpecifier(library.subpathOf(path) ?? '');
  });
}
