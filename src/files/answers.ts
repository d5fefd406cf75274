import type { Reads, Tracker } from './tracker';

interface Answer<Value> {
  value: Value;
  reads: Reads;
}

type Table<Key, Value> = { get(key: Key): Answer<Value> | undefined; set(key: Key, answer: Answer<Value>): unknown };

/** A cache for values that are derived from the disk. Each one lasts while all that it was read from is unchanged. */
export class Answers<Key, Value> {
  /** Give a WeakMap as `table` if the keys are themselves answers, so that they can be freed. */
  constructor(
    private readonly tracker: Tracker,
    private readonly table: Table<Key, Value> = new Map(),
  ) {}

  get(key: Key, compute: () => Value): Value {
    return (this.find(key) ?? this.set([key], compute)).value;
  }

  /** The answer, if there is one that still holds. */
  find(key: Key): { value: Value } | undefined {
    const answer = this.table.get(key);
    if (!answer || !this.tracker.isCurrent(answer.reads)) return undefined;
    this.tracker.note(answer.reads);
    return answer;
  }

  /** Gives one answer to several keys, as to all the modules of a cycle. */
  set(keys: readonly Key[], compute: () => Value): { value: Value } {
    const reads = this.tracker.newReads();
    const answer = { value: this.tracker.track(reads, compute), reads };
    for (const key of keys) this.table.set(key, answer);
    return answer;
  }
}
