import { isAbsolute, resolve } from 'node:path';
import { isBarrel } from '../../../deciding/barrels/entry';
import type { Target } from '../../../deciding/target';
import { isInstalled } from '../../../files/paths';
import { withSlashes } from '../../../options/paths';
import type { ResolverOptions } from '../../../resolve/resolver-options';
import type { Environment } from '../../shared/rollup-api/environment';
import { currentProject } from '../../shared/current-project';
import { scanMocks, type ProjectMocks } from '../../shared/mocks/scan';
import type { TestConfig } from '../types';

/** The folder where a glob such as `../tests/**` starts. */
const baseOf = (glob: string): string => glob.replace(/[^/]*(?:[*?{[(].*)?$/, '');

export function scanProjects(root: string, tests: readonly TestConfig[]): ProjectMocks {
  const roots = new Set<string>();
  const setupFiles = new Set<string>();
  for (const test of tests) {
    const base = resolve(root, test.root ?? '');
    const directory = resolve(base, test.dir ?? '');
    const outside = (test.include ?? []).filter((glob) => glob.startsWith('..') || isAbsolute(glob));
    for (const path of [base, directory, ...outside.map((glob) => resolve(directory, baseOf(glob)))]) roots.add(path);
    for (const file of [test.setupFiles ?? []].flat()) setupFiles.add(resolve(base, file));
  }
  const scan = scanMocks(currentProject().files, [...roots], [...setupFiles]);
  // Vitest uses a file in __mocks__ only for a module that a test mocks.
  return { ...scan, mocks: scan.mocks.filter(({ kind }) => kind !== 'folder') };
}

/** Tells the files that mock a module. */
export class MockedModules {
  private readonly ownBarrels: string[];

  private constructor(
    /** By the module's real path, or by its specifier if it is no file. */
    private readonly mockers: ReadonlyMap<string, readonly string[]>,
    /** Any module may be mocked by these. */
    private readonly computedIn: readonly string[],
    resolverOptions: ResolverOptions,
  ) {
    this.ownBarrels = [...mockers.keys()].filter(
      (module) =>
        isAbsolute(module) && !isInstalled(module) && isBarrel(currentProject().graphFor(resolverOptions), module),
    );
  }

  static async resolve({ mocks, computedIn }: ProjectMocks, environment: Environment): Promise<MockedModules> {
    const mockers = new Map<string, string[]>();
    await Promise.all(
      mocks.map(async ({ specifier, file }) => {
        const key = (await environment.fileAt(specifier, withSlashes(file))) ?? specifier;
        const files = mockers.get(key) ?? [];
        mockers.set(key, files);
        files.push(file);
      }),
    );
    return new MockedModules(mockers, computedIn, environment.loading.resolutions[0]);
  }

  /** The files whose mocks would act differently if `target` were imported instead of the barrel `entry`. */
  mockersAgainst(target: Target, entry: string, isHiddenFromMocks: boolean): string[] {
    const { skippedBarrels, assumesSplitting, moduleFile } = target;
    const modules = [entry, ...skippedBarrels];
    // A barrel that a test keeps may close a cycle that the decision took to be gone.
    if (assumesSplitting) modules.push(...this.ownBarrels);
    if (isHiddenFromMocks && moduleFile) modules.push(moduleFile);
    return [...new Set([...modules.flatMap((module) => this.mockers.get(module) ?? []), ...this.computedIn])];
  }
}
