import { normalize, relative, sep } from 'node:path';
import type { Diagnostic } from '../../../diagnostics/diagnostic';
import { withSlashes } from '../../../options/paths';
import type { ProjectMocks } from '../../mocks/scan';
import type { Environment } from '../../rollup/environment';
import type { HostFor } from '../../rollup/hooks';
import type { TestConfig, ViteConfig } from '../types';
import { keepingBarrels, MockedModules, scanProjects } from './mocks';

export interface TestProject {
  name: string;
  config: TestConfig & {
    fsModuleCachePath?: string;
    experimental?: { fsModuleCachePath?: string; viteModuleRunner?: boolean };
  };
  vite: { config: ViteConfig };
  matchesTestGlob?(file: string): boolean;
}

/** Which of the files that mock a barrel make an import stay on it. */
export type IsKept = (mockers: readonly string[], specifier: string) => boolean;

/** The mocks of the Vitest projects that share one Vite configuration. */
export class VitestSession {
  /** Empty before Vitest 3.1, which has no `configureVitest` hook. */
  readonly projects: TestProject[] = [];
  private scanned: ProjectMocks | undefined;
  private readonly confined = new Map<string, boolean>();
  private mocked = new WeakMap<Environment, Promise<MockedModules>>();

  constructor(readonly config: ViteConfig) {}

  get tests(): TestConfig[] {
    return this.projects.length ? this.projects.map(({ config }) => config) : [this.config.test ?? {}];
  }

  get isInBrowser(): boolean {
    return (
      this.tests.some(({ browser }) => browser?.enabled) ||
      this.config.plugins.some(({ name }) => name === 'vitest:browser')
    );
  }

  get scan(): ProjectMocks {
    return (this.scanned ??= scanProjects(this.config.root, this.tests));
  }

  /** Whether the scan has found a mock in this file. */
  hasScanned(file: string): boolean {
    const mockers = [...(this.scanned?.mocks.map((mock) => mock.file) ?? []), ...(this.scanned?.computedIn ?? [])];
    return mockers.includes(normalize(file));
  }

  /** Tells whether the mocks have changed. */
  rescan(): boolean {
    const before = this.scanned;
    if (!before) return false;
    this.scanned = undefined;
    this.confined.clear();
    this.mocked = new WeakMap();
    return JSON.stringify(before) !== JSON.stringify(this.scan);
  }

  /** Whether a mock in this file can reach no test but the file's own. */
  isConfinedToItself(file: string): boolean {
    const isConfined = this.confined.get(file) ?? this.isIsolatedTest(file);
    this.confined.set(file, isConfined);
    return isConfined;
  }

  private isIsolatedTest(file: string): boolean {
    const path = withSlashes(file);
    return (
      !this.isInBrowser &&
      !this.scan.sharedFiles.includes(file) &&
      this.projects.some((project) => project.matchesTestGlob?.(path)) &&
      this.projects.every(({ config }) => config.isolate !== false && config.experimental?.viteModuleRunner !== false)
    );
  }

  async hostsKeeping(environment: Environment, isKept: IsKept): Promise<HostFor> {
    const { mocks, computedIn } = this.scan;
    if (!mocks.length && !computedIn.length) return environment.hostFor;
    const pending = this.mocked.get(environment) ?? MockedModules.resolve(this.scan, environment);
    this.mocked.set(environment, pending);
    const mocked = await pending;
    return async (specifier, importer) =>
      keepingBarrels(
        await environment.hostFor(specifier, importer),
        (await environment.fileAt(specifier, importer)) ?? specifier,
        (module) => {
          const mockers = mocked.mockersOf(module);
          return mockers.length > 0 && isKept(mockers, specifier);
        },
      );
  }

  get warnings(): Diagnostic[] {
    return this.scan.computedIn
      .filter((file) => !this.isConfinedToItself(file))
      .map((file) => ({
        code: 'computed-mock',
        message: `${relative(this.config.root, file).split(sep).join('/')} mocks a module whose name is computed, so no barrel is skipped.`,
        hint: 'Write the name as a string in the call.',
      }));
  }
}
