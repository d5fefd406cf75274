// What compiled code gets from a `require` of a skipped barrel, in Jest and in Node.
import type { Split, SplitExport } from '../../deciding/split';
import type { Unwrap } from '../../deciding/target';
import { isObject } from './is-object';

interface BarrelReader {
  read(wanted: SplitExport): unknown;
  /** Loads the real barrel. */
  readonly exports: unknown;
}

const member = (object: unknown, name: string): unknown => (object as Record<string, unknown>)[name];

export function isEsModule(exports: unknown): boolean {
  return isObject(exports) && Boolean(exports.__esModule);
}

export function defaultOf(exports: unknown): unknown {
  return isEsModule(exports) ? member(exports, 'default') : exports;
}

export function importFrom(exports: unknown, imported: string, unwrap?: Unwrap): unknown {
  // No interop helper has copied these exports, so there is nothing to unwrap.
  if (imported === '*') return exports;
  const value = imported === 'default' ? defaultOf(exports) : member(exports, imported);
  if (!unwrap) return value;
  return unwrap === 'if-marked' ? defaultOf(value) : (member(value, 'default') ?? value);
}

export type Getters = [name: string, get: () => unknown][];

/** An object with these getters, which passes any other name on to the real one: a method may read it from `this`. */
export function standIn(getters: Getters, real: () => unknown): object {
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

export function marked(object: object): object {
  return Object.defineProperty(object, '__esModule', { value: true });
}

/** Stands in for the barrel's exports, in code that was compiled to read them. */
export function barrelNamespace(barrel: BarrelReader, { exports }: Split): object {
  const gettersOf = (areMembers: boolean): Getters =>
    exports
      .filter((one) => one.isMemberOfDefault === areMembers)
      .map((one) => [one.exportName, () => barrel.read(one)]);
  const members = gettersOf(true);
  const realDefault = (): unknown => defaultOf(barrel.exports);
  const object = members.length ? standIn(members, realDefault) : undefined;
  return marked(standIn([['default', () => object ?? realDefault()], ...gettersOf(false)], () => barrel.exports));
}
