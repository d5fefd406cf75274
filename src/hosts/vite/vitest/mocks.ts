import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { isBarrel } from '../../../deciding/barrels/entry';
import { skippedExports } from '../../../deciding/barrels/re-exports';
import type { SkippedImport } from '../../../deciding/host';
import { isInstalled } from '../../../files/paths';
import { Globs } from '../../../options/globs';
import { withSlashes } from '../../../options/paths';
import type { Project } from '../../../project/project';
import { scanMocks, type Mock, type ProjectMocks } from '../../shared/mocks/scan';
import type { Environment } from '../../shared/rollup-api/environment';
import type { TestConfig } from '../types';

const DEFAULT_INCLUDE = '**/*.{test,spec}.?(c|m)[jt]s?(x)';

/** The folder where a glob such as `../tests/**` starts. */
const baseOf = (glob: string): string => glob.replace(/[^/]*(?:[*?{[(].*)?$/, '');

/** `entry` is the barrel's file, or its specifier if it has none. */
export type MockersOf = (skipped: SkippedImport, entry: string, isHiddenFromMocks: boolean) => string[];

/** The files that mock each of some modules or names. */
class Mockers {
  readonly files = new Map<string, string[]>();

  add(key: string, file: string): void {
    if (!this.files.get(key)?.push(file)) this.files.set(key, [file]);
  }

  of(keys: readonly string[]): string[] {
    return keys.flatMap((key) => this.files.get(key) ?? []);
  }
}

/** What the tests mocked when they were last read. */
export class Mocks {
  readonly scan: ProjectMocks;
  /** The files whose mocks can reach no test but the file's own. */
  readonly confined: ReadonlySet<string>;
  private readonly resolved = new WeakMap<Environment, Promise<MockersOf>>();

  /** `isolatedTests` tell which files are tests, and are empty if modules outlast a test file. */
  constructor(
    private readonly project: Project,
    root: string,
    tests: readonly TestConfig[],
    isolatedTests: readonly TestConfig[],
  ) {
    const folderOf = (test: TestConfig): string => resolve(root, test.root ?? '', test.dir ?? '');
    const roots = new Set(
      tests.flatMap((test) => {
        const outside = (test.include ?? []).filter((glob) => glob.startsWith('..') || isAbsolute(glob));
        return [
          resolve(root, test.root ?? ''),
          ...['', ...outside].map((glob) => resolve(folderOf(test), baseOf(glob))),
        ];
      }),
    );
    const setupFiles = tests.flatMap((test) =>
      [test.setupFiles ?? []].flat().map((file) => resolve(root, test.root ?? '', file)),
    );
    const scan = scanMocks(project.files, [...roots], setupFiles);
    // Vitest uses a file in __mocks__ only for a module that a test mocks.
    this.scan = { ...scan, mocks: scan.mocks.filter(({ kind }) => kind !== 'folder') };

    const globs = new Globs();
    const isTest = (file: string): boolean =>
      isolatedTests.some((test) =>
        [DEFAULT_INCLUDE, ...(test.include ?? [])].some(
          (glob) =>
            !glob.startsWith('!') &&
            globs.matches(withSlashes(isAbsolute(glob) ? file : relative(folderOf(test), file)), glob),
        ),
      );
    const mockers = new Set([...[...scan.mocks, ...scan.spies].map(({ file }) => file), ...scan.computedIn]);
    for (const file of scan.sharedFiles) mockers.delete(file);
    this.confined = new Set([...mockers].filter(isTest));
  }

  /** What the output of an importer depends on. Which tests mock a module is written only in its switch. */
  describe(): string[] {
    const { mocks, spies, computedIn } = this.scan;
    const describe = (file: string, ...what: unknown[]): string => JSON.stringify([this.confined.has(file), ...what]);
    const all = [
      ...mocks.map(({ file, specifier, hasFactory }) => describe(file, dirname(file), specifier, hasFactory)),
      ...spies.map(({ file, name, namespace }) => describe(file, name ?? namespace)),
      ...computedIn.map((file) => describe(file)),
    ];
    return [...new Set(all)].sort();
  }

  /** Gives the files whose mocks would act differently if an import skipped its barrel. */
  mockersIn(environment: Environment): Promise<MockersOf> {
    const mockers = this.resolved.get(environment) ?? this.resolveIn(environment);
    this.resolved.set(environment, mockers);
    return mockers;
  }

  private async resolveIn(environment: Environment): Promise<MockersOf> {
    const { mocks, spies, computedIn } = this.scan;
    // By the module's real path, or by its specifier if it is no file.
    const [byModule, byFactory, byName] = [new Mockers(), new Mockers(), new Mockers()];
    const moduleOf = async ({ specifier, file }: Pick<Mock, 'specifier' | 'file'>): Promise<string> =>
      (await environment.fileAt(specifier, withSlashes(file))) ?? specifier;
    await Promise.all([
      ...mocks.map(async (mock) => {
        const module = await moduleOf(mock);
        for (const mockers of mock.hasFactory ? [byModule, byFactory] : [byModule]) mockers.add(module, mock.file);
      }),
      ...spies.map(async ({ file, name = '', namespace }) =>
        namespace ? byModule.add(await moduleOf(namespace), file) : byName.add(name, file),
      ),
    ]);
    const graph = this.project.graphFor(environment.loading.resolutions[0]);
    const ownBarrels = [...byModule.files.keys()].filter(
      (file) => isAbsolute(file) && !isInstalled(file) && isBarrel(graph, file),
    );

    return ({ exportName, target }, entry, isHiddenFromMocks) => {
      const skipped = skippedExports(graph.records, exportName, target);
      const last = skipped[skipped.length - 1];
      const moduleFile = target.moduleFile ?? '';
      return [
        ...computedIn,
        ...byModule.of([entry, ...target.skippedBarrels]),
        ...byModule.of(isHiddenFromMocks ? [moduleFile] : []),
        // A barrel that a test keeps may close an import cycle that skipping was to avoid.
        ...byModule.of(target.assumesSplitting ? ownBarrels : []),
        // A name that a factory leaves out is undefined behind `export *`, but an error if it is read from the mock.
        ...byFactory.of(last && !last.reExport ? [moduleFile] : []),
        ...byName.of([exportName, ...skipped.map(({ name }) => name)]),
      ];
    };
  }
}
