import { readdirSync, readFileSync } from 'node:fs';
import type { Fact } from './tracker';

/** A package.json. Its fields are as the author wrote them, so their types are not known. */
export type Manifest = Readonly<Record<string, unknown>>;

export const withoutBom = (text: string): string => text.replace(/^\uFEFF/, '');

export const readText = (path: string): string => withoutBom(readFileSync(path, 'utf8'));

/** A fact that is `fallback` where the path cannot be read. Reporting that is the host's job. */
export function factOr<Value>(name: string, fallback: Value, read: Fact<Value>['read']): Fact<Value> {
  return {
    name,
    read(path, argument): Value {
      try {
        return read(path, argument);
      } catch {
        return fallback;
      }
    },
  };
}

export const TEXT = factOr('text', '', readText);
export const LISTING = factOr<readonly string[]>('listing', [], (path) => readdirSync(path).sort());
export const MANIFEST = factOr('manifest', {}, (path) => Object(JSON.parse(readText(path))) as Manifest);
