import { types } from 'node:util';
import type { Host } from '../../deciding/host';
import { isRecord } from '../../options/schema';

/** Evaluates a configuration file as its tool does, through the project's own copy of the tool where that is needed. */
export type ConfigLoader = (path: string, mode: string) => Promise<unknown>;

/** What a host's configuration tells of it. The command starts no host, so its other plugins are not asked. */
export interface HostDescription {
  hostOf(importer: string): Host;
  /** Whether the specifier is an external or a shared module. */
  isReplaced?(specifier: string): boolean | Promise<boolean>;
}

/** `config` is what the host's ConfigLoader gave, if the project has such a file. */
export type DescribeHost = (config: unknown, directory: string) => HostDescription;

/** The settings of a configuration, or of the first in a list. */
export function settingsIn<Settings extends object>(config: unknown): Partial<Settings> {
  const [first] = [config].flat(2);
  return isRecord(first) ? (first as Partial<Settings>) : {};
}

/** Reads `external` of Rollup, Rolldown and Vite. */
export function isRollupExternal(external: unknown, specifier: string): boolean {
  if (typeof external === 'function') return Boolean(external(specifier, undefined, false));
  return [external].flat().some((item) => (types.isRegExp(item) ? specifier.search(item) >= 0 : item === specifier));
}
