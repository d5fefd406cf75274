import { existsSync } from 'node:fs';
import { isInstalled } from '../../files/paths';
import { withSlashes } from '../../options/paths';
import type { Task } from '../shared/rollup-api/hooks';
import { currentProject } from '../shared/current-project';
import type { ViteEnvironment } from './environment';
import type { DevServer, ModuleNode } from './types';

export interface FileEvent {
  file: string;
  /** The file was added or removed, which can change what any specifier resolves to. */
  isStructural: boolean;
}

/** Files that can take part in resolution. An editor's swap file cannot. */
const RESOLVABLE = /\.(?:[cm]?[jt]sx?|json|css|less|s[ac]ss|vue|svelte)$/;

/** Calls `listener` ahead of the listeners of Vite and Vitest, once our view of the disk is fresh. */
export function onFileEvent(server: DevServer, listener: (event: FileEvent) => void): void {
  for (const name of ['change', 'add', 'unlink']) {
    server.watcher.prependListener(name, (path) => {
      currentProject().invalidate();
      listener({ file: withSlashes(path), isStructural: name !== 'change' && RESOLVABLE.test(path) });
    });
  }
}

/** Vite watches its root and the modules that it has loaded, and a skipped barrel of a linked package is neither. */
export function outsideWatcher(server: DevServer): (paths: Iterable<string>) => void {
  const seen = new Set<string>();
  return (paths) => {
    for (const path of paths) {
      if (seen.size === seen.add(path).size || isInstalled(path)) continue;
      if (!withSlashes(path).startsWith(`${server.config.root}/`) && existsSync(path)) server.watcher.add(path);
    }
  };
}

/** `import.meta.hot.accept('./ui', …)` works only while updates arrive through an import of './ui'. */
export function keepingAcceptedImports(task: Task): Task {
  const accepted = task.code.match(/(?<=\bhot\??\.accept\(\s*)(?:\[[^\]]*|['"`][^'"`]*.)/g)?.join();
  if (!accepted) return task;
  const specifiers = accepted.split(/['"`]/);
  const split: Task['split'] = (hostFor) =>
    task.split((specifier, importer) => (specifiers.includes(specifier) ? undefined : hostFor(specifier, importer)));
  return { ...task, split };
}

function invalidate({ dev }: ViteEnvironment, ids: readonly string[]): ModuleNode[] {
  const modules = ids.flatMap((id) => dev?.moduleGraph.getModuleById(id) ?? []);
  // On its own, Vite only changes the timestamps in an importer and keeps its transformed code.
  for (const module of modules) dev?.moduleGraph.invalidateModule(module);
  return modules;
}

/** For when no hot update follows, so that the next request transforms the modules again. */
export function invalidateDependents(environment: ViteEnvironment, { file, isStructural }: FileEvent): void {
  invalidate(environment, environment.served.dependents(isStructural ? undefined : file));
}

export interface HotUpdate {
  type?: string;
  file: string;
  modules: ModuleNode[];
}

/** Gives the modules to update, or undefined if Vite's own choice stands. */
export async function modulesToUpdate(
  environment: ViteEnvironment,
  { type = 'update', file, modules }: HotUpdate,
): Promise<ModuleNode[] | undefined> {
  const { served, orphans, dev } = environment;
  const isStructural = type !== 'update' && RESOLVABLE.test(file);
  if (dev) orphans.detach(dev.moduleGraph, (path) => served.hasRead(path));
  const inUse = modules.filter((module) => !orphans.has(module));
  // Vite has by now emptied its resolver's caches.
  environment.forgetFiles();
  const ids = await served.outdated(isStructural ? undefined : file, environment.current().hostFor);
  const outdated = invalidate(environment, ids);
  return outdated.length || inUse.length < modules.length ? [...new Set([...inUse, ...outdated])] : undefined;
}
