const matchers = new Map<string, (path: string) => boolean>();

/** picomatch is loaded at the first glob, since most configurations have none. */
export function matchesGlob(path: string, glob: string): boolean {
  let matches = matchers.get(glob);
  if (!matches) {
    const picomatch = require('picomatch') as typeof import('picomatch');
    matchers.set(glob, (matches = picomatch(glob, { dot: true })));
  }
  return matches(path);
}
