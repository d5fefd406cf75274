import fs from 'node:fs';
import type { ResolveOptions } from 'enhanced-resolve';
import { readManifest, statOf } from '../files/disk';
import type { ResolverOptions } from './resolver-options';

export type Resolve = (directory: string, specifier: string) => string | undefined;

export const SCRIPT_EXTENSIONS = ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.tsx', '.mts', '.cts'];

// Most look-ups miss, and a new error for each would cost more than the look-up.
const MISSING = Object.assign(new Error('not found'), { code: 'ENOENT' });
function found<Value>(value: Value | undefined): Value {
  if (value === undefined) throw MISSING;
  return value;
}

/** No cache of its own, so nothing goes stale in a watch process. Manifests are parsed once per change. */
const fileSystem = {
  readFileSync: fs.readFileSync,
  readdirSync: fs.readdirSync,
  readlinkSync: fs.readlinkSync,
  statSync: (path: string): fs.Stats => found(statOf(path)),
  readJsonSync: (path: string): object => found(readManifest(path)),
} as unknown as ResolveOptions['fileSystem'];

export function createResolver(resolverOptions: ResolverOptions): Resolve {
  // Loaded here, so that a run in which no library is installed does not pay for it.
  const { ResolverFactory } = require('enhanced-resolve') as typeof import('enhanced-resolve');
  const resolver = ResolverFactory.createResolver({
    fileSystem,
    useSyncFileSystemCalls: true,
    symlinks: false,
    conditionNames: [...resolverOptions.conditions],
    mainFields: [...resolverOptions.mainFields],
    aliasFields: [...resolverOptions.aliasFields],
    alias: resolverOptions.aliases,
    extensions: [...(resolverOptions.platformExtensions ?? []), ...SCRIPT_EXTENSIONS, '.json'],
    extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'] },
  });
  return (directory, specifier) => {
    try {
      const file = resolver.resolveSync({}, directory, specifier);
      return file ? fs.realpathSync.native(file) : undefined;
    } catch {
      return undefined;
    }
  };
}
