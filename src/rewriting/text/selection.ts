import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { canonicalPathOf, upFrom } from '../../files/paths';
import { escapeRegExp } from '../../options/escape-regexp';
import { withSlashes } from '../../options/paths';
import type { FilePattern, FileSelection } from '../../options/types';
import { isStyleSheet } from '../../resolve/extensions';

/** Until a component is compiled, a name that only its template uses looks unused, so it is split afterwards. */
export const COMPONENT = /\.(?:vue|svelte)$/;

/** Where a bundler also tries `.css`, a configured `kit/tag` would be taken for `tag/index.css`, not `tag/index.mjs`. */
export const withoutSheets = (extensions: readonly string[]): string[] =>
  extensions.filter((extension) => !isStyleSheet(extension));

/** For paths with forward slashes. A file is selected if it is included, and either not excluded or asked for. */
export interface SelectionPatterns {
  /** Unset if every file is. */
  included: RegExp[] | undefined;
  excluded: RegExp[];
  askedFor: RegExp[];
}

/** The part of a glob that is on disk is taken as it is written, and also in its canonical form. */
function expressionsForGlob(pattern: string, directory: string): RegExp[] {
  const { makeRe } = require('picomatch') as typeof import('picomatch');
  // Backslashes separate folders, except as in `\(shop\)`.
  const glob = withSlashes(pattern.replace(/\\([([][^\\/]*)\\([)\]])/g, '$1$2')).replace(/(?<=.)\/$/, '');
  // A folder stands for all that is in it. Parentheses without `|` are part of a name, as in app/(shop).
  const compile = (text: string): RegExp[] =>
    [text, `${text}/**`].map((each) =>
      makeRe(each.replace(/(?<![!?*+@])\(([^()|]*)\)/g, '\\($1\\)'), { dot: true, windows: false }),
    );
  if (glob.startsWith('**')) return compile(glob);

  const path = resolve(directory, glob);
  const base = [...upFrom(path)].find((folder) => folder === resolve(directory) || existsSync(folder)) ?? path;
  const withoutEnd = (folder: string): string => withSlashes(folder).replace(/\/$/, '');
  const spellings = new Set([base, canonicalPathOf(base) ?? base].map(withoutEnd));
  const prefix = [...spellings].map(escapeRegExp).join('|');
  return compile(`BASE${withSlashes(path).slice(withoutEnd(base).length)}`).map(
    ({ source }) => new RegExp(source.replace('BASE', () => `(?:${prefix})`)),
  );
}

const expressionsFor = (patterns: FilePattern, directory: string): RegExp[] =>
  [patterns].flat().flatMap((pattern) =>
    typeof pattern === 'string'
      ? expressionsForGlob(pattern, directory)
      : // A global expression would remember a position from one file to the next.
        new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, '')),
  );

const namingPackages = (include: FilePattern | undefined): (string | RegExp)[] =>
  [include ?? []].flat().filter((pattern) => String(pattern).includes('node_modules'));

/** Whether it is certain that no file in node_modules is selected. */
export function excludesAllPackages({ include, exclude }: FileSelection): boolean {
  if (!exclude) return !namingPackages(include).length;
  const isUsual = (pattern: string | RegExp): boolean =>
    typeof pattern === 'string' ? /^\*\*\/node_modules(\/\*\*)?$/.test(pattern) : pattern.source === 'node_modules';
  return [exclude].flat().some(isUsual);
}

/** node_modules is left out unless `exclude` is given or `include` names it. */
export function selectionPatterns({ include, exclude }: FileSelection, directory: string): SelectionPatterns {
  return {
    included: include ? expressionsFor(include, directory) : undefined,
    excluded: expressionsFor(exclude ?? /[\\/]node_modules[\\/]/, directory),
    askedFor: expressionsFor(exclude ? [] : namingPackages(include), directory),
  };
}

export const fileSelector = (selection: FileSelection, directory: string): ((filename: string) => boolean) =>
  selectorFrom(selectionPatterns(selection, directory));

export function selectorFrom({ included, excluded, askedFor }: SelectionPatterns): (filename: string) => boolean {
  return (filename) => {
    const paths = [filename, canonicalPathOf(filename) ?? filename].map(withSlashes);
    const matches = (expression: RegExp): boolean => paths.some((path) => expression.test(path));
    return (included?.some(matches) ?? true) && (!excluded.some(matches) || askedFor.some(matches));
  };
}
