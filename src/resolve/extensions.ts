import { basename, dirname, extname } from 'node:path';
import { factOr, LISTING } from '../files/facts';
import type { Files } from '../files/files';

export const SCRIPT_EXTENSIONS = ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.tsx', '.mts', '.cts'];
/** The same, for a tool that takes a pattern. */
export const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;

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

/** The extensions of style sheets, as part of a pattern. */
export const SHEET_EXTENSION = '(?:css|less|s[ac]ss|styl(?:us)?|p(?:ost)?css|sss)';
const STYLE_SHEET = new RegExp(`\\.${SHEET_EXTENSION}$`);
export const isStyleSheet = (path: string): boolean => STYLE_SHEET.test(path);

export const isTypeScript = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file);

/** A folder's files such as Button.ios.js, without platform and extension. Other new files leave this fact as it is. */
export const PLATFORM_FILES = factOr<readonly string[]>('platform files', [], (directory) =>
  LISTING.read(directory, '').flatMap(
    (name) => /^(.+)\.(?:ios|android|native|web|windows|macos|tvos|visionos)\.[jt]sx?$/.exec(name)?.[1] ?? [],
  ),
);

export const hasPlatformFile = (files: Files, path: string): boolean =>
  files.isDirectory(dirname(path)) &&
  files.tracker.read(PLATFORM_FILES, files.realPathOf(dirname(path))).includes(basename(path));

/** The files that the host might find for the path, if it is set up to. The likeliest comes first. */
export function withLikelyExtensions(files: Files, path: string): string[] {
  const written = extname(path);
  const sources = (TYPESCRIPT_FOR[written] ?? []).map((extension) => path.slice(0, -written.length) + extension);
  const found = files.extensionsOf(path, LIKELY_EXTENSIONS);
  // No host prefers these to a.js.
  const likely = found.includes('.js') ? found.filter((extension) => !/\.(cjs|json)$/.test(extension)) : found;
  return [...sources.filter(files.isFile), ...likely.map((extension) => path + extension)];
}
