import Module from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ModuleTimer } from '../../../shared/measure/module-timer';
import type { LoadedModule } from '../../../shared/measure/protocol';
import { milliseconds } from '../../../shared/measure/run';

type Resolve = (specifier: string, context: { parentURL?: string }) => { url: string };

export const pathOf = (id = ''): string =>
  id.startsWith('file:') ? fileURLToPath(id) : isAbsolute(id) ? resolve(id) : id;

/** The ES modules that V8 has compiled in this thread since this file. It does not tell who imported them. */
function compiledFiles(): string[] {
  const session = new (require('node:inspector') as typeof import('node:inspector')).Session();
  const scripts: { scriptId: string; url: string; isModule?: boolean }[] = [];
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => scripts.push(params));
  session.post('Debugger.enable');
  session.disconnect();
  const first = Number(scripts.find(({ url }) => pathOf(url) === __filename)?.scriptId ?? 0);
  return scripts.flatMap(({ scriptId, url, isModule }) =>
    isModule && url.startsWith('file:') && Number(scriptId) > first ? pathOf(url) : [],
  );
}

/** What Node's own loaders load in this worker. */
export class NodeModules {
  readonly timer = new ModuleTimer();
  /** The time of what a running test has required. */
  lateTime = 0;
  /** What the test environment has loaded for the running file. */
  readonly ofEnvironment: LoadedModule[] = [];
  /** Vitest's own entries that an earlier test file of this worker has reported. */
  readonly reportedInfos = new WeakSet<object>();
  private readonly importers = new Map<string, string | undefined>();
  private readonly reported = new Set<string>();
  readonly hasHooks: boolean;

  constructor(isInTest: () => boolean) {
    const prototype = Module.prototype as unknown as { load(this: NodeModule, file: string): unknown };
    const { load } = prototype;
    const timed = (module: NodeModule, file: string): unknown => {
      const start = this.timer.isIdle && isInTest() && milliseconds();
      try {
        return this.timer.time(file, module.parent?.filename, () => load.call(module, file));
      } finally {
        if (start) this.lateTime += milliseconds() - start;
      }
    };
    prototype.load = function (file): unknown {
      return timed(this, file);
    };
    const { registerHooks } = Module as { registerHooks?(hooks: object): void };
    this.hasHooks = Boolean(registerHooks);
    registerHooks?.({
      resolve: (specifier: string, context: { parentURL?: string; conditions: Iterable<string> }, next: Resolve) => {
        const resolved = next(specifier, context);
        const isImport = resolved.url.startsWith('file:') && [...context.conditions].includes('import');
        if (isImport && !this.importers.has(pathOf(resolved.url)))
          this.importers.set(pathOf(resolved.url), pathOf(context.parentURL));
        return resolved;
      },
    });
  }

  /** The modules since the last call. Node does not tell the time of an ES module. */
  take(): LoadedModule[] {
    const imported = (this.hasHooks ? [...this.importers.keys()] : compiledFiles()).filter(
      (file) => this.reported.size < this.reported.add(file).size,
    );
    const required = this.timer.modules
      .splice(0)
      .map((module) => ({ ...module, importer: module.importer ?? this.importers.get(module.file) }));
    return [...required, ...imported.reverse().map((file) => ({ file, importer: this.importers.get(file), time: 0 }))];
  }
}
