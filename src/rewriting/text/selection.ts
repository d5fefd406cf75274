import { isAbsolute, posix } from 'node:path';
import { withSlashes } from '../../options/paths';
import type { FilePattern, FileSelection } from '../../options/types';

/** Until a component is compiled, a name that only its template uses looks unused, so it is split afterwards. */
export const COMPONENT = /\.(?:vue|svelte)$/;

/** Where a bundler also tries `.css`, a configured `kit/tag` would be taken for `tag/index.css`, not `tag/index.mjs`. */
export const withoutSheets = (extensions: readonly string[]): string[] =>
  extensions.filter((extension) => !/\.(?:css|less|s[ac]ss|styl)$/.test(extension));

/** For paths with forward slashes. A file is selected if it is included, and either not excluded or asked for. */
export interface SelectionPatterns {
  /** Unset if every file is. */
  included: RegExp[] | undefined;
  excluded: RegExp[];
  askedFor: RegExp[];
}

function expressionsFor(patterns: FilePattern, directory: string): RegExp[] {
  const base = withSlashes(directory).replace(/[-^$*+?.()|[\]{}!]/g, '\\$&');
  return [patterns].flat().flatMap((pattern) => {
    // A global expression would remember a position from one file to the next.
    if (typeof pattern !== 'string') return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
    const { makeRe } = require('picomatch') as typeof import('picomatch');
    const glob = isAbsolute(pattern) || pattern.startsWith('**') ? withSlashes(pattern) : posix.join(base, pattern);
    // A folder stands for all that is in it.
    return [glob, `${glob.replace(/\/$/, '')}/**`].map((each) => makeRe(each, { dot: true }));
  });
}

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
    const path = withSlashes(filename);
    const matches = (expression: RegExp): boolean => expression.test(path);
    return (included?.some(matches) ?? true) && (!excluded.some(matches) || askedFor.some(matches));
  };
}
