import { readdirSync, readFileSync, statSync } from 'node:fs';

function ifPresent<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export const entriesOf = (directory: string): { name: string; isDirectory: boolean }[] =>
  (ifPresent(() => readdirSync(directory, { withFileTypes: true })) ?? []).map((entry) => ({
    name: entry.name,
    isDirectory: entry.isDirectory(),
  }));

export const isFile = (path: string): boolean => ifPresent(() => statSync(path).isFile()) ?? false;
export const readScript = (path: string): string | undefined => ifPresent(() => readFileSync(path, 'utf8'));
