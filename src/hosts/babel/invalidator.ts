import { setImmediate } from 'node:timers';
import type { Project } from '../../project/project';

/** About 30 ms of looking at the disk. */
const MOST_NEEDLESS_CHECKS = 5000;

/** Files that are compiled in a row, with no sign of an edit between them. */
interface Batch {
  files: Set<string>;
  needlessChecksBefore: number;
}

/**
 * Babel never says that a build has begun, so each file checks all that its decisions rest on. Behind a large barrel
 * that is thousands of paths, for each of thousands of importers. So once that many checks have found nothing, the rest
 * of the files in this turn of the event loop share the last check. A watcher reports an edit in a later turn.
 */
export class Invalidator {
  private batch: Batch | undefined;

  constructor(private readonly project: Project) {}

  beforeFile(filename: string | null | undefined): void {
    const { tracker } = this.project.files;
    const { batch } = this;
    const isNext = batch && filename && !batch.files.has(filename);
    const isLong = isNext && tracker.needlessChecks - batch.needlessChecksBefore > MOST_NEEDLESS_CHECKS;
    // A script may write files between two calls of Babel. It then compiles one again, or one that is new.
    const isShared = isLong && tracker.isAsKnown(filename);
    if (!isShared) this.project.invalidate();
    if (!batch) setImmediate(() => (this.batch = undefined));
    if (!isNext || (isLong && !isShared))
      this.batch = { files: new Set(), needlessChecksBefore: tracker.needlessChecks };
    if (filename) this.batch?.files.add(filename);
  }
}
