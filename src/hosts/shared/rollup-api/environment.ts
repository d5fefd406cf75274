import { dirname, isAbsolute, relative } from 'node:path';
import { Decider } from '../../../deciding/decide';
import type { Host, HostResolution } from '../../../deciding/host';
import { matchRule } from '../../../deciding/match-rule';
import { canonicalPathOf } from '../../../files/paths';
import { withSlashes } from '../../../options/paths';
import type { Rule } from '../../../options/rule';
import type { Project } from '../../../project/project';
import { conditionsLeadingTo } from '../../../resolve/package-exports';
import type { ResolverOptions } from '../../../resolve/resolver-options';
import { packageNameOf } from '../../../resolve/specifier-kinds';
import type { AsyncHost } from '../../../rewriting/text/transform';
import { AsyncResolver } from '../async-resolver';
import { isCatchAll, unresolved } from '../driver';
import type { ResolvedId } from './context';
import type { Loading } from './loading';

interface Answer {
  resolved: ResolvedId | null;
  file: string | undefined;
}

/** Stands for a resolver that threw. It is no file, so the import stays, and the host reports the failure itself. */
const FAILED: ResolvedId = { id: '\0failed' };

/** Fills in the Host for each import. It keeps the resolver's answers, so it lasts only until files change. */
export class Environment {
  private readonly answers = new Map<string, Promise<Answer>>();
  private readonly groupOf = (importer: string): string =>
    this.loading.answersByFolder ? dirname(importer) : importer;

  private readonly resolver = new AsyncResolver(async (specifier, importer, kind) => {
    if (kind === 'require' && !this.loading.bundlesRequire) return false;
    const answer = await this.ask(specifier, importer, kind === 'require');
    if (this.isResolvedByNode(specifier, importer, answer)) return undefined;
    const { file } = answer;
    return (
      file !== undefined && !this.loading.isIndivisible?.(specifier, file, matchRule(this.rules, specifier)) && file
    );
  }, this.groupOf);

  constructor(
    private readonly project: Project,
    private readonly rules: readonly Rule[],
    readonly loading: Loading,
  ) {}

  readonly hostFor = (specifier: string, importer: string): Promise<AsyncHost> | undefined =>
    this.hasNothingToSkip(specifier, importer) ? undefined : this.askedHost(specifier, importer);

  async fileAt(specifier: string, importer: string): Promise<string | undefined> {
    return (await this.ask(specifier, importer)).file;
  }

  private ask(specifier: string, importer: string, isRequire = false): Promise<Answer> {
    const key = `${isRequire}\0${specifier}\0${this.groupOf(importer)}`;
    const answer =
      this.answers.get(key) ??
      this.loading
        .resolve(specifier, importer, isRequire)
        .catch(() =>
          unresolved(this.project, this.loading.resolutions[0], specifier, importer) === false ? FAILED : null,
        )
        .then((resolved) => {
          // The dev server adds a version to the files of packages. Any other query makes another module.
          const path = resolved && !resolved.external ? resolved.id.replace(/\?v=\w+$/, '') : '';
          return { resolved, file: isAbsolute(path) ? canonicalPathOf(path) : undefined };
        });
    this.answers.set(key, answer);
    return answer;
  }

  private ownAnswer(specifier: string, importer: string, options = this.loading.resolutions[0]): string | undefined {
    return this.project.graphFor(options).resolver.fileOf(specifier, importer);
  }

  /** Most imports under the catch-all are of no barrel. Leaving one alone is always right, so the host is not asked. */
  private hasNothingToSkip(specifier: string, filename: string): boolean {
    const { project, rules } = this;
    const rule = matchRule(rules, specifier);
    if (rule?.matchedBy !== 'catch-all') return false;
    const file = this.ownAnswer(specifier, filename);
    const importer = { project, filename, file: { opts: { filename } }, rules };
    return file !== undefined && !new Decider(rule, importer, this.hostWith(file)).applies;
  }

  private async askedHost(specifier: string, importer: string): Promise<AsyncHost> {
    const { externalResolution, preservesSymlinks, isServed } = this.loading;
    const answer = await this.ask(specifier, importer);
    const { resolved, file } = answer;
    if (this.isResolvedByNode(specifier, importer, answer)) return this.hostWith(file, externalResolution);
    if (!resolved || resolved.external) {
      const maySplit = await this.maySplitExternal(specifier, importer, resolved);
      return this.hostWith(file, {
        resolve: (_specifier, _importer, kind) => (maySplit && kind !== 'require' ? undefined : false),
      });
    }
    const { resolve, settle } = this.resolver;
    const options = this.optionsLeadingTo(file, specifier, importer);
    // Vitest finds a package's file by itself, also when Node then loads it.
    const host = this.hostWith(file, { options, resolve, externalConditions: options.conditions });
    return { ...host, destination: preservesSymlinks ? 'published' : isServed ? 'unbundled' : 'bundled', settle };
  }

  private hostWith(file: string | undefined, resolution?: Partial<HostResolution>): Host {
    const { transforms, resolutions, packageLoading } = this.loading;
    const packages: Host['packages'] = (other, otherFile = file) => packageLoading?.(other, otherFile) ?? 'bundled';
    return {
      resolution: { options: resolutions[0], ...resolution },
      format: 'esm',
      destination: 'published',
      packages,
      transforms,
    };
  }

  /** The settings under which the specifier leads to the file that the host gave. */
  private optionsLeadingTo(file: string | undefined, specifier: string, importer: string): ResolverOptions {
    const { resolutions } = this.loading;
    const [usual] = resolutions;
    if (file === undefined || resolutions.length === 1) return usual;
    const { files } = this.project;
    const root = files.packageRootOf(file);
    const leadsThere = (options: ResolverOptions): boolean => this.ownAnswer(specifier, importer, options) === file;
    // The user may have given a plugin conditions of their own. The package's `exports` shows which.
    const byExports = (): ResolverOptions[] =>
      conditionsLeadingTo(files.manifestIn(root)?.exports, `./${withSlashes(relative(root, file))}`).map(
        (conditions) => ({ ...usual, conditions: [...usual.conditions, ...conditions] }),
      );
    return resolutions.find(leadsThere) ?? byExports().find(leadsThere) ?? usual;
  }

  /** Whether Node will find the package by its name, with no alias or plugin leading elsewhere. */
  private isResolvedByNode(specifier: string, importer: string, { resolved, file }: Answer): boolean {
    if (!resolved || !this.loading.isResolvedByNode?.(specifier, file)) return false;
    if (resolved.external) return packageNameOf(resolved.id) === packageNameOf(specifier);
    return file !== undefined && file === this.ownAnswer(specifier, importer);
  }

  /** A library's own build keeps `/^antd/` external and still wants paths. With `'antd'`, paths would be bundled. */
  private async maySplitExternal(specifier: string, importer: string, resolved: ResolvedId | null): Promise<boolean> {
    if (isCatchAll(matchRule(this.rules, specifier))) return false;
    if (!resolved) return true;
    const subpath = `${specifier}/index.js`;
    const below = (await this.ask(subpath, importer)).resolved;
    return resolved.id === specifier && below?.id === subpath && Boolean(below.external);
  }
}
