import { firstLineOf } from '../diagnostics/diagnostic';
import { readText } from '../files/facts';
import type { Files } from '../files/files';
import { hashOf } from '../files/hash';
import type { Fact } from '../files/tracker';
import { scanImports, type ScannedImport } from '../modules/import-scan';
import { outlineOf, type Outline } from '../modules/outline';
import { isComponentFile } from '../modules/parse';
import { summarisePlainBarrel } from '../modules/plain-barrel';
import type { LoadTime, Summary } from '../modules/types';
import { isTypeScript } from '../resolve/extensions';
import type { Store } from './store';

export const MAX_MODULE_BYTES = 32 * 1024 * 1024;

export class UnreadableModule extends Error {
  constructor(
    readonly file: string,
    readonly problem: string,
  ) {
    super(`${file} ${problem}`);
  }
}

function scriptOf(file: string, text: string): string {
  if (!isComponentFile(file)) return text;
  const blocks = text.matchAll(/^---\r?\n([^]*?)^---|<script\b(?:[^>"]|"[^"]*")*>([^]*?)<\/script>/gm);
  return [...blocks].map(([, frontMatter, script]) => frontMatter ?? script).join('\n');
}

/** One part of a module's record, or why the module cannot be read. */
type Part<Value> = { value: Value } | { problem: string };

/** A part in the store. The stamp spares reading the file, and the hash spares parsing it after a checkout. */
type Stored<Value> = Part<Value> & { stamp: string; hash: string };

/** Each module's record. A part of it is read when it is first asked for, and only once for one content. */
export class Records {
  readonly facts: Fact[] = [];
  /** The parts of one file are mostly asked for in a row. */
  private last?: { file: string; stamp: string; text: string; hash: string };

  constructor(
    private readonly files: Files,
    private readonly store: Store,
  ) {}

  readonly outline = this.part<Outline>('outline', outlineOf);
  readonly importsOf = this.part<ScannedImport[]>('imports', (text, file) =>
    scanImports(text, isTypeScript(file) || isComponentFile(file)),
  );
  readonly summaryOf = this.part<Summary>(
    'summary',
    (text, file) =>
      summarisePlainBarrel(text) ??
      (require('../modules/summarise') as typeof import('../modules/summarise')).summarise(text, file),
  );
  readonly loadTimeOf = this.part<LoadTime>('load time', (text, file) =>
    (require('../modules/load-time') as typeof import('../modules/load-time')).readLoadTime(scriptOf(file, text), file),
  );
  /** Node offers only those names of a CommonJS module that its lexer sees. */
  readonly namesVisibleToNode = this.part<string[]>(
    'names in Node',
    (text) => (require('cjs-module-lexer') as typeof import('cjs-module-lexer')).parse(text).exports,
  );
  readonly mentionsDefaultExport = this.part<boolean>('default export', (text) =>
    /export default|as default\b|export \{ default \}|exports\.default\b|exports\[["']default|module\.exports =/.test(
      text,
    ),
  );

  /** Whether the text has this identifier anywhere. */
  mentionsName(file: string, name: string): boolean {
    return new RegExp(`(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?![\\w$])`).test(this.files.readText(file));
  }

  /** The getter that it gives throws an UnreadableModule if the file is too large or does not parse. */
  private part<Value>(name: string, read: (text: string, file: string) => Value): (file: string) => Value {
    const fact: Fact<Part<Value>> = { name, read: (file) => this.storedOrRead(file, name, read) };
    this.facts.push(fact);
    return (file) => {
      const part = this.files.tracker.read(fact, file);
      if ('problem' in part) throw new UnreadableModule(file, part.problem);
      return part.value;
    };
  }

  private storedOrRead<Value>(file: string, name: string, read: (text: string, file: string) => Value): Part<Value> {
    const { stamp, size } = this.files.tracker.stateOf(file);
    if (size > MAX_MODULE_BYTES)
      return { problem: `is larger than the limit of ${MAX_MODULE_BYTES / 1024 / 1024} MiB` };
    const content = (): { text: string; hash: string } => {
      if (this.last?.file === file && this.last.stamp === stamp) return this.last;
      const text = readText(file);
      this.last = { file, stamp, text, hash: hashOf(text) };
      return this.last;
    };
    const parse = (text: string): Part<Value> => {
      try {
        return { value: read(text, file) };
      } catch (error) {
        return { problem: `does not parse (${firstLineOf(error)})` };
      }
    };
    try {
      const stored = this.store.get<Stored<Value>>(
        file,
        name,
        (old) => old.stamp === stamp || old.hash === content().hash,
      );
      const part = stored
        ? 'problem' in stored
          ? { problem: stored.problem }
          : { value: stored.value }
        : parse(content().text);
      if (stored?.stamp !== stamp && name !== 'summary')
        this.store.set(file, name, { ...part, stamp, hash: content().hash });
      return part;
    } catch (error) {
      return { problem: `cannot be opened (${firstLineOf(error)})` };
    }
  }
}

/** The value of `read`, or undefined if a module that it needs cannot be read. */
export function ifReadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof UnreadableModule) return undefined;
    throw error;
  }
}
