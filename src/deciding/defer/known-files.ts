import { dirname, isAbsolute } from 'node:path';
import { isInstalled } from '../../files/paths';
import type { Deferrable } from '../../modules/deferrable/types';
import type { Origins } from './origins';

/** What is the same for a file, or a built-in, in every registry. Graph fills in each part when it is first needed. */
export class KnownFile {
  readonly isOwn: boolean;
  record?: Deferrable = undefined;
  isExcepted?: boolean = undefined;
  /** Where each import of its record leads. */
  targets?: (KnownFile | undefined)[] = undefined;
  /** The place of each source among those imports. */
  indexes?: Map<string, number> = undefined;
  /** As they were last worked out. */
  origins?: Origins = undefined;

  constructor(
    readonly path: string,
    /** The host's answers by source. The files of a folder share them. */
    readonly resolved: Map<string, KnownFile | undefined>,
  ) {
    this.isOwn = isAbsolute(path) && !isInstalled(path);
  }
}

/** What the test files of one run, in one process, need to ask only once. It holds nothing from a sandbox. */
export class KnownFiles {
  private readonly files = new Map<string, KnownFile>();
  private readonly folders = new Map<string, KnownFile['resolved']>();

  at(path: string): KnownFile {
    let file = this.files.get(path);
    if (file) return file;
    const resolved = this.folders.get(dirname(path)) ?? new Map<string, KnownFile | undefined>();
    this.folders.set(dirname(path), resolved);
    this.files.set(path, (file = new KnownFile(path, resolved)));
    return file;
  }
}
