import { isAbsolute } from 'node:path';
import type { Split } from '../../../deciding/split';
import { installedRootOf } from '../../../files/paths';
import { barrelNamespace } from '../barrel-namespace';
import { resolveRequire } from '../resolve-in-node';
import type { Decisions } from './decisions';
import { nodeModule, type CommonJsModule } from './internals';
import type { OwnFiles } from './own-files';
import { SkippedBarrel } from './skipped-barrel';

/** What happens to CommonJS: its barrels are skipped, or its imports are deferred. */
export interface CommonJsHandler {
  /** Gives the text to run. */
  compile(module: CommonJsModule, text: string): string;
  require(specifier: string, parent: CommonJsModule | undefined, load: () => unknown): unknown;
  /** Loads all that was left out, and leaves nothing out from now on. */
  stop(): void;
}

const barrelsOf = ({ barrel = '', exports }: Split): Set<string> =>
  new Set([barrel, ...exports.flatMap(({ followed }) => followed.map(({ importer }) => importer))]);

/** Gives `require('kit')` an object with the names that the module takes. No text is edited. */
export class CommonJsSplitter implements CommonJsHandler {
  private readonly texts = new WeakMap<CommonJsModule, string>();
  private readonly skipped = new Set<SkippedBarrel>();
  /** A `require` in a function may run any number of times. */
  private readonly results = new WeakMap<CommonJsModule, Map<string, object | undefined>>();

  constructor(
    private readonly decisions: Decisions,
    private readonly ownFiles: OwnFiles,
  ) {}

  compile(module: CommonJsModule, text: string): string {
    this.texts.set(module, text);
    return text;
  }

  require(specifier: string, parent: CommonJsModule | undefined, load: () => unknown): unknown {
    const results = (parent && this.results.get(parent)) ?? new Map<string, object | undefined>();
    if (parent && this.texts.has(parent) && !results.has(specifier)) {
      this.results.set(parent, results);
      results.set(specifier, this.skip(specifier, parent, load));
    }
    const standIn = results.get(specifier);
    if (!standIn && this.skipped.size) this.loadCopying(specifier, parent);
    return standIn ?? load();
  }

  stop(): void {
    this.loadAfterAll([...this.skipped]);
  }

  private skip(specifier: string, parent: CommonJsModule, load: () => unknown): object | undefined {
    const split = this.decisions.splitFor('require', specifier, parent.filename, () => this.texts.get(parent));
    if (!split) return undefined;
    const barrels = [...barrelsOf(split)];
    const steps = [
      { specifier, importer: parent.filename, file: split.barrel },
      ...split.exports.flatMap(({ path, file, followed }) => [
        ...followed,
        ...(file ? [{ specifier: path, importer: parent.filename, file }] : []),
      ]),
    ];
    if (barrels.some((file) => nodeModule._cache[file])) return undefined;
    if (steps.some((step) => resolveRequire(step.specifier, step.importer) !== step.file)) return undefined;

    const barrel = new SkippedBarrel(split, load);
    barrel.loadModules(parent);
    // One of those modules has loaded it.
    if (barrels.some((file) => nodeModule._cache[file])) return undefined;
    this.skipped.add(barrel);
    return barrelNamespace(barrel, split);
  }

  /** A test may be about to stub a module's export. A barrel that copies it has to do so first, as it would have. */
  private loadCopying(specifier: string, parent: CommonJsModule | undefined): void {
    if (parent && !this.ownFiles.isTestCode(parent.filename)) return;
    const file = parent ? resolveRequire(specifier, parent.filename) : specifier;
    if (!file || !isAbsolute(file)) return;
    const isNear = (barrel: string): boolean => installedRootOf(barrel) === installedRootOf(file);
    this.loadAfterAll([...this.skipped].filter(({ split }) => split.copyingBarrels.some(isNear)));
  }

  /** Not while a module that may lie behind the barrel is loading, since the barrel would find it unfinished. */
  private loadAfterAll(barrels: readonly SkippedBarrel[]): void {
    const unfinished = (barrels.length ? Object.values(nodeModule._cache) : []).flatMap((module) =>
      module?.filename && !module.loaded && module.id !== '.' && !this.ownFiles.isTestCode(module.filename)
        ? module.filename
        : [],
    );
    for (const barrel of barrels) {
      if (unfinished.some((file) => installedRootOf(file) === installedRootOf(barrel.split.barrel ?? ''))) continue;
      this.skipped.delete(barrel);
      void barrel.exports;
    }
  }
}
