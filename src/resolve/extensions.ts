import { isFile, isInstalled } from '../files/disk';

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

export const isTypeScript = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file);

/** The path itself or with an extension that the host is known to try. */
export function withKnownExtension(path: string, known: readonly string[]): string | undefined {
  if (isFile(path)) return path;
  for (const extension of known) if (isFile(path + extension)) return path + extension;
  return undefined;
}

/** The files that the host might find for the path, if it is set up to. The likeliest comes first. */
export function* withLikelyExtensions(path: string): Generator<string> {
  const written = /\.\w+$/.exec(path)?.[0] ?? '';
  for (const extension of TYPESCRIPT_FOR[written] ?? []) {
    const source = path.slice(0, -written.length) + extension;
    if (isFile(source)) yield source;
  }
  // No host prefers these to a.js, nor a package's TypeScript source to its build.
  const behindJs = isInstalled(path) ? /\.(cjs|json|[cm]?tsx?)$/ : /\.(cjs|json)$/;
  for (const extension of LIKELY_EXTENSIONS) {
    if (!(behindJs.test(extension) && isFile(`${path}.js`)) && isFile(path + extension)) yield path + extension;
  }
}
