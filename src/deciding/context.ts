import { basename, dirname, join } from 'node:path';
import type { Files } from '../files/files';
import { isInstalled } from '../files/paths';
import type { Rule } from '../options/rule';
import type { CallbackFile } from '../options/types';
import type { ModuleGraph } from '../project/module-graph';
import type { Project } from '../project/project';
import type { Resolver } from '../resolve/resolver';
import {
  NODE_COMMONJS,
  NODE_ESM,
  type ImportKind,
  type Resolution,
  type ResolverOptions,
} from '../resolve/resolver-options';
import type { SplitImport } from './barrels/cycles';
import type { Linking } from './barrels/interop';
import { isLeftToNode, type Host, type PackageLoading } from './host';
import { openLibrary, type Library } from './library/library';
import { alternativesFor, leavesToNode, resolverOptionsFor } from './resolution';

/** The file whose imports are decided, and who asks. */
export interface Importer {
  project: Project;
  /** Absolute. */
  filename: string;
  /** What the options' callbacks receive. */
  file: CallbackFile;
  /** All the rules that apply to the file. The catch-all follows no re-export into a library that one of them names. */
  rules: readonly Rule[];
  /** Babel's paths have to be the text that babel-plugin-import writes. Others only have to reach the same files. */
  mayRespell?: boolean;
  /** The command shows decisions to a person, so it wants their steps, and the barrels that the catch-all has to leave. */
  explains?: boolean;
  /** Set where the question is what will become of another file's import, inside a cycle that is being checked. */
  isInsideCycle?: boolean;
}

/** What every decision for one specifier in one file starts from. */
export class Context {
  readonly directory: string;
  readonly isCatchAll: boolean;
  readonly files: Files;
  readonly graph: ModuleGraph;
  /** Unset for the catch-all, for a library that is not installed, and when nothing asks for it to be read. */
  readonly library: Library | undefined;
  readonly packageLoading: PackageLoading;
  /** For paths that the configuration spells. */
  readonly linking: Linking;
  private readonly lazy: { linking?: Linking; importerFile?: string; alternatives?: Context[] } = {};

  /** `alternative`: resolve in this way, rather than in the host's likeliest. */
  constructor(
    readonly rule: Rule,
    readonly importer: Importer,
    readonly host: Host,
    readonly kind: ImportKind,
    /** Tells what the catch-all makes of the imports in the project's other files. */
    readonly splitImportFor: (context: Context) => SplitImport,
    alternative?: ResolverOptions,
  ) {
    this.directory = dirname(importer.filename);
    this.isCatchAll = rule.matchedBy === 'catch-all';
    const wantsFull = rule.fullySpecified ?? (kind !== 'require' && /\.m[jt]s$/.test(importer.filename));
    const packages = host.packages(rule.libraryName);
    const isApart = isLeftToNode(packages) || packages === 'prebundled';
    const readsLibrary =
      !this.isCatchAll && (rule.auto || rule.verify || wantsFull || isApart || host.resolution.resolve);
    const open = (): Library | undefined =>
      readsLibrary ? openLibrary(this.graph, rule.libraryName, this.directory) : undefined;

    this.files = importer.project.files;
    this.graph = importer.project.graphFor(alternative ?? resolverOptionsFor(host, rule, kind, false));
    this.library = open();
    const isOwn = isApart && !(this.library?.isInstalled ?? isInstalled(this.resolveOwn() ?? ''));
    this.packageLoading = isOwn ? 'bundled' : packages;
    if (this.isExternal && !alternative) {
      this.graph = importer.project.graphFor(resolverOptionsFor(host, rule, kind, true));
      this.library = open();
    }
    this.linking = this.linkingFor(wantsFull || (this.isExternal && this.runsAsImport));
  }

  get resolver(): Resolver {
    return this.graph.resolver;
  }

  get isExternal(): boolean {
    return isLeftToNode(this.packageLoading);
  }

  /** Whether a name is followed into the other packages that a barrel takes it from. Naming a library never saves less. */
  get crossesPackages(): boolean {
    const { rule, host, importer } = this;
    return (
      this.isCatchAll ||
      (rule.auto && (host.destination === 'test' || importer.rules.some(({ matchedBy }) => matchedBy === 'catch-all')))
    );
  }

  /** The file that the specifier leads to. Unset if nothing is found, or if hosts differ and this one does not say. */
  get barrel(): string | undefined {
    return this.resolveOwn() ?? (this.askHost(this.rule.libraryName) || undefined);
  }

  /** The same question under each other way in which the host might resolve. */
  get alternatives(): Context[] {
    const { rule, importer, host, kind } = this;
    return (this.lazy.alternatives ??= alternativesFor(
      host,
      rule,
      kind,
      this.files.isDeclaredEsm(importer.filename),
    ).map((options) => new Context(rule, importer, host, kind, this.splitImportFor, options)));
  }

  /** The importer with its folder's symlinks followed, so that it compares with resolved files. */
  get importerFile(): string {
    return (this.lazy.importerFile ??= join(this.files.realPathOf(this.directory), basename(this.importer.filename)));
  }

  /** For paths found by reading the library, which have to work wherever the importer is strict. */
  get foundLinking(): Linking {
    if (!this.lazy.linking) {
      const { host, kind, importer } = this;
      // Babel may leave import() to Node, even in a file that it compiles to CommonJS.
      const isStrict =
        Boolean(this.resolver.options.nativeEsm) ||
        leavesToNode(host, kind) ||
        (this.runsAsImport && this.files.isDeclaredEsm(importer.filename));
      const fullySpecified = this.linking.fullySpecified || (this.rule.fullySpecified ?? isStrict);
      this.lazy.linking = this.linkingFor(fullySpecified, fullySpecified || isStrict);
    }
    return this.lazy.linking;
  }

  /** What the host's own resolver says. Inside a package that Node loads, it is Node that resolves. */
  askHost(specifier: string, importer = this.importer.filename): Resolution {
    const { host, importer: own } = this;
    const answer = host.resolution.resolve?.(specifier, importer, importer === own.filename ? this.kind : 'import');
    if (!this.isExternal || importer === own.filename || answer === false) return answer;
    const node = this.files.isDeclaredEsm(importer) ? NODE_ESM : NODE_COMMONJS;
    return own.project.graphFor(node).resolver.fileOf(specifier, importer);
  }

  private get runsAsImport(): boolean {
    return this.kind === 'dynamic-import' || (this.kind === 'import' && this.host.format === 'esm');
  }

  private resolveOwn(): string | undefined {
    return this.resolver.strict.resolve(this.rule.libraryName, this.directory) || undefined;
  }

  private linkingFor(fullySpecified: boolean, isStrict = fullySpecified): Linking {
    const { format } = this.host;
    const { conditions, mainFields } = this.resolver.options;
    return {
      fullySpecified,
      nodeInterop: this.runsAsImport && isStrict && this.packageLoading !== 'external-unwrapped',
      keepsMarked: !this.runsAsImport && format !== 'cjs-copied',
      requiresInNode: format !== 'esm' && conditions.includes('node') && !mainFields.includes('module'),
      isRequireCall: this.kind === 'require',
    };
  }
}
