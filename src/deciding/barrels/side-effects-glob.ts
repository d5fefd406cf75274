const ANY_FOLDERS = '(?:[^/]*(?:/|$))*';

function sourceOf(glob: string): string {
  let groups = 0;
  return glob.replace(/((?<=^|\/)\*{2,}(?:\/|$))|\*+|[^\w[\]-]/g, (part, wholeSegment?: string) => {
    if (part.startsWith('*')) return wholeSegment ? ANY_FOLDERS : '[^/]*';
    if (part === '?') return '.';
    groups += Number(part === '{') - Number(part === '}');
    if (part === '{' || part === '}') return part === '{' ? '(?:' : ')';
    return part === ',' && groups > 0 ? '|' : `\\${part}`;
  });
}

/**
 * Reads a glob of `sideEffects` as webpack does, for paths such as `./src/a.js`. One without a slash matches in any
 * folder, and `(shop)`, `!` and `+` are plain text. A glob that cannot be read might mean any file.
 */
export function sideEffectsMatcher(glob: string): (path: string) => boolean {
  const anchored = glob.includes('/') ? glob.replace(/^\//, './') : `**/${glob}`;
  // `./pages/[id].js` is a class of letters to webpack, but its author meant that very file.
  const spellings = [sourceOf(anchored), sourceOf(anchored.replace(/[[\]]/g, '?'))];
  try {
    const pattern = new RegExp(`^(?:\\./)?(?:${spellings.join('|')})$`);
    return (path) => pattern.test(path);
  } catch {
    return () => true;
  }
}
