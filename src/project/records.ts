import { firstLineOf } from '../diagnostics/diagnostic';
import { readText } from '../files/facts';
import type { Files } from '../files/files';
import { hashOf } from '../files/hash';
import type { Fact } from '../files/tracker';
import type { Deferrable } from '../modules/deferrable/types';
import type { LoadTime } from '../modules/load-time/types';
import type { ModuleExports, ModuleImport, ReExport } from '../modules/record';
import type { Store } from './store';

export const MAX_MODULE_BYTES = 32 * 1024 * 1024;

const CHARACTERS_KEPT = 8 * 1024 * 1024;

export class UnreadableModule extends Error {
  constructor(
    readonly file: string,
    readonly problem: string,
  ) {
    super(`${file} ${problem}`);
  }
}

/** One part of a module's record, or why the module cannot be read. */
type Part<Value> = { value: Value } | { problem: string };

/** A part in the store. The stamp spares reading the file, and the hash spares parsing it after a checkout. */
type Stored<Value> = Part<Value> & { stamp: string; hash: string };

/**
 * The specifiers that the rewriting can take out of a file, each with the names that it would ask for. The rewriting
 * lies above the project, so the project is given this reader.
 */
export type ReadSplitNames = (text: string, file: string) => [source: string, exportNames: string[]][];

/** Each module's record. A part of it is read when it is first asked for, and only once for one content. */
export class Records {
  readonly facts: Fact[] = [];
  /** The parts of a file are mostly asked for soon after each other, so the latest texts are kept. */
  private readonly texts = new Map<string, { stamp: string; text: string; hash: string }>();
  private textLength = 0;
  private readonly exportsByName = new WeakMap<ModuleExports, Map<string, ReExport | 'own'>>();

  constructor(
    private readonly files: Files,
    private readonly store: Store,
    private readonly readSplitNames: ReadSplitNames,
  ) {}

  // The readers are loaded at their first use. A warm run takes every record from the store, and needs none of them.
  readonly importsOf = this.part<ModuleImport[]>('imports', (text, file) =>
    (require('../modules/read-imports') as typeof import('../modules/read-imports')).readImports(text, file),
  );
  readonly exportsOf = this.part<ModuleExports>('exports', (text, file) =>
    (require('../modules/read-exports') as typeof import('../modules/read-exports')).readExports(text, file),
  );
  /** It needs the parser, so it is asked for only where the other two parts do not tell. */
  readonly loadTimeOf = this.part<LoadTime>('load time', (text, file) => {
    const { scriptOf } = require('../modules/component-scripts') as typeof import('../modules/component-scripts');
    return (require('../modules/load-time/read') as typeof import('../modules/load-time/read')).readLoadTime(
      scriptOf(text, file),
      file,
    );
  });
  readonly deferrableOf = this.part<Deferrable>('defer', (text, file) =>
    (require('../modules/deferrable/read') as typeof import('../modules/deferrable/read')).readDeferrable(text, file),
  );
  /** Node offers only those names of a CommonJS module that its lexer sees. */
  readonly namesVisibleToNode = this.part<string[]>(
    'names in Node',
    (text) => (require('cjs-module-lexer') as typeof import('cjs-module-lexer')).parse(text).exports,
  );

  readonly splitNamesOf = this.part('split names', (text, file) => this.readSplitNames(text, file));
  readonly usesThis = this.part<boolean>(
    'this',
    (text, file) =>
      /\bthis\b/.test(text) &&
      (require('../modules/uses-this') as typeof import('../modules/uses-this')).usesThis(text, file),
  );
  /** Whether a component brings rules that apply to the whole page. */
  readonly hasGlobalStyle = this.part<boolean>('style', (text) => /<style\b(?![^>]*\b(?:scoped|module)\b)/.test(text));

  /** Why the file cannot be read. It continues "It …". */
  problemWith(file: string): string | undefined {
    try {
      return void this.loadTimeOf(file);
    } catch (error) {
      if (error instanceof UnreadableModule) return error.problem;
      throw error;
    }
  }

  /** What the module exports under a name, apart from `export *`. */
  exportNamed(file: string, exportName: string): ReExport | 'own' | undefined {
    const record = this.exportsOf(file);
    const byName = this.exportsByName.get(record) ?? new Map(record.exports);
    this.exportsByName.set(record, byName);
    return byName.get(exportName);
  }

  private contentOf(file: string, stamp: string): { text: string; hash: string } {
    const known = this.texts.get(file);
    if (known?.stamp === stamp) return known;
    const text = readText(file);
    if ((this.textLength += text.length) > CHARACTERS_KEPT) {
      this.texts.clear();
      this.textLength = text.length;
    }
    const content = { stamp, text, hash: hashOf(text) };
    this.texts.set(file, content);
    return content;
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
    const content = (): { text: string; hash: string } => this.contentOf(file, stamp);
    const parse = (text: string): Part<Value> => {
      try {
        // A name that was sliced from the text would keep all of it in memory.
        return { value: JSON.parse(JSON.stringify(read(text, file))) as Value };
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
      if (stored?.stamp !== stamp) this.store.set(file, name, { ...part, stamp, hash: content().hash });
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
