import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import JSON5 from 'json5';
import { firstLineOf, quote } from '../../diagnostics/diagnostic';
import { componentDialect } from '../../options/component-dialect';
import { importDialect } from '../../options/import-dialect';
import { isRecord } from '../../options/schema';
import { CommandError } from './usage';

/** PowerShell writes UTF-16. */
const decode = (bytes: Buffer): string => new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);

/** JSON may have comments, as in .babelrc. */
async function read(path: string): Promise<unknown> {
  if (!/\.[cm]?[jt]s$/.test(path)) return JSON5.parse(decode(readFileSync(path)));
  const { default: exported } = (await import(pathToFileURL(path).href)) as { default?: unknown };
  return isRecord(exported) && exported.__esModule ? exported.default : exported;
}

/** The plugin's options from `--config`, without the keys that only bundlers take. */
export async function loadOptionsFile(file: string): Promise<{ options: object; entry: 'index' | 'component' }> {
  const path = resolve(file);
  const hint = 'It has to hold the plugin\'s options, such as { "libraryName": "my-library", "auto": true }.';
  if (!existsSync(path)) throw new CommandError(`The file ${quote(file)} does not exist. ${hint}`);
  const loaded = await read(path).catch((error: unknown) => {
    throw new CommandError(`${quote(file)} did not load: ${firstLineOf(error)}. ${hint}`);
  });
  const given = Array.isArray(loaded) ? { libraries: loaded } : loaded;
  if (!isRecord(given)) throw new CommandError(`${quote(file)} gives no object. ${hint}`);

  const entries = Object.entries(given).filter(([key]) => !['include', 'exclude', 'filter', 'namespace'].includes(key));
  const options = Object.fromEntries(entries.map(([key, value]) => [key === 'options' ? 'libraries' : key, value]));
  const keys = [options, options.libraries]
    .flat()
    .flatMap((library) => (isRecord(library) ? Object.keys(library) : []));
  const isComponent = keys.some(
    (key) => Object.hasOwn(componentDialect.schema, key) && !Object.hasOwn(importDialect.schema, key),
  );
  return { options, entry: isComponent ? 'component' : 'index' };
}
