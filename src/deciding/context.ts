import { basename, dirname, join } from 'node:path';
import type { Linking } from './barrels/interop';
import { isInstalled, realPathOf } from '../files/disk';
import { isDeclaredEsm } from '../files/manifest';
import { openLibrary, type Library } from '../resolve/library';
import { resolverFor, type Resolution, type Resolver } from '../resolve/resolver';
import type { ResolverOptions } from '../resolve/resolver-options';
import type { Rule } from '../options/rule';
import type { CallbackFile } from '../options/types';
import type { Host, PackageLoading } from './host';
import { resolverOptionsFor, type ImportKind } from './resolution';

export interface Importer {
  /** Absolute. */
  filename: string;
  /** What the options' callbacks receive. */
  file: CallbackFile;
  /** All the rules that apply to the file. The catch-all follows no re-export into a library that one of them names. */
  rules?: readonly Rule[];
}

/** What every decision for one specifier in one file starts from. */
export class Context {
  readonly directory: string;
  readonly isCatchAll: boolean;
  readonly resolver: Resolver;
  /** Unset for the catch-all, for a library that is not installed, and when nothing asks for it to be read. */
  readonly library: Library | undefined;
  readonly packageLoading: PackageLoading | undefined;
  /** For paths that the configuration spells. */
  readonly linking: Linking;
  private readonly lazy: { barrel?: [string | undefined]; linking?: Linking; importerFile?: string } = {};

  /** `alternative`: resolve in this way, rather than in the host's likeliest. */
  constructor(
    readonly rule: Rule,
    readonly importer: Importer,
    readonly host: Host,
    readonly kind: ImportKind,
    alternative?: ResolverOptions,
  ) {
    this.directory = dirname(importer.filename);
    this.isCatchAll = rule.matchedBy === 'catch-all';
    const wantsFull = rule.fullySpecified ?? (kind !== 'require' && /\.m[jt]s$/.test(importer.filename));
    const readsLibrary =
      !this.isCatchAll && (rule.auto || rule.verify || wantsFull || host.packageLoading || host.resolve);
    const open = (): Library | undefined =>
      readsLibrary ? openLibrary(this.resolver, rule.libraryName, this.directory) : undefined;

    this.resolver = resolverFor(alternative ?? resolverOptionsFor(host, rule, kind, false));
    this.library = open();
    const isPackage = host.packageLoading && (this.library?.isInstalled ?? isInstalled(this.resolveOwn() ?? ''));
    this.packageLoading = isPackage ? host.packageLoading : undefined;
    if (this.packageLoading === 'external' && !alternative) {
      this.resolver = resolverFor(resolverOptionsFor(host, rule, kind, true));
      this.library = open();
    }
    this.linking = this.linkingFor(wantsFull || (this.packageLoading === 'external' && this.runsAsImport));
  }

  /** The file that the specifier leads to. Unset if nothing is found, or if hosts differ and this one does not say. */
  get barrel(): string | undefined {
    this.lazy.barrel ??= [this.resolveOwn() ?? (this.askHost(this.rule.libraryName) || undefined)];
    return this.lazy.barrel[0];
  }

  /** The importer with its folder's symlinks followed, so that it compares with resolved files. */
  get importerFile(): string {
    return (this.lazy.importerFile ??= join(realPathOf(this.directory), basename(this.importer.filename)));
  }

  /** For paths found by reading the library, which have to work wherever the importer is strict. */
  get foundLinking(): Linking {
    if (!this.lazy.linking) {
      const { host, kind, importer } = this;
      // Babel may leave import() to Node, even in a file that it compiles to CommonJS.
      const isStrict =
        Boolean(this.resolver.options.nativeEsm) ||
        (kind === 'dynamic-import' && !host.emitsEsm && !host.compilesDynamicImport) ||
        (this.runsAsImport && isDeclaredEsm(importer.filename));
      const fullySpecified = this.linking.fullySpecified || (this.rule.fullySpecified ?? isStrict);
      this.lazy.linking = this.linkingFor(fullySpecified, fullySpecified || isStrict);
    }
    return this.lazy.linking;
  }

  /** What the host's own resolver says. It may pick another build than Node or `require` will, so then only a refusal counts. */
  askHost(specifier: string, importer = this.importer.filename): Resolution {
    const answer = this.host.resolve?.(specifier, importer, importer === this.importer.filename ? this.kind : 'import');
    const isForOtherKind = this.kind === 'require' && !this.host.resolvesByKind;
    return answer && (this.packageLoading === 'external' || isForOtherKind) ? undefined : answer;
  }

  addDependencies(paths: Iterable<string | undefined>): void {
    for (const path of this.host.addDependency ? paths : []) if (path !== undefined) this.host.addDependency?.(path);
  }

  private get runsAsImport(): boolean {
    return this.kind === 'dynamic-import' || (this.kind === 'import' && this.host.emitsEsm);
  }

  private resolveOwn(): string | undefined {
    return this.resolver.strict.resolve(this.rule.libraryName, this.directory) || undefined;
  }

  private linkingFor(fullySpecified: boolean, isStrict = fullySpecified): Linking {
    const { emitsEsm, copiesNamespaces } = this.host;
    const { conditions, mainFields } = this.resolver.options;
    return {
      fullySpecified,
      nodeInterop: this.runsAsImport && isStrict,
      keepsMarked: !this.runsAsImport && !copiesNamespaces,
      requiresInNode: !emitsEsm && conditions.includes('node') && !mainFields.includes('module'),
      isRequireCall: this.kind === 'require',
    };
  }
}

/** The file that a host with these options would load for the specifier. */
export const entryUnder = (options: ResolverOptions, specifier: string, filename: string): string | undefined =>
  resolverFor(options).fileOf(specifier, filename);
