import { isAbsolute, resolve } from 'node:path';
import { withSlashes } from '../../../options/paths';
import type { AsyncHost } from '../../../text/async-resolver';
import { scanMocks, type ProjectMocks } from '../../mocks/scan';
import type { Environment } from '../../rollup/environment';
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
  const scan = scanMocks([...roots], [...setupFiles]);
  // Vitest uses a file in __mocks__ only for a module that a test mocks.
  return { ...scan, mocks: scan.mocks.filter(({ kind }) => kind !== 'folder') };
}

/** Tells the files that mock a module. */
export class MockedModules {
  private constructor(
    /** By the module's real path, or by its specifier if it is no file. */
    private readonly mockers: ReadonlyMap<string, readonly string[]>,
    /** Any module may be mocked by these. */
    private readonly computedIn: readonly string[],
  ) {}

  static async resolve({ mocks, computedIn }: ProjectMocks, environment: Environment): Promise<MockedModules> {
    const mockers = new Map<string, string[]>();
    await Promise.all(
      mocks.map(async ({ specifier, file }) => {
        const key = (await environment.fileAt(specifier, withSlashes(file))) ?? specifier;
        mockers.set(key, [...(mockers.get(key) ?? []), file]);
      }),
    );
    return new MockedModules(mockers, computedIn);
  }

  mockersOf(module: string): string[] {
    return [...(this.mockers.get(module) ?? []), ...this.computedIn];
  }
}

/** The host, except that it keeps the barrels for which `isKept` holds. `entry` is what the import itself names. */
export function keepingBarrels(host: AsyncHost, entry: string, isKept: (module: string) => boolean): AsyncHost {
  if (isKept(entry)) return { ...host, resolve: () => false };
  return {
    ...host,
    resolve(specifier, importer): string | false | undefined {
      const file = host.resolve?.(specifier, importer);
      return file && isKept(file) ? false : file;
    },
  };
}
