import { installedRootOf } from '../../../files/paths';
import { isObject } from '../is-object';
import { registeredModule, type JestModule, type JestRequire } from './internals';

const descriptorsOf = (object: object): PropertyDescriptorMap => Object.getOwnPropertyDescriptors(object);

/** A module's exports that test code has got hold of, with their properties as they were then. */
class HeldExports {
  isSpiedOn = false;
  readonly original: PropertyDescriptorMap;

  constructor(readonly exports: object) {
    this.original = descriptorsOf(exports);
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
  /** For each skipped barrel that copies, its modules' exports as it would have found them. */
  private readonly copied = new Map<string, Map<string, PropertyDescriptorMap>>();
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

  /** The barrel would load now, unless it has before. A test may have changed the exports that it holds already. */
  noteCopying(barrel: string): void {
    if (this.copied.has(barrel)) return;
    const inPackage = [...this.held].filter(([file]) => installedRootOf(file) === installedRootOf(barrel));
    this.copied.set(barrel, new Map(inPackage.map(([file, { exports }]) => [file, descriptorsOf(exports)])));
  }

  /** The module's exports without the spies and assignments that came after the barrel would have copied them. */
  copiedBy(barrel: string, file: string, exports: object): object {
    const copies = this.copied.get(barrel);
    const descriptors = copies?.get(file) ?? this.held.get(file)?.original ?? descriptorsOf(exports);
    copies?.set(file, descriptors);
    return Object.create(exports, descriptors) as object;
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
