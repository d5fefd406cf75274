import { relative } from 'node:path';
import type { Position } from '../diagnostics/diagnostic';
import { withSlashes } from '../options/paths';

export interface Location extends Partial<Position> {
  /** Relative to the working directory. */
  file: string;
}

export const byPosition = (a: Location, b: Location): number =>
  (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);

/** A path as the output shows it. */
export const shortPath = (path: string): string => withSlashes(relative('.', path));
