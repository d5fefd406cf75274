// `addWatchFile` would make the importer look as if it imported every file that was read, and an edit to any of
// them could reload the page. Instead the imports are split again, and only a module whose output differs is updated.

import type { Reads } from '../../files/tracker';
import { withSlashes } from '../../options/paths';
import type { Transformed } from '../../rewriting/text/transform';
import { currentProject } from '../shared/current-project';
import type { HostFor } from '../shared/driver';
import type { Task } from '../shared/rollup-api/hooks';

interface Served {
  task: Task;
  output: string | undefined;
  dependencies: Set<string>;
  reads: Reads;
}

const keyOf = ({ pass, id }: Task): string => `${pass}\0${id}`;

/** What one environment of the dev server has transformed. */
export class ServedModules {
  private readonly served = new Map<string, Served>();
  private queue: Promise<unknown> = Promise.resolve();

  async split(task: Task, hostFor: HostFor): Promise<Transformed> {
    const result = await task.split(hostFor);
    const [output, dependencies] = [result.edit?.code, new Set([...result.dependencies.files].map(withSlashes))];
    if (output === undefined && !dependencies.size) this.served.delete(keyOf(task));
    else this.served.set(keyOf(task), { task, output, dependencies, reads: result.reads });
    return result;
  }

  /** Vite transforms an edited file again by itself. */
  forget(file: string): void {
    for (const [key, { task }] of this.served) if (task.filename === file) this.served.delete(key);
  }

  hasRead(file: string): boolean {
    return [...this.served.values()].some(({ dependencies }) => dependencies.has(file));
  }

  /** The ids of the modules that were read from `file`, or from any if it is unset, and have seen a change since. */
  dependents(file: string | undefined): string[] {
    return this.dependentOn(file).map(({ task }) => task.id);
  }

  /** Those of the dependents whose output would now differ. Calls are queued, so a burst of events splits once. */
  outdated(file: string | undefined, hostFor: HostFor): Promise<string[]> {
    const ids = this.queue.then(async () => {
      const differing = await Promise.all(
        this.dependentOn(file).map(async ({ task, output }) => {
          // An error is reported when Vite transforms the module.
          const result = await this.split(task, hostFor).catch(() => undefined);
          return result && result.edit?.code === output ? [] : [task.id];
        }),
      );
      return [...new Set(differing.flat())];
    });
    this.queue = ids;
    return ids;
  }

  private dependentOn(file: string | undefined): Served[] {
    return [...this.served.values()].filter(
      ({ dependencies, reads }) =>
        (file === undefined || dependencies.has(file)) && !currentProject().files.tracker.isCurrent(reads),
    );
  }
}
