import { isObject, registeredModule, type JestModule, type JestRequire } from './internals';

/** A module's exports that test code has got hold of, with their properties as they were then. */
export class HeldExports {
  isSpiedOn = false;
  private readonly original: PropertyDescriptorMap;

  constructor(readonly exports: object) {
    this.original = Object.getOwnPropertyDescriptors(exports) as PropertyDescriptorMap;
  }

  hasChanged(name: string): boolean {
    const [before, now] = [this.original[name], Object.getOwnPropertyDescriptor(this.exports, name)];
    return !Object.is(before?.value, now?.value) || before?.get !== now?.get;
  }
}

/** One lifetime of Jest's module registry. `resetModules` ends it, and `isolateModules` runs in one of its own. */
export class Registry {
  readonly held = new Map<string, HeldExports>();
  readonly skippedBarrels = new Set<string>();
  /** Any module of this registry. Jest also resets between tests, with no call to see, and then this one is gone. */
  private sample: JestModule | undefined;
  private readonly spiedOn = new WeakSet<object>();

  constructor(readonly isIsolated = false) {}

  isCurrent(require: JestRequire): boolean {
    return this.isIsolated || !this.sample || registeredModule(require, this.sample.filename) === this.sample;
  }

  noteLoaded(module: JestModule | undefined): void {
    if (!this.sample?.loaded) this.sample = module ?? this.sample;
  }

  hold(file: string, exports: unknown): void {
    if (isObject(exports) && this.held.get(file)?.exports !== exports) this.held.set(file, new HeldExports(exports));
  }

  /** Called before the spy is installed. The object may have reached the test by any path. */
  noteSpy(require: JestRequire, object: unknown): void {
    if (!isObject(object) || this.spiedOn.has(object)) return;
    this.spiedOn.add(object);
    for (const file of this.skippedBarrels)
      if (registeredModule(require, file)?.exports === object) this.hold(file, object);
    for (const held of this.held.values()) held.isSpiedOn ||= held.exports === object;
  }
}
