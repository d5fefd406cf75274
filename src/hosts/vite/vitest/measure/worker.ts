import Module from 'node:module';
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DEFER_GLOBAL } from '../../../../rewriting/defer';
import type { Deferral } from '../../../shared/defer/deferral';
import { ModuleTimer } from '../../../shared/measure/module-timer';
import { emit, emitModules, emitUsage, milliseconds, timeOfDay, type LoadedModule } from '../../../shared/measure/run';

interface WorkerState {
  filepath: string;
  current?: { type: string };
  /** The modules that Vitest has run itself, and the `external` ones that it has asked Node for. */
  moduleExecutionInfo?: Map<string, { selfTime?: number; importer?: string; external?: boolean }>;
}

type Resolve = (specifier: string, context: { parentURL?: string }) => { url: string };

const globals = globalThis as unknown as { __vitest_worker__: WorkerState; [DEFER_GLOBAL]?: Deferral };
const OUR_BUILD = join(dirname(__dirname), '../../..') + sep;
const pathOf = (id = ''): string => (id.startsWith('file:') ? fileURLToPath(id) : isAbsolute(id) ? resolve(id) : id);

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
class NodeModules {
  readonly timer = new ModuleTimer();
  /** The time of what a running test has required. */
  lateTime = 0;
  /** Vitest's own entries that an earlier test file of this worker has reported. */
  readonly reportedInfos = new WeakSet<object>();
  private readonly importers = new Map<string, string | undefined>();
  private readonly reported = new Set<string>();
  private readonly hasHooks: boolean;

  constructor() {
    const prototype = Module.prototype as unknown as { load(this: NodeModule, file: string): unknown };
    const { load } = prototype;
    const timed = (module: NodeModule, file: string): unknown => {
      const start = this.timer.isIdle && globals.__vitest_worker__.current?.type === 'test' && milliseconds();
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
    const isVitests = (file: string): boolean => /[\\/]node_modules[\\/](?:@?vitest|vite)[\\/]/.test(file);
    const imported = (this.hasHooks ? [...this.importers.keys()] : compiledFiles()).filter(
      (file) => !isVitests(file) && this.reported.size < this.reported.add(file).size,
    );
    const required = this.timer.modules
      .splice(0)
      .map((module) => ({ ...module, importer: module.importer ?? this.importers.get(module.file) }));
    return [...required, ...imported.reverse().map((file) => ({ file, importer: this.importers.get(file), time: 0 }))];
  }
}

// Without `isolate`, a worker runs many test files, and Node's loaders are watched only once.
const node = new NodeModules();

function modulesOf({ moduleExecutionInfo }: WorkerState): LoadedModule[] {
  const modules = new Map<string, LoadedModule>();
  for (const module of node.take()) if (!modules.has(module.file)) modules.set(module.file, module);
  // Vitest has timed an external module with all that it loads.
  const below = new Map<string, number>();
  for (const { file, time } of modules.values()) {
    const chain = new Set([file]);
    for (const one of chain)
      if (modules.has(modules.get(one)?.importer ?? '')) chain.add(modules.get(one)?.importer ?? '');
    for (const one of chain) below.set(one, (below.get(one) ?? 0) + time);
  }
  const infos = [...(moduleExecutionInfo ?? [])].filter(
    ([, info]) => !node.reportedInfos.has(info) && node.reportedInfos.add(info),
  );
  for (const [id, { selfTime = 0, importer, external }] of infos.reverse()) {
    const file = pathOf(id);
    if (!isAbsolute(file) || (external && !modules.has(file))) continue;
    const time = (modules.get(file)?.time ?? 0) + Math.max(0, selfTime - (below.get(file) ?? 0));
    modules.set(file, { file, importer: importer && pathOf(importer), time });
  }
  return [...modules.values()].filter(({ file }) => !file.startsWith(OUR_BUILD));
}

/** Runs after each test file. This module has loaded before that file and the project's set-up files. */
export function reportTestFile(): void {
  const state = globals.__vitest_worker__;
  emitUsage();
  const modules = modulesOf(state).map((module) => ({
    ...module,
    reason: globals[DEFER_GLOBAL]?.why(module.file)?.reason,
  }));
  emitModules(resolve(state.filepath), process.cwd(), modules);
  const end = timeOfDay();
  if (node.lateTime) emit({ kind: 'timing', start: end, end, loading: node.lateTime });
  node.lateTime = 0;
}
