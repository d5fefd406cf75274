/** Compiles each glob once. picomatch is loaded at the first, since most configurations have none. */
export class Globs {
  private readonly matchers = new Map<string, (path: string) => boolean>();

  matches(path: string, glob: string): boolean {
    let matcher = this.matchers.get(glob);
    if (!matcher) {
      const picomatch = require('picomatch') as typeof import('picomatch');
      this.matchers.set(glob, (matcher = picomatch(glob, { dot: true })));
    }
    return matcher(path);
  }
}
