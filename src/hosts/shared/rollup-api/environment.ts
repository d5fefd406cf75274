import { dirname, isAbsolute } from 'node:path';
import { Decider } from '../../../deciding/decide';
import { withResolver, type Host } from '../../../deciding/host';
import { matchRule } from '../../../deciding/match-rule';
import { canonicalPathOf } from '../../../files/paths';
import type { Rule } from '../../../options/rule';
import { packageNameOf } from '../../../resolve/specifier-kinds';
import type { AsyncHost } from '../../../rewriting/text/transform';
import { AsyncResolver } from '../async-resolver';
import { currentProject } from '../current-project';
import type { ResolvedId } from './context';
import type { Loading } from './loading';
import { resolutionLeadingTo } from './resolutions';

interface Answer {
  resolved: ResolvedId | null;
  file: string | undefined;
}

function fileOf({ id, external }: ResolvedId): string | undefined {
  // The dev server adds a version to the files of packages. Any other query makes another module.
  const path = id.replace(/\?v=\w+$/, '');
  return external || !isAbsolute(path) ? undefined : canonicalPathOf(path);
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
  private readonly resolved = oncePerFolder((specifier, importer) => this.ask(specifier, importer, false));

  private readonly resolver = new AsyncResolver(async (specifier, importer, kind) => {
    if (kind === 'require' && !this.loading.bundlesRequire) return false;
    const { resolved, file } = await (kind === 'require'
      ? this.ask(specifier, importer, true)
      : this.resolved(specifier, importer));
    if (resolved && this.isResolvedByNode(specifier, resolved, file)) return undefined;
    return file === undefined || this.loading.isIndivisible?.(specifier, file, matchRule(this.rules, specifier))
      ? false
      : file;
  });

  private readonly askedHost = oncePerFolder(async (specifier, importer): Promise<AsyncHost> => {
    const { resolved, file } = await this.resolved(specifier, importer);
    if (resolved && this.isResolvedByNode(specifier, resolved, file)) return this.baseHost(file);
    if (resolved && !resolved.external) return this.resolvingHost(specifier, importer, file);
    const host = this.baseHost(file);
    const maySplit = await this.maySplitExternal(specifier, importer, resolved);
    return withResolver(host, (_specifier, _importer, kind) => (maySplit && kind !== 'require' ? undefined : false));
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

  private async ask(specifier: string, importer: string, isRequire: boolean): Promise<Answer> {
    // A failure is the host's to report, when it meets the import itself.
    const resolved = await this.loading.resolve(specifier, importer, isRequire).catch(() => null);
    return { resolved, file: resolved ? fileOf(resolved) : undefined };
  }

  /** Most imports under the catch-all are of no barrel. Leaving one alone is always right, so the host is not asked. */
  private hasNothingToSkip(specifier: string, filename: string): boolean {
    const { rules } = this;
    const rule = matchRule(rules, specifier);
    if (rule?.matchedBy !== 'catch-all') return false;
    const project = currentProject();
    const file = project.graphFor(this.loading.resolutions[0]).resolver.fileOf(specifier, filename);
    const importer = { project, filename, file: { opts: { filename } }, rules };
    return file !== undefined && !new Decider(rule, importer, this.baseHost(file)).applies;
  }

  private baseHost(file: string | undefined): Host {
    const { loading } = this;
    const {
      transforms,
      resolutions: [resolverOptions],
    } = loading;
    const packages: Host['packages'] = (other, otherFile = file) =>
      loading.packageLoading?.(other, otherFile) ?? 'bundled';
    return { resolution: { options: resolverOptions }, format: 'esm', destination: 'published', packages, transforms };
  }

  /** The host for a specifier that leads to a module which the host loads itself. */
  private resolvingHost(specifier: string, importer: string, file: string | undefined): AsyncHost {
    const { resolutions, preservesSymlinks } = this.loading;
    const { resolve, settle } = this.resolver;
    const host = this.baseHost(file);
    const inferred = file && resolutions.length > 1 && resolutionLeadingTo(file, specifier, importer, resolutions);
    return {
      ...host,
      resolution: { options: inferred || host.resolution.options, resolve },
      destination: preservesSymlinks ? 'published' : this.loading.isServed ? 'unbundled' : 'bundled',
      settle,
    };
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
