import { extname } from 'node:path';
import type { Files } from '../files/files';
import { isInstalled } from '../files/paths';

export const SCRIPT_EXTENSIONS = ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.tsx', '.mts', '.cts'];

/** What hosts are commonly set up to try. Create React App has the `.web` ones, and Vue CLI `.vue`. */
const LIKELY_EXTENSIONS = [...SCRIPT_EXTENSIONS, '.vue', '.json', '.web.js', '.web.jsx', '.web.ts', '.web.tsx'];

/** TypeScript lets `./a.js` stand for a.ts. */
const TYPESCRIPT_FOR: Readonly<Record<string, string[] | undefined>> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};

/** False for a style sheet, JSON or a Vue file. Nothing is known of their exports. */
export const isScript = (file: string): boolean => SCRIPT_EXTENSIONS.includes(extname(file));

export const isTypeScript = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file);

/** The path itself or with an extension that the host is known to try. */
export function withKnownExtension(files: Files, path: string, known: readonly string[]): string | undefined {
  if (files.isFile(path)) return path;
  for (const extension of known) if (files.isFile(path + extension)) return path + extension;
  return undefined;
}

/** The files that the host might find for the path, if it is set up to. The likeliest comes first. */
export function* withLikelyExtensions(files: Files, path: string): Generator<string> {
  const written = /\.\w+$/.exec(path)?.[0] ?? '';
  for (const extension of TYPESCRIPT_FOR[written] ?? []) {
    const source = path.slice(0, -written.length) + extension;
    if (files.isFile(source)) yield source;
  }
  // No host prefers these to a.js, nor a package's TypeScript source to its build.
  const behindJs = isInstalled(path) ? /\.(cjs|json|[cm]?tsx?)$/ : /\.(cjs|json)$/;
  for (const extension of LIKELY_EXTENSIONS) {
    if (!(behindJs.test(extension) && files.isFile(`${path}.js`)) && files.isFile(path + extension))
      yield path + extension;
  }
}
