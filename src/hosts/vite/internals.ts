// All that we use of Vite beyond its documented hooks: its lists of plugins, `scan`, and the edges of its module graph.

import type { Resolve } from '../shared/rollup-api/commonjs-internals';
import type { DevEnvironment, ModuleNode, ViteConfig, VitePlugin } from './types';

/**
 * Moves our plugins behind the user's other `enforce: 'post'` plugins, which may add imports. `order: 'post'` would
 * come too late: by then the dev server has rewritten the imports, and Vitest has made them dynamic to hoist mocks.
 */
export function moveBehindOthers(plugins: VitePlugin[], plugin: VitePlugin): void {
  const from = plugins.indexOf(plugin);
  if (from < 0) return;
  const isUsers = (other: VitePlugin | undefined): boolean =>
    other?.enforce === 'post' && !/^vitest\b/.test(other.name);
  let to = from;
  while (isUsers(plugins[to + 1])) to++;
  plugins.splice(to, 0, ...plugins.splice(from, 1));
}

/** Vite 4 has listed the plugins of worker builds before any hook runs. */
export function addToVite4Workers({ worker }: ViteConfig, first: VitePlugin, last: VitePlugin): void {
  const plugins = worker.plugins as VitePlugin[];
  if (plugins.some(({ name }) => name === first.name)) return;
  const insertBefore = (name: string, plugin: VitePlugin): unknown =>
    plugins.splice(
      plugins.findIndex((other) => other.name === name),
      0,
      plugin,
    );
  insertBefore('vite:resolve', first);
  insertBefore('vite:build-import-analysis', last);
}

/** `scan` is how Vite's own scanner asks every plugin without pre-bundling. Without a graph no edit could be followed. */
export const resolveInDevServer =
  (dev: DevEnvironment, ssr: boolean): Resolve =>
  async (specifier, importer) => {
    if (!dev.moduleGraph.idToModuleMap) throw new Error("Vite's module graph was not found.");
    return dev.pluginContainer.resolveId(specifier, importer, { scan: true, ssr });
  };

/**
 * Takes the barrels that the page no longer uses out of the module graph. One is served while a name is misspelt, say.
 * Once nothing imports it, Vite would take it for an entry, and reload the page on each edit to one of its modules.
 */
export class Orphans {
  private readonly wasImported = new WeakSet<ModuleNode>();
  private readonly detached = new WeakSet<ModuleNode>();

  /** Call it before each update, since only an update makes a module lose its importers. */
  detach(graph: DevEnvironment['moduleGraph'], isSkipped: (file: string) => boolean): void {
    const orphans = new Set<ModuleNode>();
    for (const module of graph.idToModuleMap?.values() ?? []) {
      if (module.importers.size) {
        this.wasImported.add(module);
        this.detached.delete(module);
      } else if (this.wasImported.has(module) && module.file && isSkipped(module.file)) orphans.add(module);
    }
    // The set grows while it is walked.
    for (const orphan of orphans) {
      this.wasImported.delete(orphan);
      this.detached.add(orphan);
      // With a new timestamp the browser asks for it again if it comes back, and Vite then restores its imports.
      graph.invalidateModule(orphan, new Set(), Date.now(), true);
      for (const imported of orphan.importedModules) {
        imported.importers.delete(orphan);
        const isOwn = imported.file !== null && !imported.file.includes('/node_modules/');
        if (isOwn && !imported.importers.size && !imported.isSelfAccepting) orphans.add(imported);
      }
    }
  }

  has(module: ModuleNode): boolean {
    return this.detached.has(module);
  }
}
