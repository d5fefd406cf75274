import { basename, dirname } from 'node:path';
import { types } from 'node:util';
import { PACKAGE_NAME } from '../../diagnostics/diagnostic';
import { currentProject } from '../../hosts/shared/current-project';
import { HOST, OPTIONS } from '../../hosts/shared/driver';
import { loadedModules } from '../../hosts/shared/loaded-modules';
import { resolveFrom } from '../../hosts/shared/resolve-in-node';
import { isRecord, isString } from '../../options/schema';
import type { HostName } from '../host-names';

/** One mention of this package in a configuration, with the options that it is given there. */
export interface PluginInstance {
  /** The kind of entry point. A bundler's and Jest's take more options than Babel's. */
  kind: 'babel' | 'bundler' | 'jest';
  /** The file of the Babel plugin, where the configuration names one. */
  file?: string;
  /** Set where the entry point's name tells. */
  host?: HostName;
  options: unknown;
}

/** The name in package.json stays the same when the package is installed under an alias. */
const isOurFile = (file: string): boolean =>
  currentProject().files.packageScopeOf(dirname(file))?.manifest.name === PACKAGE_NAME;

/** The file behind a plugin's name, path or function, if that is one of this package's. */
function ourFileFor(plugin: unknown, directory: string): string | undefined {
  const name = isString(plugin) ? plugin.replace(/^module:/, '') : undefined;
  const exported = isRecord(plugin) ? plugin.default : plugin;
  const file = name
    ? (resolveFrom(directory, `babel-plugin-${name}`) ?? resolveFrom(directory, name))
    : typeof exported === 'function'
      ? Object.entries(loadedModules()).find(([, module]) => module?.exports === exported)?.[0]
      : undefined;
  return file && isOurFile(file) ? file : undefined;
}

/** Reads `[plugin, options]`, as Babel's `plugins` and Jest's `transform` have it. */
export function instanceOf([plugin, options]: readonly unknown[], directory: string): PluginInstance | undefined {
  const file = isRecord(options) ? ourFileFor(plugin, directory) : undefined;
  if (!file) return undefined;
  return basename(file) === 'jest.js' ? { kind: 'jest', options } : { kind: 'babel', file, options };
}

/** Searches a whole configuration, since tools and their users nest plugins in many ways. */
export async function instancesIn(config: unknown, directory: string, envName: string): Promise<PluginInstance[]> {
  const instances: PluginInstance[] = [];
  const seen = new Set<unknown>();

  async function visit(value: unknown, key = ''): Promise<void> {
    if (typeof value !== 'object' || value === null || seen.has(value) || ArrayBuffer.isView(value)) return;
    seen.add(value);
    // Vite and Rollup take promises of plugins.
    if (types.isPromise(value)) return visit(await value);
    const instance: PluginInstance | undefined =
      OPTIONS in value
        ? {
            kind: 'bundler',
            options: (value as Record<symbol, unknown>)[OPTIONS],
            host: (value as { [HOST]?: HostName })[HOST],
          }
        : Array.isArray(value)
          ? instanceOf(value, directory)
          : undefined;
    if (instance) {
      if (!instances.some(({ options }) => options === instance.options)) instances.push(instance);
      return;
    }
    // Getters are left alone, since other plugins use them to load code or to warn.
    for (const [name, { value: child }] of Object.entries(Object.getOwnPropertyDescriptors(value)))
      if (key !== 'env' || name === envName) await visit(child, name);
  }

  await visit(config);
  return instances;
}
