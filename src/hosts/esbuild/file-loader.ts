import { basename } from 'node:path';
import type { Language } from '../../rewriting/text/parse';
import type { BuildOptions } from './api';

/** As in esbuild, the longest extension wins: `.txt.js` over `.js`. */
function loaderFor(path: string, { loader: loaders }: BuildOptions): string | undefined {
  const extensions = basename(path)
    .split('.')
    .map((_, index, parts) => `.${parts.slice(index + 1).join('.')}`);
  const configured = extensions.map((extension) => loaders?.[extension]).find(Boolean);
  return configured ?? /\.(?:[cm](?=[jt]s$))?([jt]sx?)$/.exec(path)?.[1];
}

/** Undefined for a file that esbuild does not load as a script. */
export function languageUnder(loader: string, path: string, options: BuildOptions): Language | undefined {
  const name = loader === 'default' ? loaderFor(path, options) : loader;
  return name === 'ts' || name === 'tsx' ? name : name === 'js' || name === 'jsx' ? 'js' : undefined;
}
