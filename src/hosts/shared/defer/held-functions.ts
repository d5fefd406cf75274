import { isObject } from '../is-object';
import type { History } from './history';

const valueOf = (object: object, key: string): unknown => Object.getOwnPropertyDescriptor(object, key)?.value;

/** `api.get = stub` is a spy that no call tells of, so the exported functions that test code gets hold of are watched. */
export class HeldFunctions {
  private readonly functions: [object: object, key: string, value: unknown][] = [];
  private readonly seen = new WeakSet<object>();

  constructor(private readonly history: History) {}

  get isAnyReplaced(): boolean {
    return this.functions.some(([object, key, value]) => valueOf(object, key) !== value);
  }

  add(exports: unknown): void {
    if (!isObject(exports) || this.seen.has(exports)) return;
    this.seen.add(exports);
    for (const key of Object.keys(exports)) {
      const value = valueOf(exports, key);
      if (typeof value !== 'function') continue;
      this.history.watch(exports, key);
      this.functions.push([exports, key, value]);
    }
  }
}
