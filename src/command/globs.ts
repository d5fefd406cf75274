import { relative } from 'node:path';
import { withSlashes } from '../options/paths';

/** Every tool reads `?` as any one character, but they escape differently. So `[id].ts` becomes `?id?.ts`. */
export function globFor(root: string, file: string): string {
  return withSlashes(relative(root, file))
    .replace(/[[\]{}()*\\|]/g, '?')
    .replace(/^(?!\.\.\/)/, './');
}

/** The globs that match a file, widest first. `./src/a.entity.ts` has one for `.entity.ts` anywhere, and one for src. */
function globsMatching(root: string, file: string): string[] {
  const own = globFor(root, file);
  const segments = own.split('/');
  const kind = /(?<=.)\.[^.]+\.[^.]+$/.exec(segments.pop() ?? '')?.[0];
  const folders = segments.map((_, depth) => segments.slice(0, depth + 1).join('/'));
  return [
    ...folders.flatMap((folder) => [
      ...(folder === '.' ? [] : [`${folder}/**`]),
      ...(kind ? [`${folder}/**/*${kind}`] : []),
    ]),
    own,
  ];
}

/** Few globs that match each of `files` and none of `others`. A file that shares none with another is given by its path. */
export function coveringGlobs(root: string, files: readonly string[], others: readonly string[]): string[] {
  const tooWide = new Set(others.flatMap((file) => globsMatching(root, file)));
  const choices = files.map((file) => globsMatching(root, file).filter((glob) => !tooWide.has(glob)));
  const matches = new Map<string, number>();
  for (const glob of choices.flat()) matches.set(glob, (matches.get(glob) ?? 0) + 1);
  // Of those that match the most files, the narrowest.
  const best = (globs: string[]): string | undefined =>
    globs.reverse().sort((a, b) => (matches.get(b) ?? 0) - (matches.get(a) ?? 0))[0];
  return [...new Set(choices.map((globs, index) => best(globs) ?? globFor(root, files[index] as string)))];
}
