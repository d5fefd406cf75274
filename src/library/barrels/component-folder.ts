import { basename, dirname, join } from 'node:path';
import { listDirectory, upFrom } from '../files/disk';
import type { Library } from '../resolve/library';
import { isNamedAfter } from './route';

const hasStyle = (folder: string): boolean => listDirectory(folder).some((name) => /^style(\.|$)/.test(name));

/**
 * The specifier of the component that provides a name, to which a style's path is added: the folder named after
 * the export, else the nearest one with a style, else the nearest one. A module with no folder stands for itself.
 */
export function componentPathOf(
  library: Library,
  entry: string,
  providers: readonly string[],
  name: string,
): string | undefined {
  const deepest = providers.at(-1);
  if (deepest === undefined) return undefined;
  return library.remember(`component\0${entry}\0${name}\0${deepest}`, () => {
    // The build's own folder holds the style of the whole library.
    const isComponent = (folder: string): boolean => library.isBelow(entry, folder);
    const folders = [...providers].reverse().flatMap((file) => [...upFrom(dirname(file))].filter(isComponent));
    const indexFolders = providers
      .filter((file) => basename(file).startsWith('index.'))
      .map((file) => dirname(file))
      .filter(isComponent);
    const path =
      folders.find((folder) => isNamedAfter(folder, name)) ??
      folders.find(hasStyle) ??
      (isNamedAfter(deepest, name) ? undefined : (indexFolders.at(-1) ?? folders[0])) ??
      join(dirname(deepest), basename(deepest).replace(/\..*$/, ''));
    return { value: library.plainSpecifier(library.subpathOf(path) ?? ''), paths: [dirname(deepest)] };
  }).value;
}
