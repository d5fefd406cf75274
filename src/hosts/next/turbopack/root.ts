import { dirname } from 'node:path';
import { isInside } from '../../../files/paths';

/**
 * Turbopack fails for a dependency outside its root, and does not tell a loader where that is. It is the project's folder
 * or one above it, and Turbopack resolves a path only if it is inside.
 */
export class Root {
  private readonly outside = new Set<string>();

  constructor(private directory: string) {}

  /** May be false for a path inside the root, until `learn` has been given that path or one as far up. */
  contains(path: string): boolean {
    return isInside(path, this.directory);
  }

  async learn(files: Iterable<string>, resolves: (file: string) => Promise<boolean>): Promise<void> {
    for (const file of files) {
      if (this.contains(file) || this.outside.has(file)) continue;
      if (!(await resolves(file))) this.outside.add(file);
      else
        while (!this.contains(file) && dirname(this.directory) !== this.directory)
          this.directory = dirname(this.directory);
    }
  }
}
