import type { ProjectMocks } from '../mocks/scan';

import { withRealFs } from './real-fs';
import { forgetManualMocks, manualMockNames } from './manual-mocks';

/** What the run-time checks know of Jest's configuration. The Babel plugin knows only the project's folder. */
export interface Settings {
  isAutomocking: boolean;
  setupFiles: readonly string[];
  /** Jest's `roots` are not known, so `manualMocks` may miss some. */
  guessesRoots: boolean;
  manualMocks(): ReadonlySet<string>;
  /** All that any test of the project mocks, found by reading them. */
  projectMocks(): ProjectMocks;
}

/** The settings of Jest that bear on mocks. */
export interface MockConfig {
  rootDir: string;
  roots?: readonly string[];
  automock?: boolean;
  setupFiles?: readonly string[];
  setupFilesAfterEnv?: readonly string[];
}

const scans = new Map<string, ProjectMocks>();

export function settingsOf(config: MockConfig): Settings {
  const roots = config.roots ?? [config.rootDir];
  const setupFiles = [...(config.setupFiles ?? []), ...(config.setupFilesAfterEnv ?? [])];
  const key = [...roots, ...setupFiles].join('\0');
  return {
    isAutomocking: Boolean(config.automock),
    setupFiles,
    guessesRoots: !config.roots,
    manualMocks: () => manualMockNames(roots, !config.roots),
    projectMocks() {
      const scan = (): ProjectMocks =>
        (require('../mocks/scan') as typeof import('../mocks/scan')).scanMocks(roots, setupFiles);
      const found = scans.get(key) ?? withRealFs(scan);
      scans.set(key, found);
      return found;
    },
  };
}

export function forgetMockFiles(): void {
  forgetManualMocks();
  scans.clear();
}
