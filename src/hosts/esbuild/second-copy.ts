import { quote, type Diagnostic } from '../../diagnostics/diagnostic';
import type { Project } from '../../project/project';
import type { ResolverOptions } from '../../resolve/resolver-options';
import type { BuildOptions } from './api';
import { isBare } from './host';

/**
 * For a browser, esbuild takes a package's `module` build, unless any file requires the package: then every import of
 * its entry gets `main`. That is known only when the build ends, after imports have been split into the other build.
 */
export class SecondCopies {
  readonly loaded = new Set<string>();
  /** Each specifier that was split, with one of its importers. */
  readonly split: Map<string, string>;

  constructor(alreadySplit: Iterable<[string, string]> = []) {
    this.split = new Map(alreadySplit);
  }

  static arePossible({ bundle, platform = 'browser', mainFields, packages }: BuildOptions): boolean {
    return Boolean(bundle) && platform === 'browser' && !mainFields && packages !== 'external';
  }

  /** esbuild can no longer be asked once the build has ended, so this goes by our own resolver. */
  warnings(project: Project, resolverOptions: ResolverOptions): Diagnostic[] {
    const forRequire = { ...resolverOptions, mainFields: ['browser', 'main'] };
    const hasTwoCopies = ([specifier, importer]: [string, string]): boolean => {
      const fileUnder = (options: ResolverOptions): string =>
        project.graphFor(options).resolver.fileOf(specifier, importer) ?? '';
      return (
        isBare(specifier) &&
        this.loaded.has(fileUnder(forRequire)) &&
        fileUnder(forRequire) !== fileUnder(resolverOptions)
      );
    };
    return [...this.split].filter(hasTwoCopies).map(([specifier]) => ({
      code: 'second-copy',
      message: `The bundle has two copies of ${quote(specifier)}: its "module" build for the imports that were split, and its "main" build for a require() call.`,
      hint: 'Set esbuild\'s "mainFields" to ["browser", "module", "main"], so that both get the same build.',
    }));
  }
}
