import { statSync } from 'node:fs';
import { hashOf } from './hash';
import { upFrom } from './paths';

/** One thing that can be read from a path, such as a module's imports. `read` looks at no other path and never throws. */
export interface Fact<Value = unknown> {
  name: string;
  read(path: string, argument: string): Value;
}

/** A fact as it was when its path had this stamp. One that another process made has a digest in place of the value. */
export interface Observation {
  fact: Fact;
  path: string;
  argument: string;
  stamp: string;
  value?: unknown;
  digest?: string;
  lastReader?: Reads;
}

/** All that one answer was read from: observations, and the reads of other answers. */
export class Reads {
  readonly sources: (Reads | Observation)[] = [];
  lastReader?: Reads;
  isStale = false;
  constructor(public checkedAt = -1) {}
}

interface PathState {
  /** Changes whenever the path does. Empty if nothing is there. */
  stamp: string;
  size: number;
  checkedAt: number;
  observations: Map<string, Observation>;
}

function stat(path: string): { stamp: string; size: number } {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    // Installers may keep a file's mtime, so the inode and ctime count too.
    if (stats) return { stamp: `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`, size: stats.size };
  } catch {
    // A file in place of a folder, a name too long, no permission: nothing can be imported from there.
  }
  return { stamp: '', size: 0 };
}

export function digestOf(observation: Observation): string {
  if (observation.digest === undefined) {
    const text = JSON.stringify(observation.value) ?? '';
    observation.digest = text.length < 24 ? text : hashOf(text);
  }
  return observation.digest;
}

export interface Seen {
  has(source: object): boolean;
  add(source: object): unknown;
}

/** The observations behind some reads. Those in `seen` are passed over, and the others are added to it. */
export function* observationsIn(reads: Reads, seen: Seen): Generator<Observation> {
  // No list is copied: one may hold a whole project, and the caller may want only the first few.
  const path = [{ reads, left: reads.sources.length }];
  for (let top = path[0]; top; top = path[path.length - 1]) {
    const source = top.left ? top.reads.sources[--top.left] : undefined;
    if (!source) path.pop();
    else if (!seen.has(source)) {
      seen.add(source);
      if (source instanceof Reads) path.push({ reads: source, left: source.sources.length });
      else yield source;
    }
  }
}

/**
 * Notes what each answer is read from, and tells whether that still holds. An edit to a function's body changes the
 * file's stamp but not the fact "imports", so the answers that were read from its imports stay.
 */
export class Tracker {
  private readonly paths = new Map<string, PathState>();
  private reader: Reads | undefined;
  /** Goes up with each `invalidate`. Within one revision, an answer is checked only once. */
  private revision = 0;
  /** The revision in which every path was last invalidated. */
  private allInvalidatedAt = 0;

  /** How often a path has been looked at again, and found as it was. */
  needlessChecks = 0;

  /** These paths, or any if none are given, may have changed. Nothing is read until an answer is asked for again. */
  invalidate(paths?: Iterable<string>): void {
    this.revision++;
    if (!paths) this.allInvalidatedAt = this.revision;
    // A file that comes or goes changes its folder, which may itself be new.
    for (const path of [...(paths ?? [])].flatMap((changed) => [...upFrom(changed)])) {
      const state = this.paths.get(path);
      if (state) state.checkedAt = -1;
    }
  }

  stateOf(path: string): Readonly<PathState> {
    let state = this.paths.get(path);
    if (state && state.checkedAt >= this.allInvalidatedAt) return state;
    const { stamp, size } = stat(path);
    if (state?.stamp === stamp) {
      state.checkedAt = this.revision;
      this.needlessChecks++;
    } else this.paths.set(path, (state = { stamp, size, checkedAt: this.revision, observations: new Map() }));
    return state;
  }

  /** Looks at the disk: whether the file is there, and unchanged up to the nearest folder that has been seen before. */
  isAsKnown(file: string): boolean {
    for (const path of upFrom(file)) {
      const [{ stamp }, known] = [stat(path), this.paths.get(path)];
      if (!stamp || (known && known.stamp !== stamp)) return false;
      if (known && path !== file) return true;
    }
    return false;
  }

  read<Value>(fact: Fact<Value>, path: string, argument = ''): Value {
    const observation = this.observe(fact, path, argument);
    this.note(observation);
    return observation.value as Value;
  }

  newReads(): Reads {
    return new Reads(this.revision);
  }

  /** Runs `action`, and adds what it reads to `reads`. */
  track<Value>(reads: Reads, action: () => Value): Value {
    const outer = this.reader;
    this.reader = reads;
    try {
      return action();
    } finally {
      this.reader = outer;
      this.note(reads);
    }
  }

  /** The answer that is being worked out rests on this too. */
  note(source: Reads | Observation): void {
    const { reader } = this;
    if (!reader || source.lastReader === reader || source === reader) return;
    source.lastReader = reader;
    reader.sources.push(source);
  }

  /** Walks without recursion, since answers rest on each other as deeply as modules import each other. */
  isCurrent(root: Reads): boolean {
    if (root.isStale || root.checkedAt === this.revision) return !root.isStale;
    const path = [{ reads: root, next: 0 }];
    for (let top = path[0]; top; top = path[path.length - 1]) {
      const source = top.reads.sources[top.next++];
      if (!source) {
        top.reads.checkedAt = this.revision;
        path.pop();
      } else if (source instanceof Reads ? source.isStale : !this.holds(source)) {
        for (const { reads } of path) reads.isStale = true;
        return false;
      } else if (source instanceof Reads && source.checkedAt !== this.revision) path.push({ reads: source, next: 0 });
    }
    return true;
  }

  holds(observation: Observation): boolean {
    const { fact, path, argument } = observation;
    const { stamp } = this.stateOf(path);
    if (stamp === observation.stamp) return true;
    if (digestOf(this.observe(fact, path, argument)) !== digestOf(observation)) return false;
    observation.stamp = stamp;
    return true;
  }

  private observe(fact: Fact, path: string, argument: string): Observation {
    const { stamp, observations } = this.stateOf(path);
    const key = argument ? `${fact.name}\0${argument}` : fact.name;
    let observation = observations.get(key);
    if (!observation)
      observations.set(key, (observation = { fact, path, argument, stamp, value: fact.read(path, argument) }));
    return observation;
  }
}
