import { existsSync, readdirSync, unlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../../files/hash';
import type { CacheKey } from '../../project/cache-key';
import type { Project } from '../../project/project';
import { cacheDirectoryFor } from '../../project/store';

/** Watchers distrust a file that is as new as the build. */
const LONG_AGO = new Date('2020-01-01');

/**
 * For a cache that takes only files as dependencies: an empty file that stands for all that was added to `key`.
 * It is named after the key's token, and `refresh` removes it once that has changed.
 */
export class TokenFile {
  readonly key: CacheKey;
  private readonly directory: string;

  constructor(project: Project, name: string, root: string) {
    this.directory = join(project.cacheDirectory ?? cacheDirectoryFor(root), `${name}-${hashOf(root)}`);
    this.key = project.cacheKeyIn(this.directory);
  }

  get isInUse(): boolean {
    return existsSync(this.directory);
  }

  /** Gives the file's path, or undefined if it cannot be written. */
  refresh(): string | undefined {
    const current = `${this.key.token}.token`;
    const path = join(this.directory, current);
    try {
      const names = readdirSync(this.directory).filter((name) => name.endsWith('.token'));
      for (const name of names) if (name !== current) unlinkSync(join(this.directory, name));
      if (names.includes(current)) return path;
      writeFileSync(path, '');
      utimesSync(path, LONG_AGO, LONG_AGO);
      return path;
    } catch {
      return undefined;
    }
  }
}
