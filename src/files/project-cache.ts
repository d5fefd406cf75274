import { createHash, randomBytes } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_NAME } from '../diagnostics/diagnostic';
import { upFrom } from './disk';
import { adopt, changeCount, recordedSince, refresh, refreshIfDue, type Recorded } from './watched';

const { version } = require('../../package.json') as { version: string };
const MAX_LOG_LENGTH = 64 * 1024 * 1024;

/** One line of a log. Each observation is [path, stamp, key, digest, key, digest, …]. */
interface Batch {
  observations: string[][];
  entries: [key: string, value: string][];
}

const identify = ({ path, stamp, key }: Recorded): string => `${path}\0${stamp}\0${key}`;

function pack(records: readonly Recorded[]): string[][] {
  const byPath = new Map<string, string[]>();
  for (const { path, stamp, key, digest } of records) {
    const row = byPath.get(path) ?? [path, stamp];
    byPath.set(path, row);
    row.push(key, digest);
  }
  return [...byPath.values()];
}

function* unpack(rows: readonly string[][]): Generator<Recorded> {
  for (const [path = '', stamp = '', ...pairs] of rows) {
    for (let index = 0; index < pairs.length; index += 2)
      yield { path, stamp, key: pairs[index] ?? '', digest: pairs[index + 1] ?? '' };
  }
}

/** Another worker may be in the middle of a line. One that is still unfinished after a short wait is damage. */
function readWholeLines(log: string): string {
  for (let attempt = 0; ; attempt++) {
    const text = readFileSync(log, 'utf8');
    if (text.endsWith('\n') || attempt === 10) return text;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  }
}

/**
 * Remembers, across processes, all that decisions were read from. Jest and older babel-loaders cannot be told which
 * files an output depends on, so they put `token` in their cache keys instead: it changes when any of that does.
 *
 * On disk it is a log with a random token in its first line, to which every worker appends. A log that is out of
 * date or damaged gives way to one with the next number.
 */
export class ProjectCache {
  private currentToken = '';
  /** Unset if nothing can be written. The token then lasts only for this process, which is slow but never stale. */
  private log: string | undefined;
  private changes = -1;
  private savedCount = 0;
  private saved = new Set<string>();
  private entries = new Map<string, string>();
  private unsavedEntries: Batch['entries'] = [];

  constructor(private readonly directory: string) {}

  get token(): string {
    refreshIfDue();
    this.open();
    return this.currentToken;
  }

  get(key: string): string | undefined {
    this.open();
    return this.entries.get(key);
  }

  set(key: string, value: string): void {
    this.open();
    this.entries.set(key, value);
    this.unsavedEntries.push([key, value]);
  }

  /** Call this before the host stores an output under the token. */
  save(): void {
    this.open();
    const { records, end } = recordedSince(this.savedCount);
    this.savedCount = end;
    const unsaved = records.filter((record) => this.saved.size < this.saved.add(identify(record)).size);
    const batch: Batch = { observations: pack(unsaved), entries: this.unsavedEntries.splice(0) };
    if (!this.log || !(unsaved.length || batch.entries.length)) return;
    try {
      appendFileSync(this.log, `${JSON.stringify(batch)}\n`);
    } catch {
      // The log now lacks something that an output depends on, so its token must not be used again.
      this.remove(this.log);
      this.log = undefined;
    }
  }

  private open(): void {
    if (this.changes === changeCount()) return;
    refresh();
    this.changes = changeCount();
    this.savedCount = 0;
    this.unsavedEntries = [];
    try {
      mkdirSync(this.directory, { recursive: true });
      // Workers start together, and all but one of them lose the race to create the next log.
      for (let attempt = 0; attempt < 3; attempt++) if (this.openLatest()) return;
    } catch {
      // A read-only disk.
    }
    this.start(undefined, randomBytes(12).toString('hex'));
  }

  private openLatest(): boolean {
    const names = readdirSync(this.directory).filter((name) => /^\d+\.log$/.test(name));
    const latest = Math.max(0, ...names.map((name) => parseInt(name, 10)));
    if (latest && this.load(join(this.directory, `${latest}.log`))) return true;

    const [log, token] = [join(this.directory, `${latest + 1}.log`), randomBytes(12).toString('hex')];
    try {
      writeFileSync(log, `${version} ${token}\n`, { flag: 'wx' });
    } catch {
      return false;
    }
    for (const name of names) this.remove(join(this.directory, name));
    this.start(log, token);
    return true;
  }

  private load(log: string): boolean {
    try {
      const text = readWholeLines(log);
      const [header = '', ...lines] = text.split('\n');
      const [writtenBy, token] = header.split(' ');
      if (writtenBy !== version || !token || lines.pop() !== '' || text.length > MAX_LOG_LENGTH) return false;
      this.start(log, token);
      // Newest first: those stamps are the likeliest to match, which spares reading the files.
      for (const line of lines.reverse()) {
        const { observations, entries } = JSON.parse(line) as Batch;
        for (const [key, value] of entries) if (!this.entries.has(key)) this.entries.set(key, value);
        for (const record of unpack(observations)) {
          if (!adopt(record)) return false;
          this.saved.add(identify(record));
        }
      }
      return true;
    } catch {
      return false;
    }
  }

  private start(log: string | undefined, token: string): void {
    this.log = log;
    this.currentToken = token;
    this.saved = new Set();
    this.entries = new Map();
  }

  private remove(log: string): void {
    try {
      rmSync(log, { force: true });
    } catch {
      // An old log does no harm.
    }
  }
}

const caches = new Map<string, ProjectCache>();

/** The cache that is kept in this folder. */
export function projectCache(directory: string): ProjectCache {
  const cache = caches.get(directory) ?? new ProjectCache(directory);
  caches.set(directory, cache);
  return cache;
}

/** Where tools customarily keep caches, or a temporary folder for a project without node_modules. */
export function cacheDirectoryFor(project: string, name: string): string {
  const modules = [...upFrom(project)].map((folder) => join(folder, 'node_modules')).find(existsSync);
  const folder = `${name}-${createHash('sha1').update(project).digest('hex').slice(0, 10)}`;
  return join(modules ? join(modules, '.cache') : tmpdir(), PACKAGE_NAME, folder);
}
