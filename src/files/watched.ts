import { readFileSync, statSync } from 'node:fs';

/** One thing that was read from a path. Either half may be missing until it is asked for. */
interface Observation {
  result?: { value: unknown };
  digest?: string;
}

interface WatchedPath {
  stamp: string;
  size: number;
  text?: string;
  /** By the fact's name and its argument. */
  observations: Map<string, Observation>;
}

interface Fact {
  read(path: string, argument: string): unknown;
  describe(value: never): string | undefined;
}

/** An observation as it is stored on disk. */
export interface Recorded {
  path: string;
  stamp: string;
  key: string;
  digest: string;
}

const facts = new Map<string, Fact>();
const watched = new Map<string, WatchedPath>();
let journal: [path: string, key: string][] = [];
let changes = 0;
let nextRefresh = 0;

/** Changes whenever the path does. Installers may keep a file's mtime, so the inode and ctime count too. */
function stat(path: string): { stamp: string; size: number } {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats) return { stamp: `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`, size: stats.size };
  } catch {
    // A file in place of a folder, a name too long, no permission: nothing can be imported from there.
  }
  return { stamp: '', size: 0 };
}

function watch(path: string): WatchedPath {
  let known = watched.get(path);
  if (!known) watched.set(path, (known = { ...stat(path), observations: new Map() }));
  return known;
}

function observe(path: string, key: string, fact: Fact, argument: string): Observation {
  const { observations } = watch(path);
  let observation = observations.get(key);
  if (!observation?.result) {
    observations.set(key, (observation = { ...observation, result: { value: fact.read(path, argument) } }));
    journal.push([path, key]);
  }
  return observation;
}

function digestOf(key: string, observation: Observation): string {
  if (observation.digest === undefined) {
    const text = facts.get(key.split('\0', 1).join(''))?.describe(observation.result?.value as never) ?? '';
    const { createHash } = require('node:crypto') as typeof import('node:crypto');
    observation.digest = text.length < 28 ? text : createHash('sha1').update(text).digest('base64');
  }
  return observation.digest;
}

function currentDigest(path: string, key: string): string | undefined {
  const [name = '', argument = ''] = key.split('\0');
  const fact = facts.get(name);
  const known = watch(path).observations.get(key);
  return known ? digestOf(key, known) : fact && digestOf(key, observe(path, key, fact, argument));
}

/**
 * Declares one thing that can be read from a file or a folder, such as a module's imports. It is read once. When the
 * path changes it is read again, and only a different description counts as a change: an edit to a function's body
 * leaves the imports as they were, so no cache is emptied. `read` must look at no other path, and must not throw.
 */
export function defineFact<Value>(
  name: string,
  read: (path: string, argument: string) => Value,
  describe: (value: Value) => string | undefined = JSON.stringify,
): (path: string, argument?: string) => Value {
  const fact = { read, describe };
  facts.set(name, fact);
  return (path, argument = '') =>
    observe(path, argument ? `${name}\0${argument}` : name, fact, argument).result?.value as Value;
}

/** For use inside a fact, so that several facts share one reading of the file. */
export const textOf = (path: string): string =>
  (watch(path).text ??= readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));

export const sizeOf = (path: string): number => watch(path).size;

/** Goes up with each change. Whatever was derived from the disk before that is out of date. */
export const changeCount = (): number => changes;

/** Looks at the disk again. Tells whether anything that a decision was read from has changed. */
export function refresh(): boolean {
  const start = Date.now();
  const restamped = [...watched].filter(([path, { stamp }]) => stat(path).stamp !== stamp);
  // The one timer. Babel never says that a new build has begun, and a look at every path for each file would cost
  // more than the rest of the plugin. Waiting 100 times as long as a look takes keeps it to 1% of the time.
  nextRefresh = start + 100 * Math.max(Date.now() - start, watched.size / 800);

  for (const [path] of restamped) watched.delete(path);
  const hasChanged = restamped.some(([path, { observations }]) =>
    [...observations].some(([key, observation]) => digestOf(key, observation) !== currentDigest(path, key)),
  );
  if (!hasChanged) return false;
  changes++;
  journal = journal.filter(([path, key]) => watched.get(path)?.observations.get(key)?.result);
  return true;
}

export function refreshIfDue(): void {
  if (Date.now() >= nextRefresh) refresh();
}

/** Refreshes only if one of these paths has changed. */
export function refreshIfChanged(paths: readonly (string | undefined)[]): boolean {
  return paths.some((path) => path !== undefined && stat(path).stamp !== watch(path).stamp) && refresh();
}

/** The observations from `start` on. The count starts again after a change. */
export function recordedSince(start: number): { records: Recorded[]; end: number } {
  const records = journal.slice(start).flatMap(([path, key]) => {
    const { stamp = '', observations } = watched.get(path) ?? {};
    const observation = observations?.get(key);
    return observation ? [{ path, stamp, key, digest: digestOf(key, observation) }] : [];
  });
  return { records, end: journal.length };
}

/** Whether what another process saw still holds. If so, it is watched from now on, without having been read. */
export function adopt({ path, stamp, key, digest }: Recorded): boolean {
  const known = watch(path);
  if (known.stamp === stamp && !known.observations.has(key)) known.observations.set(key, { digest });
  return currentDigest(path, key) === digest;
}
