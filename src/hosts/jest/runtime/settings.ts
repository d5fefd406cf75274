import type { ProjectMocks } from '../../mocks/scan';
import type { ProjectConfig } from '../project-config';
import { forgetManualMocks, manualMockNames } from './manual-mocks';

/** What the run-time checks know of Jest's configuration. The Babel plugin knows only the project's folder. */
export interface Settings {
  isAutomocking: boolean;
  setupFiles: readonly string[];
  manualMocks(): ReadonlySet<string>;
  /** All that any test of the project mocks, found by reading them. */
  projectMocks(): ProjectMocks;
}

const scans = new Map<string, ProjectMocks>();

export function settingsOf(config: ProjectConfig): Settings {
  const roots = config.roots ?? [config.rootDir];
  const setupFiles = [...(config.setupFiles ?? []), ...(config.setupFilesAfterEnv ?? [])];
  const key = [...roots, ...setupFiles].join('\0');
  return {
    isAutomocking: Boolean(config.automock),
    setupFiles,
    manualMocks: () => manualMockNames(roots, !config.roots),
    projectMocks() {
      const { scanMocks } = require('../../mocks/scan') as typeof import('../../mocks/scan');
      const found = scans.get(key) ?? scanMocks(roots, setupFiles);
      scans.set(key, found);
      return found;
    },
  };
}

export function forgetMockFiles(): void {
  forgetManualMocks();
  scans.clear();
}
