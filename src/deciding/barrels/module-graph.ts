import { dirname } from 'node:path';
import type { ScannedImport } from '../../modules/import-scan';
import { ifReadable, importsOf, isComponentFile, isScript, loadTimeOf } from '../../modules/source-module';
import { isInstalled } from '../../files/disk';
import { packageRootOf } from '../../files/manifest';
import { Memo } from '../../files/memo';
import type { ImportEdge } from '../../resolve/relative-specifier';
import type { Resolver } from '../../resolve/resolver';
import { isBuiltInOrAsset, isPath, packageNameOf } from '../../resolve/specifier-kinds';

/** `index` counts the importer's imports, in the order in which they load. */
export type Edge = ImportEdge & ScannedImport & { index: number };

export interface Imports {
  /** Of scripts in the same installed package, or of the project's own scripts. Cycles are looked for among these. */
  inner: Edge[];
  /** Imports of other packages' scripts, made only for their side effects. */
  bareOuter: Edge[];
  /** Specifiers that look like an alias which we have not been told of. */
  unresolved: ScannedImport[];
}

export const hasImports = (file: string): boolean => isScript(file) || isComponentFile(file);

/** Which modules import which, read as far as it is asked about. */
export class ModuleGraph {
  private readonly imports = new Memo<string, Imports>();

  constructor(readonly resolver: Resolver) {}

  /** May hold imports that load nothing. See `loads`. */
  importsOf(importer: string): Imports {
    return this.imports.get(importer, () => {
      const imports: Imports = { inner: [], bareOuter: [], unresolved: [] };
      const root = isInstalled(importer) ? packageRootOf(importer) : undefined;
      const scan = (hasImports(importer) && ifReadable(() => importsOf(importer))) || [];
      for (const [index, scanned] of scan.entries()) {
        const { source } = scanned;
        if (isBuiltInOrAsset(source) || (root && !this.mayStayInPackage(source, root))) continue;
        const file = this.resolver.resolve(source, dirname(importer));
        if (file === undefined && !root && this.looksLikeAlias(source, importer)) imports.unresolved.push(scanned);
        if (!file || !hasImports(file)) continue;
        const isInner = root ? packageRootOf(file) === root : !isInstalled(file);
        if (isInner) imports.inner.push({ ...scanned, importer, file, index });
        else if (scanned.isBare) imports.bareOuter.push({ ...scanned, importer, file, index });
      }
      return imports;
    });
  }

  /** Whether the import really loads its module. This may need a parse, so it is asked only where it matters. */
  loads(importer: string, { source, isCertain }: ScannedImport): boolean {
    return isCertain || (ifReadable(() => loadTimeOf(importer))?.loaded.includes(source) ?? true);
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

  /** The modules that one loads, itself and the nearest first, as far as `follows` allows and up to a limit. */
  reachedFrom(start: string, limit: number, follows: (file: string) => boolean = () => true): string[] {
    const files = new Set([start]);
    for (const importer of files) {
      for (const { file } of this.importsOf(importer).inner) if (files.size < limit && follows(file)) files.add(file);
    }
    return [...files];
  }

  /** Spares resolving a package's dependencies, in which no cycle is looked for. */
  private mayStayInPackage(source: string, root: string): boolean {
    return isPath(source) || source.startsWith('#') || root.replace(/\\/g, '/').endsWith(`/${packageNameOf(source)}`);
  }

  private looksLikeAlias(source: string, importer: string): boolean {
    return !isPath(source) && this.resolver.findPackage(packageNameOf(source), dirname(importer)) === undefined;
  }
}
