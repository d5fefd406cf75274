import { readFileSync } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import type { SourceMap } from './transform';

/** Continues our map with the one of the step before. A map that cannot be read is left out. */
export function composeMaps(own: SourceMap, earlier: unknown): object {
  if (!earlier) return own;
  // Typed here, since the package's own CommonJS declarations do not parse.
  const remapping = require('@jridgewell/remapping') as (maps: unknown[], loader: () => null) => object;
  try {
    return { ...remapping([own, earlier], () => null) };
  } catch {
    return own;
  }
}

/** The map that a compiled file points at. */
export function linkedMap(code: string, filename: string): object | undefined {
  const url = [...code.matchAll(/^\/\/[#@] sourceMappingURL=(\S+)/gm)].pop()?.[1];
  if (url === undefined) return undefined;
  try {
    if (url.startsWith('data:'))
      return JSON.parse(Buffer.from(url.slice(url.indexOf(',') + 1), 'base64').toString()) as object;
    const map = JSON.parse(readFileSync(resolve(dirname(filename), decodeURIComponent(url)), 'utf8')) as {
      sourceRoot?: string;
    };
    return { ...map, sourceRoot: posix.join(posix.dirname(url), map.sourceRoot ?? '') };
  } catch {
    return undefined;
  }
}
