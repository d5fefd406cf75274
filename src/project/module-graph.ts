import { dirname } from 'node:path';
import type { Answers } from '../files/answers';
import type { Files } from '../files/files';
import { installedRootOf } from '../files/paths';
import { isComponentFile } from '../modules/parse';
import type { ModuleImport } from '../modules/record';
import { isScript, isStyleSheet } from '../resolve/extensions';
import type { Resolver } from '../resolve/resolver';
import { isPath, packageNameOf } from '../resolve/specifier-kinds';
import { ifReadable, type Records } from './records';

/** One module's import of another. */
export interface ImportEdge {
  importer: string;
  source: string;
  file: string;
}

/** `index` counts the importer's imports, in the order in which they load. */
export type Edge = ImportEdge & ModuleImport & { index: number };

export interface Imports {
  /** Of scripts in the same installed package, or of the project's own scripts. Cycles are looked for among these. */
  inner: Edge[];
  sheets: Edge[];
  /** Specifiers that look like an alias which we have not been told of, or for which hosts take different files. */
  unresolved: ModuleImport[];
}

export const hasImports = (file: string): boolean => isScript(file) || isComponentFile(file);

/** Which modules import which, read as far as it is asked about. */
export class ModuleGraph {
  readonly files: Files;
  private readonly imports: Answers<string, Imports>;
  private readonly answers: Answers<string, unknown>;

  constructor(
    readonly resolver: Resolver,
    readonly records: Records,
    /** Tells it from the project's other graphs, in a key that is made of text. */
    readonly id: number,
  ) {
    this.files = resolver.files;
    this.imports = this.files.answers();
    this.answers = this.files.answers();
  }

  /** Keeps an answer about this graph while all that it was read from is unchanged. */
  remember<Value>(key: string, compute: () => Value): Value {
    return this.answers.get(key, compute) as Value;
  }

  /** May hold imports that load nothing. See `loads`. */
  importsOf(importer: string): Imports {
    return this.imports.get(importer, () => {
      const imports: Imports = { inner: [], sheets: [], unresolved: [] };
      const root = installedRootOf(importer);
      const scan = (hasImports(importer) && ifReadable(() => this.records.importsOf(importer))) || [];
      for (const [index, scanned] of scan.entries()) {
        const { source } = scanned;
        if (
          !isStyleSheet(source) &&
          (this.resolver.isBuiltInOrAsset(source, importer) || (root && !this.mayStayInPackage(source, root)))
        )
          continue;
        const file = this.resolver.resolve(source, dirname(importer));
        const isUnknownAlias =
          file === undefined && !root && !isStyleSheet(source) && this.looksLikeAlias(source, importer);
        if (isUnknownAlias || this.resolver.isAmbiguous(source, importer)) imports.unresolved.push(scanned);
        if (file && isStyleSheet(file)) imports.sheets.push({ ...scanned, importer, file, index });
        else if (file && hasImports(file) && installedRootOf(file) === root)
          imports.inner.push({ ...scanned, importer, file, index });
      }
      return imports;
    });
  }

  /** The imports of other packages' scripts. */
  outerImportsOf(importer: string): Edge[] {
    return this.remember(`outer\0${importer}`, () => {
      const scan = (hasImports(importer) && ifReadable(() => this.records.importsOf(importer))) || [];
      return scan.flatMap((scanned, index) => {
        const file = this.resolver.isBuiltInOrAsset(scanned.source, importer)
          ? undefined
          : this.resolver.fileOf(scanned.source, importer);
        const isOuter = file !== undefined && hasImports(file) && installedRootOf(file) !== installedRootOf(importer);
        return isOuter ? [{ ...scanned, importer, file, index }] : [];
      });
    });
  }

  /** Whether the import really loads its module. This may need a parse, so it is asked only where it matters. */
  loads(importer: string, { source, isCertain }: ModuleImport): boolean {
    return isCertain || (ifReadable(() => this.records.loadTimeOf(importer))?.loaded.includes(source) ?? true);
  }

  /** The sources that load with a module, in order. Throws an UnreadableModule. */
  sourcesOf(file: string): string[] {
    return this.remember(`sources\0${file}`, () =>
      this.records
        .importsOf(file)
        .flatMap((one) => (one.kind !== 'require' || this.loads(file, one) ? [one.source] : [])),
    );
  }

  /** A file's imports of one specifier are all split or all stay, so they are taken together. */
  edgesBySource(file: string): Edge[][] {
    const bySource = new Map<string, Edge[]>();
    for (const edge of this.importsOf(file).inner)
      bySource.set(edge.source, [...(bySource.get(edge.source) ?? []), edge]);
    return [...bySource.values()];
  }

  loadedBy(importer: string): string[] {
    return this.importsOf(importer)
      .inner.filter((edge) => this.loads(importer, edge))
      .map(({ file }) => file);
  }

  /** Spares resolving a package's dependencies, in which no cycle is looked for. */
  private mayStayInPackage(source: string, root: string): boolean {
    return isPath(source) || source.startsWith('#') || root.replace(/\\/g, '/').endsWith(`/${packageNameOf(source)}`);
  }

  private looksLikeAlias(source: string, importer: string): boolean {
    return !isPath(source) && this.resolver.findPackage(packageNameOf(source), dirname(importer)) === undefined;
  }
}
