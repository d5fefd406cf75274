import * as fs from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../files/hash';

const LENGTH_DIGITS = 12;
/** The log's id, and how long it was after the last write. */
const HEADER = /^([\da-f]{20}) (\d{12})\n$/;
const HEADER_BYTES = 34;
/** A log that is longer than this, and mostly entries that later ones have replaced, is started again. */
const COMPACT_ABOVE = 4 * 1024 * 1024;

const padded = (length: number): string => String(length).padStart(LENGTH_DIGITS, '0');
const newId = (): string => hashOf(String(Math.random()), String(process.pid));

function withFile<Value>(path: string, flags: string, action: (descriptor: number) => Value): Value {
  const descriptor = fs.openSync(path, flags);
  try {
    return action(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function readBytes(descriptor: number, start: number, end: number): Buffer {
  const bytes = Buffer.alloc(end - start);
  return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, bytes.length, start));
}

/**
 * A map of texts on disk, to which any number of processes add at once. Each write appends a line with a checksum, and
 * then puts the new length in the header, so a reader notices damage and a cut, even one at a line's end. Such a log
 * gives way to an empty one with the next number and a new id. If the disk is read-only, the map lasts for the process.
 */
export class Log {
  id = newId();
  /** Keys and values hold no tab or line break, as JSON does not. */
  entries = new Map<string, string>();
  private number = 0;
  private bytesRead = HEADER_BYTES;
  private unsaved: string[] = [];

  constructor(
    private directory: string | undefined,
    private readonly extension: string,
  ) {}

  set(key: string, value: string): void {
    if (this.entries.get(key) === value) return;
    this.entries.set(key, value);
    this.unsaved.push(key, value);
  }

  /** Takes in what other processes have written, and gives those keys. `id` changes if the log was started again. */
  update(): string[] {
    return this.onDisk(() => (this.number ? this.readNewLines() : undefined) ?? this.openLatest()) ?? [];
  }

  /** Throws the entries away, for all processes. */
  restart(): string[] {
    const keys = this.onDisk(() => this.create(this.number + 1));
    if (!keys) this.reset(0, newId());
    return keys ?? [];
  }

  save(): void {
    const line = this.unsaved.splice(0).join('\t');
    if (!line || !this.directory) return;
    try {
      // Opened first, so that a log which another process has removed is not made again without its header.
      withFile(this.path, 'r+', (descriptor) => {
        const text = `${hashOf(line)}${line}\n`;
        fs.appendFileSync(this.path, text);
        // Another process may write its length between our look and our write.
        let length = 0;
        for (let size; (size = fs.fstatSync(descriptor).size) !== length; length = size)
          fs.writeSync(descriptor, padded(size), HEADER_BYTES - LENGTH_DIGITS - 1);
        if (length === this.bytesRead + Buffer.byteLength(text)) this.bytesRead = length;
      });
    } catch {
      // The log lacks what we meant to add, so nobody may rely on its id again.
      this.onDisk(() => fs.rmSync(this.path, { force: true }));
    }
  }

  private get path(): string {
    return join(this.directory ?? '', `${this.number}${this.extension}`);
  }

  private onDisk<Value>(action: () => Value): Value | undefined {
    try {
      return this.directory === undefined ? undefined : action();
    } catch {
      this.directory = undefined;
      this.reset(0, newId());
      return undefined;
    }
  }

  private reset(number: number, id: string): void {
    Object.assign(this, { number, id, entries: new Map(), bytesRead: HEADER_BYTES, unsaved: [] });
  }

  private numbers(): number[] {
    fs.mkdirSync(this.directory ?? '', { recursive: true });
    return fs
      .readdirSync(this.directory ?? '')
      .flatMap((name) => (name.endsWith(this.extension) && parseInt(name, 10)) || []);
  }

  private openLatest(): string[] {
    this.reset(Math.max(0, ...this.numbers()), '');
    const keys = this.number ? this.readNewLines() : undefined;
    const liveBytes = (): number => [...this.entries].reduce((sum, [key, value]) => sum + key.length + value.length, 0);
    const isWasteful = this.bytesRead > COMPACT_ABOVE && this.bytesRead > 3 * liveBytes();
    return keys && !isWasteful ? keys : this.create(this.number + 1);
  }

  /** Workers start together. All but one lose the race for the next number, and open the winner's log. */
  private create(number: number): string[] {
    const older = this.numbers();
    if (older.some((other) => other >= number)) return this.openLatest();
    this.reset(number, newId());
    const draft = `${this.path}.${this.id}`;
    fs.writeFileSync(draft, `${this.id} ${padded(HEADER_BYTES)}\n`);
    try {
      fs.linkSync(draft, this.path);
    } catch {
      if (fs.existsSync(this.path)) return this.openLatest();
      // The file system has no hard links.
      fs.renameSync(draft, this.path);
    } finally {
      fs.rmSync(draft, { force: true });
    }
    for (const other of older) fs.rmSync(join(this.directory ?? '', `${other}${this.extension}`), { force: true });
    return [];
  }

  /** Undefined if the log is gone or damaged. */
  private readNewLines(): string[] | undefined {
    const size = fs.statSync(this.path, { throwIfNoEntry: false })?.size;
    if (size === undefined) return undefined;
    if (this.id && size === this.bytesRead) return [];
    try {
      return withFile(this.path, 'r', (descriptor) => {
        const [, id, length] = HEADER.exec(readBytes(descriptor, 0, HEADER_BYTES).toString()) ?? [];
        const end = fs.fstatSync(descriptor).size;
        if (!id || (this.id && id !== this.id) || end < Math.max(Number(length), this.bytesRead)) return undefined;
        this.id = id;
        const bytes = readBytes(descriptor, this.bytesRead, end);
        // Beyond the header's length, another process may be in the middle of a line.
        const whole = bytes.lastIndexOf('\n') + 1;
        this.bytesRead += whole;
        return this.bytesRead < Number(length) ? undefined : this.parse(bytes.toString('utf8', 0, whole));
      });
    } catch {
      return undefined;
    }
  }

  private parse(text: string): string[] | undefined {
    const keys: string[] = [];
    for (const line of text.split('\n').slice(0, -1)) {
      if (hashOf(line.slice(20)) !== line.slice(0, 20)) return undefined;
      const fields = line.slice(20).split('\t');
      for (let index = 0; index < fields.length; index += 2) {
        const key = fields[index] ?? '';
        keys.push(key);
        this.entries.set(key, fields[index + 1] ?? '');
      }
    }
    return keys;
  }
}
