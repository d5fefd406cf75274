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
function globMatcher(glob: string): (path: string) => boolean {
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

const PLAIN_PATH = /^(?:\.?\/|(?=.*\/))((?:[\w@-][\w@.-]*\/)*[\w@-][\w@.-]*)$/;

/** The same for a whole list. It may name hundreds of files, and those are looked up rather than tried one by one. */
export function sideEffectsMatcher(globs: readonly string[]): (path: string) => boolean {
  const paths = new Set<string>();
  const matchers: ((path: string) => boolean)[] = [];
  for (const glob of globs) {
    const plain = PLAIN_PATH.exec(glob)?.[1];
    if (plain) paths.add(`./${plain}`);
    else matchers.push(globMatcher(glob));
  }
  return (path) => paths.has(path) || matchers.some((matches) => matches(path));
}
