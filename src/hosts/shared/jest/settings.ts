import { dirname, join } from 'node:path';
import { upFrom } from '../../../files/paths';
import type { Project } from '../../../project/project';
import { filesUnder } from '../mocks/files-under';
import { manualMockNames } from '../mocks/manual-mocks';
import type { ProjectMocks } from '../mocks/scan';
import { withRealFs } from '../real-fs';
import { Runs } from './runs';

/** The settings of Jest that bear on mocks. The Babel plugin knows only `rootDir`. */
export interface MockConfig {
  rootDir: string;
  roots?: readonly string[];
  automock?: boolean;
  setupFiles?: readonly string[];
  setupFilesAfterEnv?: readonly string[];
}

/** The mocks that follow from one Jest project's configuration and files. */
export class Settings {
  readonly setupFiles: readonly string[];
  private readonly roots: readonly string[];

  constructor(
    private readonly project: Project,
    readonly config: MockConfig,
  ) {
    this.roots = config.roots ?? [config.rootDir];
    this.setupFiles = [...(config.setupFiles ?? []), ...(config.setupFilesAfterEnv ?? [])];
  }

  static ofRootDir(project: Project, rootDir: string): Settings {
    return project.cached(Settings, rootDir, () => new Settings(project, { rootDir }));
  }

  /** The specifiers that Jest mocks with no call: `lib` for a file `__mocks__/lib.js` at any depth under its roots. */
  manualMocks(): ReadonlySet<string> {
    return this.oncePerRun(`manual mocks ${!this.config.roots}`, () => {
      // If Jest's `roots` are not known, they may lie above rootDir.
      const above = this.config.roots ? [] : [...upFrom(dirname(this.config.rootDir))];
      const roots = [...this.roots, ...above.map((folder) => join(folder, '__mocks__'))];
      // A project may itself lie in a folder named __mocks__, so each path is taken from its root on.
      const namesUnder = (root: string): string[] =>
        filesUnder(this.project.files, root).flatMap((file) => manualMockNames(file.slice(dirname(root).length - 1)));
      return new Set(roots.flatMap(namesUnder));
    });
  }

  /** All that any test of the project mocks, found by reading them. */
  projectMocks(): ProjectMocks {
    return this.oncePerRun('mocks', () => {
      const { scanMocks } = require('../mocks/scan') as typeof import('../mocks/scan');
      return scanMocks(this.project.files, this.roots, this.setupFiles);
    });
  }

  private oncePerRun<Value>(name: string, create: () => Value): Value {
    const key = [name, ...this.roots, ...this.setupFiles].join('\0');
    return this.project.instanceOf(Runs).oncePerRun(key, () => withRealFs(create));
  }
}
