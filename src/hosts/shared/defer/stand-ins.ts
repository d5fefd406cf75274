// What a module holds in place of an import that has not loaded yet.
import type { Site } from '../../../modules/deferrable/types';

type Exports = Record<PropertyKey, unknown>;

/** Has a getter for each name, so that a compiler's `export *` passes them on without loading anything. */
export function namesOnly(names: Iterable<string>, marksEsModule: boolean, load: () => unknown): object {
  const standIn = marksEsModule ? Object.defineProperty({}, '__esModule', { value: true }) : {};
  for (const name of names)
    Object.defineProperty(standIn, name, { enumerable: true, get: () => (load() as Exports)[name] });
  return standIn;
}

/** Loading puts the real value in the variable, so each stand-in is used only once. */
function forVariable(target: object, methods: readonly string[], load: () => unknown): object {
  return new Proxy(target, {
    get(_, key) {
      if (key === '__esModule' && key in target) return true;
      const real = load() as Exports;
      const value = real[key];
      // The stand-in must not become `this`.
      const isMethod = typeof value === 'function' && methods.includes(key as string);
      return isMethod ? (Function.prototype.bind.call(value, real) as unknown) : value;
    },
    set: (_, key, value) => Reflect.set(Object(load()) as object, key, value),
    deleteProperty: (_, key) => Reflect.deleteProperty(Object(load()) as object, key),
  });
}

/** What the declaration of the site's variables is given. */
export function forDeclaration({ variables }: Site, target: object, load: () => unknown): object {
  const [first] = variables;
  if (first && first.key === undefined) return forVariable(target, first.methods, load);
  const methods = (key: string): string[] => variables.flatMap((one) => (one.key === key ? one.methods : []));
  return Object.fromEntries(
    variables.map(({ key = '' }) => [key, forVariable({}, methods(key), () => (load() as Exports)[key])]),
  );
}

/** Makes `object[key]` load at its first read, and be a plain property from then on. Gives what forces that. */
export function defineLazily(
  object: object,
  key: string,
  load: () => unknown,
  beforeSet: () => void,
): (() => unknown) | undefined {
  const settle = (value: unknown): unknown => {
    if (Reflect.getOwnPropertyDescriptor(object, key)?.get === get)
      Reflect.defineProperty(object, key, { value, writable: true });
    return value;
  };
  let depth = 0;
  const get = (): unknown => {
    // A read from inside the load, through a cycle, gets a value that is not final.
    depth++;
    try {
      return depth === 1 ? settle(load()) : load();
    } finally {
      depth--;
    }
  };
  const existing = Reflect.getOwnPropertyDescriptor(object, key);
  if (existing && !existing.writable) return undefined;
  function set(this: object, value: unknown): void {
    beforeSet();
    Reflect.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
  }
  return Reflect.defineProperty(object, key, { get, set, enumerable: true, configurable: true }) ? get : undefined;
}

/** For a timer that fires when the tests are over and nothing can load: any use of it does nothing. */
export function inert(): unknown {
  const value: unknown = new Proxy(function () {}, {
    get(target, key) {
      if (key === 'prototype') return target.prototype as unknown;
      if (key === Symbol.toPrimitive) return () => '';
      if (key === Symbol.iterator) return () => [][Symbol.iterator]();
      return key === 'then' ? undefined : value;
    },
    apply: () => value,
    construct: () => value as object,
  });
  return value;
}
