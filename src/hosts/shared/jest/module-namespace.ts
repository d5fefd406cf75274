import type { SplitExport } from '../../../deciding/split';
import { marked, standIn, type Getters } from '../barrel-namespace';
import { isObject } from '../is-object';
import type { SkippedBarrel } from './skipped-barrel';

/** Stands in for one module's exports, in code whose imports were split before they were compiled. */
export function moduleNamespace(
  barrel: SkippedBarrel,
  taken: readonly SplitExport[],
  exports: unknown,
  hasInterop: boolean,
): unknown {
  const read = (one: SplitExport): unknown => (one.unwrap ? marked({ default: barrel.read(one) }) : barrel.read(one));
  // `const get = require('./api/get')` takes the exports themselves, so no getter can stand in.
  const isKept = ({ imported }: SplitExport): boolean =>
    imported === '*' || (imported === 'default' && !hasInterop && isObject(exports) && !exports.__esModule);
  const kept = taken.find(isKept);
  if (kept) return barrel.readsFromModule(kept) ? exports : read(kept);
  const getters: Getters = taken.map((one) => [one.imported, () => read(one)]);
  return marked(standIn(getters, () => Object(exports)));
}
