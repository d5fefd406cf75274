import { isAbsolute, join, resolve, sep } from 'node:path';
import { OWN_BUILD } from '../../../../files/own-build';
import { isInside } from '../../../../files/paths';
import { DEFER_GLOBAL } from '../../../../rewriting/defer';
import type { Deferral } from '../../../shared/defer/deferral';
import { withDeferral } from '../../../shared/measure/module-timer';
import type { LoadedModule } from '../../../shared/measure/protocol';
import { emit, emitModules, emitUsage, timeOfDay } from '../../../shared/measure/run';
import { NodeModules, pathOf } from './node-modules';

interface WorkerState {
  environment?: { name: string };
  filepath: string;
  current?: { type: string };
  /** The modules that Vitest has run itself, and the `external` ones that it has asked Node for. */
  moduleExecutionInfo?: Map<string, { selfTime?: number; importer?: string; external?: boolean }>;
  /** Before Vitest 4, this has their importers. Before 3.2, nothing has their time. */
  moduleCache?: Map<string, { importers?: Set<string>; code?: string }>;
}

const globals = globalThis as unknown as { __vitest_worker__?: WorkerState; [DEFER_GLOBAL]?: Deferral };
const OF_VITEST = /[\\/](?:node_modules[\\/](?:@?vitest|vite)|@vite)[\\/]/;

// Without `isolate`, a worker runs many test files, and Node's loaders are watched only once.
const node = new NodeModules(() => globals.__vitest_worker__?.current?.type === 'test');

/** The file, its importer, and so on up. */
function chainOf(file: string, modules: ReadonlyMap<string, LoadedModule>): string[] {
  const chain = new Set([file]);
  for (const one of chain) chain.add(modules.get(one)?.importer ?? one);
  return [...chain];
}

function modulesOf({ moduleExecutionInfo, moduleCache }: WorkerState): LoadedModule[] {
  const modules = new Map<string, LoadedModule>();
  for (const module of [...node.ofEnvironment.splice(0), ...node.take()])
    if (!modules.has(module.file)) modules.set(module.file, module);
  // Vitest has timed an external module with all that it loads.
  const below = new Map<string, number>();
  for (const { file, time } of modules.values()) {
    for (const one of chainOf(file, modules)) below.set(one, (below.get(one) ?? 0) + time);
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
  for (const [id, cached] of [...(moduleCache ?? [])].reverse()) {
    const [file, [importer] = []] = [pathOf(id), cached.importers];
    const isNew = !node.reportedInfos.has(cached) && node.reportedInfos.add(cached);
    const known = modules.get(file) ?? (isNew && cached.code !== undefined && isAbsolute(file) && { file, time: 0 });
    if (known) modules.set(file, { ...known, importer: importer ? pathOf(importer) : modules.get(file)?.importer });
  }
  // The plugin's own modules, and its parser, are no part of the tests. Their time counts all the same.
  const isOurs = (file: string): boolean => chainOf(file, modules).some((one) => isInside(one, OWN_BUILD));
  return [...modules.values()].filter(({ file }) => !isOurs(file) && !OF_VITEST.test(file));
}

/** Runs before the project's set-up files. All that has loaded by now is Vitest's own, or the test environment's. */
export function startTestFile(): void {
  const earlier = node.hasHooks ? node.take() : [];
  const byFile = new Map([...earlier].reverse().map((module) => [module.file, module]));
  const folder = join(sep, 'node_modules', globals.__vitest_worker__?.environment?.name ?? '', sep);
  for (const module of byFile.values())
    if (chainOf(module.file, byFile).some((file) => file.includes(folder))) node.ofEnvironment.unshift(module);
  const [end, loading] = [timeOfDay(), node.ofEnvironment.reduce((sum, { time }) => sum + time, 0)];
  if (loading) emit({ kind: 'timing', start: end - loading, end, loading });
}

/** Runs after each test file. */
export function reportTestFile(): void {
  const state = globals.__vitest_worker__ as WorkerState;
  emitUsage();
  const modules = withDeferral(modulesOf(state), globals[DEFER_GLOBAL]);
  emitModules(resolve(state.filepath), process.cwd(), modules);
  const end = timeOfDay();
  if (node.lateTime) emit({ kind: 'timing', start: end, end, loading: node.lateTime });
  node.lateTime = 0;
}
