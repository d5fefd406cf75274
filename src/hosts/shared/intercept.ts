export type Method = (...args: unknown[]) => unknown;

/** Runs in a method's stead. `call` runs the method itself, with the same arguments. */
export type Around = (call: () => unknown, args: unknown[]) => unknown;

export const intercepted =
  (object: object, method: Method, around: Around): Method =>
  (...args) =>
    around(() => method.apply(object, args), args);

/** Replaces those of the methods that the object has. Versions of a tool differ in which they have. */
export function intercept(object: object, names: readonly string[], around: Around): void {
  const methods = object as Record<string, Method | undefined>;
  for (const name of names) {
    const method = methods[name];
    if (method) methods[name] = intercepted(object, method, around);
  }
}

export const beforeEachCall = (object: object, names: readonly string[], before: (...args: unknown[]) => void): void =>
  intercept(object, names, (call, args) => (before(...args), call()));
