import { changeCount } from './watched';

/** A map for results derived from the disk. It is emptied whenever something that was read has changed. */
export class Memo<Key, Value> {
  private readonly values = new Map<Key, Value>();
  private changes = changeCount();

  get(key: Key, compute: () => Value): Value {
    if (this.changes !== changeCount()) {
      this.changes = changeCount();
      this.values.clear();
    }
    const known = this.values.get(key);
    if (known !== undefined || this.values.has(key)) return known as Value;
    const value = compute();
    this.values.set(key, value);
    return value;
  }
}

const ids = new WeakMap<object, number>();
let lastId = 0;

/** A number that stands for an object or a function in a key made of text. */
export function idOf(value: object | undefined): number {
  if (value && !ids.has(value)) ids.set(value, ++lastId);
  return (value && ids.get(value)) ?? 0;
}
