import { existsSync } from 'node:fs';
import { isInstalled } from '../../files/paths';
import { withSlashes } from '../../options/paths';
import type { ViteEnvironment } from './environment';
import type { DevServer, ModuleNode } from './types';

/** Vite watches its root and the modules that it has loaded, and a skipped barrel of a linked package is neither. */
export function watchOutsideRoot({ config, watcher }: DevServer, paths: readonly string[]): void {
  for (const path of paths)
    if (!isInstalled(path) && !withSlashes(path).startsWith(`${config.root}/`) && existsSync(path)) watcher.add(path);
}

/** On its own, Vite only changes the timestamps in an importer and keeps its transformed code. */
export function invalidateModules({ dev }: ViteEnvironment, ids: readonly string[]): ModuleNode[] {
  const modules = ids.flatMap((id) => dev?.moduleGraph.getModuleById(id) ?? []);
  for (const module of modules) dev?.moduleGraph.invalidateModule(module);
  return modules;
}

/** Gives the modules to update, or undefined if Vite's own choice stands. */
export async function modulesToUpdate(
  environment: ViteEnvironment,
  modules: ModuleNode[],
): Promise<ModuleNode[] | undefined> {
  const { served, orphans, dev } = environment;
  if (dev) orphans.detach(dev.moduleGraph, (path) => served.hasSkipped(path));
  const inUse = modules.filter((module) => !orphans.has(module));
  // Vite has by now emptied its resolver's caches.
  environment.forgetFiles();
  const outdated = invalidateModules(environment, await served.outdated(environment.current().hostFor));
  return outdated.length || inUse.length < modules.length ? [...new Set([...inUse, ...outdated])] : undefined;
}
