import { dirname, normalize, relative } from 'node:path';
import type { Diagnostic } from '../../../diagnostics/diagnostic';
import { isInstalled } from '../../../files/paths';
import { withSlashes } from '../../../options/paths';
import type { Environment } from '../../shared/rollup-api/environment';
import type { HostFor } from '../../shared/driver';
import { currentProject } from '../../shared/current-project';
import { isTestCode } from '../../shared/mocks/mocks-in-text';
import type { ProjectMocks } from '../../shared/mocks/scan';
import type { TestConfig, ViteConfig } from '../types';
import { MockedModules, scanProjects } from './mocks';

export interface TestProject {
  name: string;
  config: TestConfig & {
    fsModuleCachePath?: string;
    experimental?: { fsModuleCachePath?: string; viteModuleRunner?: boolean };
  };
  vite: { config: ViteConfig };
  matchesTestGlob?(file: string): boolean;
}

/** Whether an import stays on its barrel, given the files that mock it. */
export type IsKept = (mockers: readonly string[], specifier: string) => boolean;

/** The mocks of the Vitest projects that share one Vite configuration. */
export class VitestSession {
  /** Empty before Vitest 3.1, which has no `configureVitest` hook. */
  readonly projects: TestProject[] = [];
  /** All the projects of the run. One that shares our folder has tests that we scan but never serve. */
  workspace: { projects: readonly TestProject[] } | undefined;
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

  /** Tells whether a change to this file has changed the mocks. */
  rescanAfter(file: string): boolean {
    const before = this.scanned;
    if (!before || !/\.[cm]?[jt]sx?$/.test(file)) return false;
    const mockers = [...before.mocks.map((mock) => mock.file), ...before.computedIn];
    if (!mockers.includes(normalize(file)) && !isTestCode(currentProject().files.readText(file))) return false;
    this.scanned = undefined;
    this.confined.clear();
    this.mocked = new WeakMap();
    return JSON.stringify(before) !== JSON.stringify(this.scan);
  }

  /** What the output of an importer depends on. Which tests mock a module is written only in its switch. */
  describeMocks(): string[] {
    const { mocks, computedIn } = this.scan;
    const describe = (file: string, specifier = ''): string =>
      JSON.stringify([dirname(file), specifier, this.isConfinedToItself(file)]);
    const all = [
      ...mocks.map(({ file, specifier }) => describe(file, specifier)),
      ...computedIn.map((file) => describe(file)),
    ];
    return [...new Set(all)].sort();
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
      [...this.projects, ...(this.workspace?.projects ?? [])].some((project) => project.matchesTestGlob?.(path)) &&
      this.projects.every(({ config }) => config.isolate !== false && config.experimental?.viteModuleRunner !== false)
    );
  }

  async hostsKeeping(environment: Environment, isKept: IsKept): Promise<HostFor> {
    const { mocks, computedIn } = this.scan;
    if (!mocks.length && !computedIn.length) return environment.hostFor;
    const pending = this.mocked.get(environment) ?? MockedModules.resolve(this.scan, environment);
    this.mocked.set(environment, pending);
    const mocked = await pending;
    return async (specifier, importer) => {
      const host = await environment.hostFor(specifier, importer);
      if (!host) return undefined;
      const entry = (await environment.fileAt(specifier, importer)) ?? specifier;
      // No mock reaches the imports of a barrel that Node loads. Only by naming a library does the user ask for that.
      const isLoadedByNode = host.packages(specifier) === 'external' && isInstalled(entry);
      return {
        ...host,
        isMocked({ rule, target }): boolean {
          const mockers = mocked.mockersAgainst(target, entry, isLoadedByNode && rule.matchedBy === 'catch-all');
          return mockers.length > 0 && isKept(mockers, specifier);
        },
      };
    };
  }

  get warnings(): Diagnostic[] {
    return this.scan.computedIn
      .filter((file) => !this.isConfinedToItself(file))
      .map((file) => ({
        code: 'computed-mock',
        message: `${withSlashes(relative(this.config.root, file))} mocks a module whose name is computed, so no barrel is skipped.`,
        hint: 'Write the name as a string in the call.',
      }));
  }
}
