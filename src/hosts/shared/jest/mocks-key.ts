import { dirname } from 'node:path';
import { hashOf } from '../../../files/hash';
import type { ProjectMocks } from '../mocks/scan';
import { isWatchingInBand } from './runs';

const keys = new WeakMap<ProjectMocks, string>();

/** All that `keepingMocked` depends on, for a cache key. A second mock of the same package leaves it as it is. */
export function mocksKey(scan: ProjectMocks): string {
  if (isWatchingInBand()) return 'watching';
  let key = keys.get(scan);
  if (key === undefined) {
    const mocks = scan.mocks.map(({ specifier, file }) => (specifier.startsWith('.') ? dirname(file) : '') + specifier);
    keys.set(scan, (key = hashOf(String(scan.computedIn.length > 0), ...[...new Set(mocks)].sort())));
  }
  return key;
}
