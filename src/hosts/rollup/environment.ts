import { realpathSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import type { Rule } from '../../options/rule';
import { packageNameOf, type Host, type PackageLoading, type ResolverOptions } from '../../targets/host';
import { matchRule } from '../../targets/match-rule';
import { AsyncResolver, type AsyncHost } from '../../text/async-resolver';
import type { ResolvedId } from './context';

/** How one build, or one of Vite's environments, finds and loads modules. */
export interface Loading {
  resolverOptions: ResolverOptions;
  /** The host's own resolver. It must neither load nor pre-bundle. */
  resolve(specifier: string, importer: string): Promise<ResolvedId | null>;
  /** `file` is what the specifier resolved to, if it is one. */
  packageLoading?(specifier: string, file: string | undefined): PackageLoading | undefined;
  /** The host leaves this specifier to Node, whose answer may differ from the host's. */
  isResolvedByNode?(specifier: string, file: string | undefined): boolean;
  /** Going past this file would load a second copy of its modules. */
  isIndivisible?(specifier: string, file: string, rule: Rule | undefined): boolean;
  /** A file that is reached through a link and by its real path is two modules. */
  preservesSymlinks?: boolean;
}

function fileOf({ id, external }: ResolvedId): string | undefined {
  // The dev server adds a version to the files of packages. Any other query makes another module.
  const path = id.replace(/\?v=\w+$/, '');
  if (external || !isAbsolute(path)) return undefined;
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

function remembered<Value>(
  find: (specifier: string, importer: string) => Value,
): (specifier: string, importer: string) => Value {
  const values = new Map<string, Value>();
  return (specifier, importer) => {
    const key = `${specifier}\0${dirname(importer)}`;
    const value = values.get(key) ?? find(specifier, importer);
    values.set(key, value);
    return value;
  };
}

/** Fills in the Host for each import. It keeps the resolver's answers, so it lasts only until files change. */
export class Environment {
  private readonly resolved = remembered(async (specifier, importer) => {
    // A failure is the host's to report, when it meets the import itself.
    const resolved = await this.loading.resolve(specifier, importer).catch(() => null);
    return { resolved, file: resolved ? fileOf(resolved) : undefined };
  });

  private readonly resolver = new AsyncResolver(async (specifier, importer) => {
    const { resolved, file } = await this.resolved(specifier, importer);
    if (!resolved || this.isResolvedByNode(specifier, resolved, file)) return undefined;
    return file === undefined || this.loading.isIndivisible?.(specifier, file, matchRule(this.rules, specifier))
      ? false
      : file;
  });

  readonly hostFor = remembered(async (specifier, importer): Promise<AsyncHost> => {
    const { loading } = this;
    const { resolved, file } = await this.resolved(specifier, importer);
    const host: Host = {
      resolverOptions: loading.resolverOptions,
      emitsEsm: true,
      packageLoading: loading.packageLoading?.(specifier, file),
    };
    if (resolved && this.isResolvedByNode(specifier, resolved, file)) return host;
    if (resolved && !resolved.external) {
      const { resolve, settle } = this.resolver;
      return { ...host, resolve, settle, runsInPlace: !loading.preservesSymlinks };
    }
    return (await this.maySplitExternal(specifier, importer, resolved)) ? host : { ...host, resolve: () => false };
  });

  constructor(
    private readonly rules: readonly Rule[],
    private readonly loading: Loading,
  ) {}

  async fileAt(specifier: string, importer: string): Promise<string | undefined> {
    return (await this.resolved(specifier, importer)).file;
  }

  private isResolvedByNode(specifier: string, { id, external }: ResolvedId, file: string | undefined): boolean {
    const isReplaced = external ? packageNameOf(id) !== packageNameOf(specifier) : file === undefined;
    return !isReplaced && (this.loading.isResolvedByNode?.(specifier, file) ?? false);
  }

  /** A library's own build keeps `/^antd/` external and still wants paths. With `'antd'`, paths would be bundled. */
  private async maySplitExternal(specifier: string, importer: string, resolved: ResolvedId | null): Promise<boolean> {
    if (matchRule(this.rules, specifier)?.matchedBy === 'catch-all') return false;
    if (!resolved) return true;
    const subpath = `${specifier}/index.js`;
    const below = (await this.resolved(subpath, importer)).resolved;
    return resolved.id === specifier && below?.id === subpath && Boolean(below.external);
  }
}
