import { dirname } from 'node:path';
import { withResolver } from '../../deciding/host';
import { canonicalPathOf, isInstalled, upFrom } from '../../files/paths';
import type { Project } from '../../project/project';
import { SCRIPT } from '../../resolve/extensions';
import type { ImportKind, Resolution } from '../../resolve/resolver-options';
import { isWithin } from '../../resolve/specifier-kinds';
import type { AsyncHost } from '../../rewriting/text/transform';
import { AsyncResolver, type HostAnswers } from '../shared/async-resolver';
import { unresolved } from '../shared/driver';
import type { Build } from './api';
import { languageUnder } from './file-loader';
import { isBare, isListedAsExternal, maySplitExternal, type Hosts } from './host';
import type { LaterPlugins } from './internals';

/** In place of a path, for a specifier that stays in the output as it is. */
const EXTERNAL = '\0external';
const SETTINGS = /^(node_modules|(package|[jt]sconfig)\.json)$/;

/** What esbuild makes of each specifier during one build. */
export class BuildResolver {
  private readonly shared: HostAnswers = new Map();

  constructor(
    private readonly project: Project,
    private readonly build: Build,
    readonly hosts: Hosts,
    private readonly plugins: LaterPlugins,
  ) {}

  private async ask(specifier: string, importer: string, kind: ImportKind): Promise<Resolution> {
    const { errors, external, namespace, path, suffix } = await this.build.resolve(specifier, {
      kind: kind === 'require' ? 'require-call' : 'import-statement',
      importer,
      namespace: 'file',
      resolveDir: dirname(importer),
    });
    if (errors.length) return unresolved(this.project, this.hosts.bundled.resolution.options, specifier, importer);
    if (external) return path === specifier && isBare(path) && EXTERNAL;
    if (namespace !== 'file' || suffix) return false;
    const isRedefined =
      SCRIPT.test(path) && (!languageUnder('default', path, this.build.initialOptions) || this.plugins.replaces(path));
    return !isRedefined && (canonicalPathOf(path) ?? false);
  }

  /** The nearest folder that has a say in what a package's name means. */
  private scopeOf(directory: string): string {
    const hasSettings = (folder: string): boolean =>
      this.project.files.listDirectory(folder).some((name) => SETTINGS.test(name));
    return this.project.cached(this, directory, () => [...upFrom(directory)].find(hasSettings) ?? '');
  }

  async hostFor(written: string, filename: string): Promise<AsyncHost> {
    const { hosts, plugins } = this;
    const options = this.build.initialOptions;
    if (!options.bundle) return hostByOptions(this.build, hosts, written);

    const groupOf = (importer: string, specifier: string): string => {
      if (plugins.mayResolve(specifier)) return importer;
      return isBare(specifier) ? this.scopeOf(dirname(importer)) : dirname(importer);
    };
    const { resolve, settle } = new AsyncResolver((...question) => this.ask(...question), groupOf, this.shared);
    const mayBeExternal =
      isBare(written) && (options.packages || isListedAsExternal(options, written) || plugins.mayResolve(written));
    if (mayBeExternal && resolve(written, filename) === undefined) await settle();
    if (!mayBeExternal || resolve(written, filename) !== EXTERNAL) {
      const resolveBundled: typeof resolve = (...question) => {
        const [, importer] = question;
        // Without a plugin, nothing redirects the imports inside a package.
        if (importer !== filename && isInstalled(importer) && !plugins.mayRedirect) return undefined;
        const answer = resolve(...question);
        return answer !== EXTERNAL && answer;
      };
      return { ...withResolver(hosts.bundled, resolveBundled), settle };
    }
    if (!maySplitExternal(options, written)) return hosts.replaced;
    // The package's own imports never reach esbuild. A path into it that would be bundled is a second copy.
    const resolveExternal: typeof resolve = (specifier, importer, kind) => {
      if (importer !== filename || (isBare(specifier) && isSurelyExternal(specifier))) return undefined;
      const answer = resolve(specifier, importer, kind);
      return answer === EXTERNAL || answer === undefined ? undefined : false;
    };
    const isSurelyExternal = (specifier: string): boolean =>
      specifier === written || (isListedAsExternal(options, specifier) && !plugins.mayResolve(specifier));
    return { ...withResolver(hosts.external, resolveExternal), settle };
  }
}

/** For when esbuild cannot be asked: it does not bundle, or the build has not started. */
export function hostByOptions({ initialOptions: options }: Build, hosts: Hosts, specifier: string): AsyncHost {
  const isAliased = Object.keys(options.alias ?? {}).some((name) => isWithin(specifier, name));
  const isExternal =
    !options.bundle || isListedAsExternal(options, specifier) || (options.packages === 'external' && isBare(specifier));
  if (!isExternal) return hosts.bundled;
  return maySplitExternal(options, specifier) && !isAliased ? hosts.external : hosts.replaced;
}
