// A barrel is served while it cannot be skipped, say because a name is misspelt. Once that is fixed nothing imports
// it, so Vite would take it for an entry and reload the page whenever it is edited.

import type { ModuleNode } from './types';

/** Finds the modules of one environment that the page no longer uses. */
export class Orphans {
  private readonly wasImported = new WeakSet<ModuleNode>();

  /** Call it before each update, which is when a module can lose its importers. */
  note(modules: Iterable<ModuleNode>): void {
    for (const module of modules) if (module.importers.size) this.wasImported.add(module);
  }

  /** Whether every chain of importers ends at a module that has lost its own. */
  has(module: ModuleNode, seen = new Map<ModuleNode, boolean>()): boolean {
    if (!seen.has(module)) {
      // A cycle counts as in use, since it may hold the entry.
      seen.set(module, false);
      seen.set(module, this.wasImported.has(module) && [...module.importers].every((one) => this.has(one, seen)));
    }
    return seen.get(module) ?? false;
  }
}
