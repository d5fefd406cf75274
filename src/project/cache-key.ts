import { digestOf, observationsIn, Reads, type Fact, type Observation, type Tracker } from '../files/tracker';
import { Log } from './log';

type Row = [fact: string, path: string, argument: string, digest: string];

const keyOf = (observation: Observation): string =>
  JSON.stringify([observation.fact.name, observation.path, observation.argument, digestOf(observation)] satisfies Row);

/**
 * Jest, Vitest and older babel-loaders cannot be told which files an output was read from. They put `token` in their
 * own cache keys instead. It is the id of a log of all that any process has read, and changes when any of that does.
 */
export class CacheKey {
  private readonly log: Log;
  private logId = '';
  private logged = new Reads();
  /** What `add` has gone through, for each filter. */
  private readonly seen = new Map<unknown, WeakSet<object>>();

  constructor(
    private readonly tracker: Tracker,
    private readonly facts: readonly Fact[],
    directory: string | undefined,
  ) {
    this.log = new Log(directory, '.log');
  }

  get token(): string {
    // A process that loses the race to start the next log gets the winner's, which has to be checked too.
    for (let keys = this.log.update(); !this.adopt(keys) || !this.tracker.isCurrent(this.logged);)
      keys = this.log.restart();
    return this.log.id;
  }

  /** All that any process has read under the token that was last asked for. */
  get reads(): Reads {
    return this.logged;
  }

  /** Says what an output was read from. Call `save` before the host keeps that output under the token. */
  add(reads: Reads, filter?: (observation: Observation) => boolean): void {
    if (!this.logId) void this.token;
    const seen = this.seen.get(filter) ?? new WeakSet();
    this.seen.set(filter, seen);
    for (const observation of observationsIn(reads, seen)) {
      if (filter && !filter(observation)) continue;
      this.log.set(keyOf(observation), observation.stamp);
      this.logged.sources.push(observation);
    }
    if (!this.tracker.isCurrent(reads)) this.logged.isStale = true;
  }

  /** An answer of plain data that every process shares for as long as the token lasts. */
  remember<Value>(question: string, compute: () => Value): Value {
    const key = JSON.stringify(question);
    if (!this.logId || !this.tracker.isCurrent(this.logged) || !this.log.entries.has(key)) void this.token;
    const stored = this.log.entries.get(key);
    if (stored !== undefined) {
      this.tracker.note(this.logged);
      return JSON.parse(stored) as Value;
    }
    const reads = this.tracker.newReads();
    const value = this.tracker.track(reads, compute);
    this.add(reads);
    this.log.set(key, JSON.stringify(value));
    return value;
  }

  save(): void {
    this.log.save();
  }

  /** Whether what other processes have read still holds. If so, it is checked from now on like our own reads. */
  private adopt(keys: readonly string[]): boolean {
    const { log } = this;
    if (this.logId !== log.id) {
      this.logged.isStale = true;
      [this.logId, this.logged] = [log.id, this.tracker.newReads()];
      this.seen.clear();
    }
    for (const key of new Set(keys)) {
      if (!key.startsWith('[')) continue;
      const [name, path, argument, digest] = JSON.parse(key) as Row;
      const fact = this.facts.find((known) => known.name === name);
      const observation = fact && { fact, path, argument, digest, stamp: log.entries.get(key) ?? '' };
      if (!observation || !this.tracker.holds(observation)) return false;
      // A file that was only touched has a new stamp, which spares the next process reading it.
      log.set(key, observation.stamp);
      this.logged.sources.push(observation);
    }
    return true;
  }
}
