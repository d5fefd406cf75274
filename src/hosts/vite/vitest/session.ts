import { relative } from 'node:path';
import { isLeftToNode } from '../../../deciding/host';
import type { Diagnostic } from '../../../diagnostics/diagnostic';
import { isInstalled } from '../../../files/paths';
import { withSlashes } from '../../../options/paths';
import type { Project } from '../../../project/project';
import { isScript } from '../../../resolve/extensions';
import type { HostFor } from '../../shared/driver';
import type { Environment } from '../../shared/rollup-api/environment';
import type { TestConfig, ViteConfig } from '../types';
import { Mocks } from './mocks';
import { reachingHiddenModules } from './node-hooks';

export interface TestProject {
  name: string;
  config: TestConfig;
  vite: { config: ViteConfig };
}

/** Whether an import stays on its barrel although only these test files, each for itself, mock it. */
export type IsKept = (mockingTests: readonly string[], specifier: string) => boolean;

/** The mocks of the Vitest projects that share one Vite configuration. */
export class VitestSession {
  /** Empty before Vitest 3.1, which has no `configureVitest` hook. */
  readonly projects: TestProject[] = [];
  /** All the projects of the run. One that shares our folder has tests that we scan but never serve. */
  workspace: { projects: readonly TestProject[] } | undefined;
  private current: Mocks | undefined;

  constructor(
    readonly project: Project,
    readonly config: ViteConfig,
  ) {}

  get tests(): TestConfig[] {
    // Vitest has already made a relative `test.root` Vite's root.
    return this.projects.length
      ? this.projects.map(({ config }) => config)
      : [{ ...this.config.test, root: undefined }];
  }

  get isInBrowser(): boolean {
    return (
      this.tests.some(({ browser }) => browser?.enabled) ||
      this.config.plugins.some(({ name }) => name === 'vitest:browser')
    );
  }

  get mocks(): Mocks {
    if (this.current) return this.current;
    const { project, config, tests, workspace } = this;
    const isolates =
      !this.isInBrowser &&
      tests.every((test) => test.isolate !== false && test.experimental?.viteModuleRunner !== false);
    const all = [...tests, ...(workspace?.projects ?? []).map((other) => other.config)];
    return (this.current = new Mocks(project, config.root, tests, isolates ? all : []));
  }

  /** Tells whether a change to this file has changed the mocks. Only the files that have changed are read again. */
  rescanAfter(file: string): boolean {
    const before = this.current;
    if (!before || !isScript(file)) return false;
    this.current = undefined;
    return JSON.stringify(before.scan) !== JSON.stringify(this.mocks.scan);
  }

  async hostsKeeping(environment: Environment, isKept: IsKept): Promise<HostFor> {
    const { scan, confined } = this.mocks;
    const baseHostFor = reachingHiddenModules(environment);
    if (!scan.mocks.length && !scan.spies.length && !scan.computedIn.length) return baseHostFor;
    const mockersOf = await this.mocks.mockersIn(environment);
    return async (specifier, importer) => {
      const host = await baseHostFor(specifier, importer);
      if (!host) return undefined;
      const entry = (await environment.fileAt(specifier, importer)) ?? specifier;
      // No mock reaches the imports of a barrel that Node loads. Only by naming a library does the user ask for that.
      const isLoadedByNode = isLeftToNode(host.packages(specifier)) && isInstalled(entry);
      return {
        ...host,
        isMocked(skipped): boolean {
          const mockers = mockersOf(skipped, entry, isLoadedByNode && skipped.rule.matchedBy === 'catch-all');
          return mockers.some((file) => !confined.has(file)) || (mockers.length > 0 && isKept(mockers, specifier));
        },
      };
    };
  }

  get warnings(): Diagnostic[] {
    return this.mocks.scan.computedIn
      .filter((file) => !this.mocks.confined.has(file))
      .map((file) => ({
        code: 'computed-mock',
        message: `${withSlashes(relative(this.config.root, file))} mocks a module whose name is computed, so no barrel is skipped.`,
        hint: 'Write the name as a string in the call.',
      }));
  }
}
