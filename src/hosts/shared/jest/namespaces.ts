import { isObject } from '../is-object';
import { defaultOf, type SkippedBarrel } from './skipped-barrel';
import type { Split, SplitExport } from '../../../deciding/split';

type Getters = [name: string, get: () => unknown][];

/** An object with these getters, which passes any other name on to the real one: a method may read it from `this`. */
function standIn(getters: Getters, real: () => unknown): object {
  const set = (name: string | symbol, value: unknown): boolean => Reflect.set(real() as object, name, value);
  const others = new Proxy(Object.prototype, {
    get: (prototype, name) =>
      // `await import()` looks for `then`.
      typeof name === 'symbol' || name === 'then' || name in prototype
        ? Reflect.get(prototype, name)
        : Reflect.get(real() as object, name),
    set: (_prototype, name, value) => set(name, value),
  });
  const object = Object.create(others) as object;
  for (const [name, get] of getters)
    Object.defineProperty(object, name, {
      get,
      set: (value) => set(name, value),
      enumerable: true,
      configurable: true,
    });
  return object;
}

const marked = (object: object): object => Object.defineProperty(object, '__esModule', { value: true });

/** Stands in for the barrel's exports, in code that was compiled to read them. */
export function barrelNamespace(barrel: Pick<SkippedBarrel, 'read' | 'exports'>, { exports }: Split): object {
  const gettersOf = (areMembers: boolean): Getters =>
    exports
      .filter((one) => one.isMemberOfDefault === areMembers)
      .map((one) => [one.exportName, () => barrel.read(one)]);
  const members = gettersOf(true);
  const realDefault = (): unknown => defaultOf(barrel.exports);
  const object = members.length ? standIn(members, realDefault) : undefined;
  return marked(standIn([['default', () => object ?? realDefault()], ...gettersOf(false)], () => barrel.exports));
}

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
