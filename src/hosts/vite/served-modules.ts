// `addWatchFile` would make the importer look as if it imported every file that was read, and an edit to any of
// them could reload the page. Instead the imports are split again, and only a module whose output differs is updated.

import { withSlashes } from '../../options/paths';
import type { Transformed } from '../../text/transform';
import type { HostFor, Task } from '../rollup/hooks';

interface Served {
  task: Task;
  output: string | undefined;
  dependencies: Set<string>;
}

/** What one environment of the dev server has transformed. */
export class ServedModules {
  private readonly served = new Map<string, Served>();

  add(task: Task, { edit, watchFiles }: Transformed): void {
    const dependencies = new Set(watchFiles.map(withSlashes));
    this.served.set(`${task.pass}\0${task.id}`, { task, output: edit?.code, dependencies });
  }

  /** Vite transforms an edited file again by itself. */
  forget(file: string): void {
    for (const [key, { task }] of this.served) if (task.filename === file) this.served.delete(key);
  }

  /** The ids of the modules that were read from `file`, or of all if it is unset. */
  dependents(file: string | undefined): string[] {
    return this.dependentOn(file).map(({ task }) => task.id);
  }

  /** Those of the dependents whose output would now differ. */
  async outdated(file: string | undefined, hostFor: HostFor): Promise<string[]> {
    const ids = new Set<string>();
    for (const { task, output } of this.dependentOn(file)) {
      // An error is reported when Vite transforms the module.
      const result = await task.split(hostFor).catch(() => undefined);
      if (result && result.edit?.code === output) this.add(task, result);
      else ids.add(task.id);
    }
    return [...ids];
  }

  private dependentOn(file: string | undefined): Served[] {
    return [...this.served.values()].filter(({ dependencies }) => file === undefined || dependencies.has(file));
  }
}
