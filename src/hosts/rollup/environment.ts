import { realpathSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import type { Rule } from '../../options/rule';
import { Decider } from '../../targets/decide';
import { packageNameOf, type Host, type PackageLoading, type ResolverOptions } from '../../targets/host';
import { isInstalled, resolveFrom } from '../../targets/inspect';
import { matchRule } from '../../targets/match-rule';
import type { Target } from '../../targets/target';
import { AsyncResolver, type AsyncHost } from '../../text/async-resolver';
import type { ResolvedId } from './context';
import { staying } from './staying';

/** How one build, or one of Vite's environments, finds and loads modules. */
export interface Loading {
  /** The ways in which it may resolve, the likeliest first. Its answer for an entry rules some out. */
  resolutions: readonly [ResolverOptions, ...ResolverOptions[]];
  /** The host's own resolver. It must neither load nor pre-bundle. */
  resolve(specifier: string, importer: string): Promise<ResolvedId | null>;
  transforms: (file: string) => boolean;
  /** Rolldown does. Elsewhere a `require` call may be left to Node, which cannot load the files that we choose. */
  bundlesRequire: boolean;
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

function oncePerFolder<Value>(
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
  private readonly resolved = oncePerFolder(async (specifier, importer) => {
    // A failure is the host's to report, when it meets the import itself.
    const resolved = await this.loading.resolve(specifier, importer).catch(() => null);
    return { resolved, file: resolved ? fileOf(resolved) : undefined };
  });

  private readonly resolver = new AsyncResolver(async (specifier, importer, kind) => {
    if (kind === 'require' && !this.loading.bundlesRequire) return false;
    const { resolved, file } = await this.resolved(specifier, importer);
    if (resolved && this.isResolvedByNode(specifier, resolved, file)) return undefined;
    return file === undefined || this.loading.isIndivisible?.(specifier, file, matchRule(this.rules, specifier))
      ? false
      : file;
  });

  private readonly askedHost = oncePerFolder(async (specifier, importer): Promise<AsyncHost> => {
    const { resolved, file } = await this.resolved(specifier, importer);
    const host = this.baseHost(specifier, file);
    if (resolved && this.isResolvedByNode(specifier, resolved, file)) return host;
    if (resolved && !resolved.external) {
      const { resolve, settle } = this.resolver;
      return {
        ...host,
        ...this.resolutionsLeadingTo(file, specifier, importer),
        resolve,
        settle,
        runsInPlace: !this.loading.preservesSymlinks,
      };
    }
    const maySplit = await this.maySplitExternal(specifier, importer, resolved);
    return { ...host, resolve: (_specifier, _importer, kind) => (maySplit && kind !== 'require' ? undefined : false) };
  });

  constructor(
    private readonly rules: readonly Rule[],
    readonly loading: Loading,
  ) {}

  readonly hostFor = (specifier: string, importer: string): Promise<AsyncHost> | undefined =>
    this.hasNothingToSkip(specifier, importer) ? undefined : this.askedHost(specifier, importer);

  async fileAt(specifier: string, importer: string): Promise<string | undefined> {
    return (await this.resolved(specifier, importer)).file;
  }

  /** Most imports under the catch-all are of no barrel. Leaving one alone is always right, so the host is not asked. */
  private hasNothingToSkip(specifier: string, filename: string): boolean {
    const { rules } = this;
    const rule = matchRule(rules, specifier);
    if (rule?.matchedBy !== 'catch-all') return false;
    const file = resolveFrom(this.loading.resolutions[0], specifier, filename);
    const importer = { filename, file: { opts: { filename } }, rules };
    return file !== undefined && !new Decider(rule, importer, this.baseHost(specifier, file)).applies;
  }

  private baseHost(specifier: string, file: string | undefined): Host {
    const { loading } = this;
    const {
      transforms,
      resolutions: [resolverOptions],
    } = loading;
    const packageLoading = loading.packageLoading?.(specifier, file);
    // A barrel that is bundled may re-export from a package that is left to Node, or the other way round.
    const isLoadedApart = (edge: Target['followed'][number]): boolean =>
      /^[\w@]/.test(edge.specifier) &&
      isInstalled(edge.file) &&
      packageNameOf(edge.specifier) !== packageNameOf(specifier) &&
      loading.packageLoading?.(edge.specifier, edge.file) !== packageLoading;
    const adaptTarget = (target: Target): Target =>
      target.followed.some(isLoadedApart) ? staying(target, 'from-dependency') : target;
    return { resolverOptions, transforms, emitsEsm: true, packageLoading, adaptTarget };
  }

  private resolutionsLeadingTo(file: string | undefined, specifier: string, importer: string): Partial<Host> {
    const { resolutions } = this.loading;
    if (resolutions.length === 1) return {};
    const [resolverOptions, ...alternatives] = resolutions.filter(
      (one) => resolveFrom(one, specifier, importer) === file,
    );
    return resolverOptions ? { resolverOptions, alternatives } : {};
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
