// A barrel is served while it cannot be skipped, say because a name is misspelt. Once that is fixed nothing imports
// it, so Vite would take it for an entry, and reload the page whenever it or one of its modules is edited.

import type { DevEnvironment, ModuleNode } from './types';

/** Takes the barrels that the page no longer uses out of one environment's module graph. */
export class Orphans {
  private readonly wasImported = new WeakSet<ModuleNode>();
  private readonly detached = new WeakSet<ModuleNode>();

  /** Call it before each update, since only an update makes a module lose its importers. */
  detach(graph: DevEnvironment['moduleGraph'], isSkipped: (file: string) => boolean): void {
    const orphans = new Set<ModuleNode>();
    for (const module of graph.idToModuleMap.values()) {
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
