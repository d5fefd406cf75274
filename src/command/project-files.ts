import { isBarrel } from '../deciding/barrels/entry';
import { withCondition } from '../deciding/resolution';
import type { Position } from '../diagnostics/diagnostic';
import type { ModuleImport } from '../modules/record';
import { statementsOf } from '../modules/scan';
import { hasImports, type ModuleGraph } from '../project/module-graph';
import type { Project } from '../project/project';
import { ifReadable } from '../project/records';
import type { ResolverOptions } from '../resolve/resolver-options';
import { isBuiltIn } from '../resolve/specifier-kinds';
import { scriptsOf } from './components/scripts';

export interface LoadedImport extends ModuleImport {
  file: string;
}

/** The project's modules as the host resolves them. Its paths are real paths. */
export class ProjectFiles {
  constructor(
    readonly project: Project,
    private readonly resolverOptionsFor: (filename: string) => ResolverOptions,
  ) {}

  graphOf(path: string): ModuleGraph {
    return this.project.graphFor(this.resolverOptionsFor(path));
  }

  resolve(specifier: string, importer: string): string | undefined {
    return this.graphOf(importer).resolver.fileOf(specifier, importer);
  }

  isBarrel(path: string): boolean {
    return isBarrel(this.graphOf(path), path);
  }

  /** The imports that load along with this file. Style sheets and other assets are not looked into. */
  loadedBy(path: string): LoadedImport[] {
    const imports = (hasImports(path) && ifReadable(() => this.project.records.importsOf(path))) || [];
    return imports.flatMap((one) => {
      const { resolver } = one.kind === 'require' ? this.graphForRequire(path) : this.graphOf(path);
      const file = !isBuiltIn(one.source) && resolver.fileOf(one.source, path);
      return file && this.graphOf(path).loads(path, one) ? { ...one, file } : [];
    });
  }

  /** The first statement that imports or re-exports from `source`. A module's record holds no positions. */
  statementOf(path: string, source: string): Position | undefined {
    try {
      for (const { code, language } of scriptsOf(this.project.files.readText(path), path)) {
        const node = statementsOf(code, `.${language}`).find((one) => 'source' in one && one.source?.value === source);
        if (!node) continue;
        const lines = code.slice(0, node.start ?? 0).split(/\r\n?|\n/);
        return { line: lines.length, column: (lines.pop()?.length ?? 0) + 1 };
      }
    } catch {
      // A file that does not parse is reported as a failure.
    }
    return undefined;
  }

  private graphForRequire(path: string): ModuleGraph {
    const options = this.resolverOptionsFor(path);
    return this.project.cached(options, 'for require', () => this.project.graphFor(withCondition(options, 'require')));
  }
}
