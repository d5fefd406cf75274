import { sep } from 'node:path';
import { isInstalled } from '../../../files/paths';
import type { Project } from '../../../project/project';
import { NODE_COMMONJS } from '../../../resolve/resolver-options';
import { jestMocksIn } from '../mocks/scan';
import { registeredFiles, registeredModule, tryResolve, type CreateRequire, type JestRequire } from './internals';
import { withRealFs } from '../real-fs';
import { TEST_SUPPORT_PATH } from './runtime-calls';

const NODE_MODULES = `${sep}node_modules${sep}`;

/** Goes by the end of the path, or every file of a project in /home/test/app would count. */
function looksLikeTestSupport(file: string): boolean {
  const packageStart = file.lastIndexOf(NODE_MODULES);
  const path = packageStart < 0 ? file.split(sep).slice(-3).join(sep) : file.slice(packageStart);
  return TEST_SUPPORT_PATH.test(path);
}

/**
 * What one test file has mocked so far. Jest has no call that tells, so the files that we compile report their
 * calls here, and the text of other test code is searched: a preset's set-up file in node_modules, for instance.
 */
export class MockRecord {
  /** Automock is on, or something is mocked that could not be identified. */
  coversEverything = false;
  /** Goes up with each call that is noted. */
  changes = 0;
  /** Told of a call before it takes effect. Without a specifier, automock is about to be turned on. */
  beforeChange?: (specifier?: string, file?: string) => void;
  /** Resolved paths, and specifiers of packages, since a virtual mock has no path. */
  private readonly mocked = new Set<string | undefined>();
  private readonly unmocked = new Set<string | undefined>();
  /** Files that report their calls or have been searched. */
  private readonly examined = new Set<string>();
  private readonly passedOver = new Set<string>();
  private readonly uncheckedOwnFiles: string[] = [];
  private hasOwnBarrel = false;
  private main: JestRequire['main'] | false = false;

  constructor(
    private readonly project: Project,
    private readonly createRequire: CreateRequire,
  ) {}

  /** Whether a test has said anything about this module, so that only Jest knows what `require` will give. */
  has(fileOrSpecifier: string | undefined): boolean {
    return this.isMocked(fileOrSpecifier) || this.isUnmocked(fileOrSpecifier);
  }

  isMocked(fileOrSpecifier: string | undefined): boolean {
    return fileOrSpecifier !== undefined && this.mocked.has(fileOrSpecifier);
  }

  isUnmocked(fileOrSpecifier: string | undefined): boolean {
    return fileOrSpecifier !== undefined && this.unmocked.has(fileOrSpecifier);
  }

  /** Whether a barrel of the project itself is among those modules. */
  coversOwnBarrel(): boolean {
    const isBarrel = (file: string): boolean =>
      (require('../../../deciding/barrels/entry') as typeof import('../../../deciding/barrels/entry')).isBarrel(
        this.project.graphFor(NODE_COMMONJS),
        file,
      );
    if (this.uncheckedOwnFiles.length)
      this.hasOwnBarrel ||= withRealFs(() => this.uncheckedOwnFiles.splice(0).some(isBarrel));
    return this.hasOwnBarrel;
  }

  note(require: JestRequire, specifier: unknown, kind: 'mocked' | 'unmocked'): void {
    if (typeof specifier !== 'string') return;
    const file = tryResolve(require, specifier);
    this.beforeChange?.(specifier, file);
    this.changes++;
    this[kind].add(file);
    if (file !== undefined && !isInstalled(file)) this.uncheckedOwnFiles.push(file);
    if (!specifier.startsWith('.')) this[kind].add(specifier);
  }

  noteAutomock(): void {
    this.beforeChange?.();
    this.changes++;
    this.coversEverything = true;
  }

  noteReporting(file: string): void {
    this.examined.add(file);
  }

  search(file: string): void {
    if (this.examined.has(file)) return;
    this.examined.add(file);
    const found = withRealFs(() => jestMocksIn(this.project.files, file));
    // A preset that mocks a computed list of its own modules must not bring back every barrel.
    if (found?.hasComputed && !isInstalled(file)) this.coversEverything = true;
    for (const { specifier } of found?.mocked ?? []) this.note(this.createRequire(file), specifier, 'mocked');
  }

  /** Called for each module that test code has required. */
  searchRequired(require: JestRequire, file: string): void {
    if (this.examined.has(file)) return;
    this.search(file);
    if (looksLikeTestSupport(file)) this.searchLoaded(require);
  }

  /** Searches the set-up files and the test file. It acts once before Jest sets `require.main`, and once after. */
  searchEntryPoints(require: JestRequire): void {
    const { main } = require;
    if (this.main !== false && (this.main || !main)) return;
    this.main = main;
    if (main) this.search(main.filename);
    this.searchLoaded(require);
  }

  private searchLoaded(require: JestRequire): void {
    for (const file of registeredFiles(require)) {
      if (this.passedOver.has(file)) continue;
      this.passedOver.add(file);
      if (looksLikeTestSupport(file) || !registeredModule(require, file)?.parent) this.search(file);
    }
  }
}
