import type { Dirent } from 'node:fs';
import { hashOf } from '../../../files/hash';

const fs = require('node:fs') as typeof import('node:fs');
const members = fs as unknown as Record<string, unknown>;
const ORIGINALS =
  'appendFile close exists fstat link lstat mkdir open read readdir readFile readlink realpath rename rm stat write writeFile'
    .split(' ')
    .map((name) => [`${name}Sync`, members[`${name}Sync`]] as const);

/** Tests share `fs` with us. After `jest.spyOn(fs, 'readFileSync')`, we must neither read the spy's answers nor call it. */
export function withRealFs<Result>(action: () => Result): Result {
  const replaced = ORIGINALS.filter(([name, original]) => members[name] !== original);
  const spies = replaced.map(([name]) => [name, members[name]] as const);
  for (const [name, original] of replaced) Reflect.set(fs, name, original);
  try {
    return action();
  } finally {
    for (const [name, spy] of spies) Reflect.set(fs, name, spy);
  }
}

/** Derives a value from a file's text, and again only once the file has changed. Undefined for a missing file. */
export function cachedByFile<Value>(derive: (text: string) => Value): (path: string) => Value | undefined {
  const cache = new Map<string, { stamp: string; value: Value }>();
  const read = (path: string): Value => {
    const { ino, size, mtimeMs, ctimeMs } = fs.statSync(path);
    const stamp = `${ino}:${size}:${mtimeMs}:${ctimeMs}`;
    let entry = cache.get(path);
    if (entry?.stamp !== stamp) cache.set(path, (entry = { stamp, value: derive(fs.readFileSync(path, 'utf8')) }));
    return entry.value;
  };
  return (path) => {
    try {
      return withRealFs(() => read(path));
    } catch {
      return undefined;
    }
  };
}

export function entriesOf(directory: string): Dirent[] {
  try {
    return withRealFs(() => fs.readdirSync(directory, { withFileTypes: true }));
  } catch {
    return [];
  }
}

export const hashOfFile = cachedByFile(hashOf);
