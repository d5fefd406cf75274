import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { KnownFiles } from '../../../deciding/defer/known-files';
import { recordOnDisk } from '../../../deciding/defer/record';
import { firstLineOf } from '../../../diagnostics/diagnostic';
import { isInstalled } from '../../../files/paths';
import { NOTHING_TO_DEFER, unreadable, type Deferrable } from '../../../modules/deferrable/types';
import type { Project } from '../../../project/project';
import { deferImports } from '../../../rewriting/defer';
import { Deferral, type DeferHost } from '../defer/deferral';
import { HeldFunctions } from '../defer/held-functions';
import { resolveRequire } from '../resolve-in-node';
import type { CommonJsHandler } from './commonjs';
import type { Decisions } from './decisions';
import { nodeModule, type CommonJsModule } from './internals';
import type { OwnFiles } from './own-files';

/** What `defer` asks of Node, for the CommonJS that runs as it is on disk. */
export class CommonJsDeferrer implements CommonJsHandler, DeferHost {
  private readonly deferral = new Deferral(this, globalThis, new KnownFiles());
  private readonly held = new HeldFunctions(this.deferral.history);
  /** For an `import`, Node puts a module in its cache long before it runs it. */
  private readonly started = new Set(Object.values(nodeModule._cache));
  private hasSpy = false;

  constructor(
    private readonly project: Project,
    private readonly decisions: Decisions,
    private readonly ownFiles: OwnFiles,
  ) {}

  compile(module: CommonJsModule, text: string): string {
    const { filename } = module;
    this.started.add(module);
    const { graph } = this.deferral;
    const planned = graph.find(filename);
    if (!planned?.loadedBy || graph.isExcepted(planned)) return text;
    const { length, sites } = graph.recordOf(planned);
    // Another tool may have compiled it, and the positions are those on disk.
    return length === text.length ? deferImports(text, sites) : text;
  }

  require(specifier: string, parent: CommonJsModule | undefined, load: () => unknown): unknown {
    // For an `import` of CommonJS, Node asks for the file by its path, and reads each export at once.
    const importer = parent?.filename ?? specifier;
    const isTestCode = !parent || this.ownFiles.isTestCode(importer);
    if (isTestCode) this.hasSpy ||= this.held.isAnyReplaced;
    const isEntry = !parent && !isInstalled(specifier);
    const exports = isAbsolute(importer) && !isEntry ? this.deferral.require(importer, specifier, load) : load();
    if (isTestCode) this.held.add(exports);
    return exports;
  }

  stop(): void {
    this.deferral.stop();
  }

  resolve(importer: string, source: string): string | undefined {
    return resolveRequire(source, importer);
  }

  readRecord(file: string): Deferrable {
    return this.decisions.whileBusy(() => this.read(file));
  }

  stateOf(file: string): 'loading' | 'loaded' | undefined {
    if (!isAbsolute(file)) return 'loaded';
    const module = nodeModule._cache[file];
    return module?.loaded ? 'loaded' : this.started.has(module) ? 'loading' : undefined;
  }

  isExcepted(file: string): boolean {
    return this.decisions.isExcepted(file) || this.ownFiles.isTestCode(file);
  }

  reasonFor(file: string): string | undefined {
    return process.env.NODE_V8_COVERAGE && !isInstalled(file) ? 'counts for coverage' : undefined;
  }

  whyCallsMatter(): string | undefined {
    return this.hasSpy ? 'after a test has set a spy' : 'clock' in Date ? 'while the clock is fake' : undefined;
  }

  load(importer: string, source: string): unknown {
    return createRequire(importer)(source);
  }

  readonly isMocked = (): boolean => false;
  readonly isUsualRegistry = (): boolean => true;
  readonly isClosed = (): boolean => false;
  readonly loadLate = (load: () => unknown): unknown => load();

  private read(file: string): Deferrable {
    if (!isAbsolute(file) || file.endsWith('.json')) return NOTHING_TO_DEFER;
    if (!/\.c?js$/.test(file) || this.project.files.isDeclaredEsm(file)) return unreadable('is not CommonJS on disk');
    try {
      return recordOnDisk(this.project, file);
    } catch (error) {
      // Loading it throws the same error, where it would have been thrown.
      return unreadable(`cannot be read (${firstLineOf(error)})`);
    }
  }
}
