// Tests replace the members of `fs`, so these are taken once, before any test code of this process has seen them.
const { readFileSync, readdirSync, statSync } = require('node:fs') as typeof import('node:fs');

/** Derives a value from a file's text, and again only once the file has changed. Undefined for a missing file. */
export function cachedByFile<Value>(derive: (text: string) => Value): (path: string) => Value | undefined {
  const cache = new Map<string, { stamp: string; value: Value }>();
  return (path) => {
    try {
      const { ino, size, mtimeMs, ctimeMs } = statSync(path);
      const stamp = `${ino}:${size}:${mtimeMs}:${ctimeMs}`;
      let entry = cache.get(path);
      if (entry?.stamp !== stamp) cache.set(path, (entry = { stamp, value: derive(readFileSync(path, 'utf8')) }));
      return entry.value;
    } catch {
      return undefined;
    }
  };
}

export function entriesOf(directory: string): import('node:fs').Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}

export function hashOf(...texts: string[]): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha1').update(texts.join('\0')).digest('base64').slice(0, 16);
}

export const hashOfFile = cachedByFile(hashOf);
