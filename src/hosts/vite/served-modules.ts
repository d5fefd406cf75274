// `addWatchFile` would make the importer look as if it imported every file that was read, and an edit to any of
// them could reload the page. Instead the imports are split again, and only a module whose output differs is updated.

import { normalize } from 'node:path';
import type { Project } from '../../project/project';
import type { Transformed } from '../../rewriting/text/transform';
import type { HostFor } from '../shared/driver';
import type { Task } from '../shared/rollup-api/hooks';

type Served = Pick<Transformed, 'dependencies' | 'reads'> & { task: Task; output: string | undefined };

/** What one environment of the dev server has transformed. */
export class ServedModules {
  private readonly served = new Map<string, Served>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly project: Project) {}

  async split(task: Task, hostFor: HostFor): Promise<Transformed> {
    // `import.meta.hot.accept('./ui', …)` works only while updates arrive through an import of './ui'.
    const accepted = task.code
      .match(/(?<=\bhot\??\.accept\(\s*)(?:\[[^\]]*|['"`][^'"`]*.)/g)
      ?.join()
      .split(/['"`]/);
    const result = await task.split((specifier, importer) =>
      accepted?.includes(specifier) ? undefined : hostFor(specifier, importer),
    );
    const { edit, dependencies, reads } = result;
    const key = `${task.pass}\0${task.id}`;
    if (edit || dependencies.followed.size) this.served.set(key, { task, output: edit?.code, dependencies, reads });
    else this.served.delete(key);
    return result;
  }

  /** Vite transforms an edited file again by itself. */
  forget(file: string): void {
    for (const [key, { task }] of this.served) if (task.filename === file) this.served.delete(key);
  }

  hasSkipped(file: string): boolean {
    return [...this.served.values()].some(({ dependencies }) => dependencies.followed.has(normalize(file)));
  }

  /** The modules that were read from something that has changed since. */
  get staleIds(): string[] {
    return this.stale().map(({ task }) => task.id);
  }

  private stale(): Served[] {
    return [...this.served.values()].filter(({ reads }) => !this.project.files.tracker.isCurrent(reads));
  }

  /** The ids of those whose output would now differ. Calls are queued, so a burst of events splits once. */
  outdated(hostFor: HostFor): Promise<string[]> {
    const idIfDifferent = async ({ task, output }: Served): Promise<string[]> => {
      // An error is reported when Vite transforms the module.
      const result = await this.split(task, hostFor).catch(() => undefined);
      return result && result.edit?.code === output ? [] : [task.id];
    };
    const ids = this.queue.then(async () => (await Promise.all(this.stale().map(idIfDifferent))).flat());
    this.queue = ids;
    return ids;
  }
}
