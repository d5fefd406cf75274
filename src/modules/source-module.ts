import { extname } from 'node:path';
import { firstLineOf } from '../diagnostics/diagnostic';
import { defineFact, sizeOf, textOf } from '../files/watched';
import { isTypeScript, SCRIPT_EXTENSIONS } from '../resolve/extensions';
import { scanImports, type ScannedImport } from './import-scan';
import { outlineOf, type Outline } from './outline';
import { summarisePlainBarrel } from './plain-barrel';
import type { LoadTime, Summary } from './types';

export const MAX_MODULE_BYTES = 32 * 1024 * 1024;

export class UnreadableModule extends Error {
  constructor(
    readonly file: string,
    readonly problem: string,
  ) {
    super(`${file} ${problem}`);
  }
}

/** False for a style sheet, JSON or a Vue file. Nothing is known of their exports. */
export const isScript = (file: string): boolean => SCRIPT_EXTENSIONS.includes(extname(file));

/** A single-file component. It is no barrel, but an import cycle can run through its script. */
export const isComponentFile = (file: string): boolean => /\.(vue|svelte|astro)$/.test(file);

function scriptOf(file: string, text: string): string {
  if (!isComponentFile(file)) return text;
  const blocks = text.matchAll(/^---\r?\n([^]*?)^---|<script\b(?:[^>"]|"[^"]*")*>([^]*?)<\/script>/gm);
  return [...blocks].map(([, frontMatter, script]) => frontMatter ?? script).join('\n');
}

const withCollections = (_key: string, value: unknown): unknown =>
  value instanceof Map || value instanceof Set ? [...value] : value instanceof UnreadableModule ? 'unreadable' : value;

/** A fact about a script, which throws an UnreadableModule if the script is too large or does not parse. */
function scriptFact<Value>(name: string, read: (text: string, file: string) => Value): (file: string) => Value {
  const attempt = (file: string): Value | UnreadableModule => {
    if (sizeOf(file) > MAX_MODULE_BYTES)
      return new UnreadableModule(file, `is larger than the limit of ${MAX_MODULE_BYTES / 1024 / 1024} MiB`);
    let problem = 'cannot be opened';
    try {
      const text = textOf(file);
      problem = 'does not parse';
      return read(text, file);
    } catch (error) {
      return new UnreadableModule(file, `${problem} (${firstLineOf(error)})`);
    }
  };
  const fact = defineFact(name, attempt, (value) => JSON.stringify(value, withCollections));
  return (file) => {
    const value = fact(file);
    if (value instanceof UnreadableModule) throw value;
    return value;
  };
}

export const outline = scriptFact<Outline>('outline', outlineOf);

export const importsOf = scriptFact<ScannedImport[]>('imports', (text, file) =>
  scanImports(text, isTypeScript(file) || isComponentFile(file)),
);

// The parser takes longer to load than most projects take to read, so it is loaded only when it is needed.
export const summaryOf = scriptFact<Summary>(
  'summary',
  (text, file) =>
    summarisePlainBarrel(text) ?? (require('./summarise') as typeof import('./summarise')).summarise(text, file),
);

export const loadTimeOf = scriptFact<LoadTime>('load time', (text, file) =>
  (require('./load-time') as typeof import('./load-time')).readLoadTime(scriptOf(file, text), file),
);

/** Node offers only those names of a CommonJS module that its lexer sees. */
export const namesVisibleToNode = scriptFact<string[]>(
  'names in Node',
  (text) => (require('cjs-module-lexer') as typeof import('cjs-module-lexer')).parse(text).exports,
);

export const mentionsDefaultExport = scriptFact<boolean>('default export', (text) =>
  /export default|as default\b|export \{ default \}|exports\.default\b|exports\[["']default|module\.exports =/.test(
    text,
  ),
);

/** Whether the text has this identifier anywhere. */
export const mentionsName = defineFact('mention', (file, name): boolean => {
  try {
    return new RegExp(`(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?![\\w$])`).test(textOf(file));
  } catch {
    return false;
  }
});

/** The value of `read`, or undefined if a module that it needs cannot be read. */
export function ifReadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof UnreadableModule) return undefined;
    throw error;
  }
}
