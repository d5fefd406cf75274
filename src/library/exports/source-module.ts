import { extname } from 'node:path';
import { firstLineOf } from '../../diagnostics/diagnostic';
import { cachedByFile, readText } from '../files/disk';
import { SCRIPT_EXTENSIONS } from '../resolve/resolver';
import { summarise } from './summarise';
import type { Summary } from './types';

export const MAX_MODULE_BYTES = 32 * 1024 * 1024;

export class UnreadableModule extends Error {
  constructor(
    readonly file: string,
    readonly problem: string,
  ) {
    super(`${file} ${problem}`);
  }
}

/** One version of one script. Its text is read, and parsed, only once something needs that. */
export class SourceModule {
  private cachedText?: string;
  private parsed?: Summary | UnreadableModule;
  private passesNamesOn?: boolean;

  constructor(
    readonly file: string,
    private readonly size: number,
  ) {}

  get text(): string {
    if (this.size > MAX_MODULE_BYTES)
      throw new UnreadableModule(this.file, `is larger than the limit of ${MAX_MODULE_BYTES / 1024 / 1024} MiB`);
    try {
      return (this.cachedText ??= readText(this.file));
    } catch (error) {
      throw new UnreadableModule(this.file, `cannot be opened (${firstLineOf(error)})`);
    }
  }

  get summary(): Summary {
    if (!this.parsed) {
      const { text } = this;
      try {
        this.parsed = summarise(text, this.file);
      } catch (error) {
        this.parsed = new UnreadableModule(this.file, `does not parse (${firstLineOf(error)})`);
      }
    }
    if (this.parsed instanceof UnreadableModule) throw this.parsed;
    return this.parsed;
  }

  /** False only if the module surely has no such export. Spares a parse of most modules behind `export *`. */
  mayExport(name: string): boolean {
    return (
      (this.passesNamesOn ??=
        /export\s*\*|export_?star|__reExport|__export\(|Object\.(keys|assign)\(|module\.exports\s*=|exports\[/i.test(
          this.text,
        )) || this.text.includes(name)
    );
  }
}

const openScript = cachedByFile((file, { size }) => new SourceModule(file, size));

/** Gives undefined for what is not a script, such as a style sheet, JSON or a Vue file. */
export function sourceModule(file: string): SourceModule | undefined {
  return SCRIPT_EXTENSIONS.includes(extname(file)) ? openScript(file) : undefined;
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
