import { componentDialect } from '../../options/component-dialect';
import { importDialect } from '../../options/import-dialect';
import { isRecord } from '../../options/schema';
import type { PluginInstance } from './plugin-instances';

const IMPORT_KEYS = Object.keys(importDialect.schema);
const COMPONENT_KEYS = Object.keys(componentDialect.schema).filter((key) => !IMPORT_KEYS.includes(key));
const HOST_KEYS = ['include', 'exclude', 'filter', 'namespace', 'transformer', 'wrapped'];

/** Leaves out what only one entry point takes. esbuild's may also name the list of libraries `options`. */
export function withoutHostOptions(options: unknown): Record<string, unknown> {
  const entries = Object.entries(isRecord(options) ? options : {}).filter(([key]) => !HOST_KEYS.includes(key));
  return Object.fromEntries(entries.map(([key, value]) => [key === 'options' ? 'libraries' : key, value]));
}

/** Reads a file that holds nothing but the plugin's options, in either dialect. */
export function bareOptions(exported: unknown, isToolFile: boolean): PluginInstance | undefined {
  const list = [exported].flat();
  const given = list.length === 1 ? list[0] : { libraries: list };
  if (!isRecord(given)) return undefined;
  const options = withoutHostOptions(given);
  const keys = [options, options.libraries]
    .flat()
    .flatMap((library) => (isRecord(library) ? Object.keys(library) : []));

  // Vite has a `root` too, and craco a `style`.
  const isOurs = (key: string): boolean =>
    /^(?:library_?name|auto)$/i.test(key) ||
    ([...IMPORT_KEYS, ...COMPONENT_KEYS].includes(key) && !(isToolFile && ['root', 'style'].includes(key)));
  if (!keys.some(isOurs)) return undefined;
  const isComponent = keys.some((key) => COMPONENT_KEYS.includes(key));
  return {
    kind: 'babel',
    file: isComponent ? require.resolve('../../component') : require.resolve('../../index'),
    options,
  };
}
