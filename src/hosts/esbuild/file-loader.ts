import { basename } from 'node:path';
import type { Language } from '../../rewriting/text/parse';
import type { BuildOptions } from './api';

const LANGUAGES = new Map<string, Language>([
  ['js', 'js'],
  ['jsx', 'js'],
  ['ts', 'ts'],
  ['tsx', 'tsx'],
]);
const DEFAULT_LOADERS: Record<string, string> = {
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.jsx': 'jsx',
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
};

/** As in esbuild, the longest extension wins: `.txt.js` over `.js`. */
function loaderFor(path: string, { loader: loaders }: BuildOptions): string | undefined {
  const name = basename(path);
  for (let dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
    const loader = loaders?.[name.slice(dot)] ?? DEFAULT_LOADERS[name.slice(dot)];
    if (loader) return loader;
  }
  return undefined;
}

/** Undefined for a file that esbuild does not load as a script. */
export function languageUnder(loader: string, path: string, options: BuildOptions): Language | undefined {
  return LANGUAGES.get((loader === 'default' ? loaderFor(path, options) : loader) ?? '');
}
