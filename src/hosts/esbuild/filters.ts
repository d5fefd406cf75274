// esbuild tests a filter on its native side, and each file that passes costs a round trip to JavaScript. Its regular
// expressions have no lookahead, so "not this folder" has to be spelled out letter by letter.
import type { Rule } from '../../options/rule';
import type { EsbuildOptions } from '../../options/types';
import { SCRIPT } from '../../resolve/extensions';
import { packageNameOf } from '../../resolve/specifier-kinds';
import { excludesAllPackages } from '../../rewriting/text/selection';
import type { BuildOptions } from './api';

const SLASH = String.raw`[\\/]`;
const ANY_NAME = String.raw`[^\\/]*`;

/** Matches any name of a folder but these, which are made of letters and underscores. */
function nameOtherThan(names: readonly string[]): string {
  const initials = [...new Set(names.map((name) => name.slice(0, 1)).filter(Boolean))];
  const restsAfter = (initial: string): string[] =>
    names.filter((name) => name.startsWith(initial)).map((name) => name.slice(1));
  const choices = [
    String.raw`[^${initials.join('')}\\/]${ANY_NAME}`,
    ...initials.map((initial) => initial + nameOtherThan(restsAfter(initial))),
  ];
  return `(?:${choices.join('|')})${names.includes('') ? '' : '?'}`;
}

const foldersOtherThan = (...names: string[]): string => `(?:${nameOtherThan(names)}${SLASH})*`;

/** The scripts that the options may select. */
export function scriptFilter(options: EsbuildOptions): RegExp {
  if (options.filter) return options.filter;
  if (!excludesAllPackages(options)) return SCRIPT;
  return new RegExp(`^${foldersOtherThan('node_modules')}${ANY_NAME}${SCRIPT.source}`);
}

/** The installed files that may be the CommonJS entry of a library that the rules cover. */
export function commonJsEntryFilter(rules: readonly Rule[], { alias }: BuildOptions): RegExp {
  const folders = rules.map(({ libraryName }) => packageNameOf(libraryName).replace(/[^\w@-]/g, '.'));
  const isKnown = !alias && rules.every(({ matchedBy }) => matchedBy === 'name');
  const library = isKnown ? `(?:${folders.join('|')})` : ANY_NAME;
  return new RegExp(`node_modules${SLASH}${library}${SLASH}${foldersOtherThan('es', 'esm')}${ANY_NAME}\\.c?js$`);
}
