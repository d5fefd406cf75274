// Outside watch mode, Rollup's `cache` option reuses a module's transform whenever its own text is unchanged. So each
// module keeps the stamps of the files that its output was read from.

import { statSync } from 'node:fs';
import type { Pass } from '../shared/rollup-api/passes';

type Stamps = Record<string, string>;

const keyOf = (pass: Pass): string => `on-demand:${pass}`;

function readStamp(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino}:${size}:${mtimeMs}:${ctimeMs}`;
  } catch {
    return '';
  }
}

/** Looks at each file once, so make one for each build. */
export class FileStamps {
  private readonly stamps = new Map<string, string>();

  metaFor(pass: Pass, paths: readonly string[]): object | undefined {
    if (!paths.length) return undefined;
    return { [keyOf(pass)]: Object.fromEntries(paths.map((path) => [path, this.stampOf(path)])) };
  }

  isStale(meta: Record<string, Stamps | undefined>): boolean {
    return Object.entries({ ...meta[keyOf('last')], ...meta[keyOf('first')] }).some(
      ([path, stamp]) => this.stampOf(path) !== stamp,
    );
  }

  private stampOf(path: string): string {
    const stamp = this.stamps.get(path) ?? readStamp(path);
    this.stamps.set(path, stamp);
    return stamp;
  }
}
