import { basename, dirname, join, resolve, sep } from 'node:path';
import { factOr, readText } from '../../../files/facts';
import type { Files } from '../../../files/files';
import { isInside, isInstalled } from '../../../files/paths';
import { SCRIPT_EXTENSIONS } from '../../../resolve/extensions';
import { filesUnder } from './files-under';
import { manualMockNames } from './manual-mocks';
import { exportedNamespaces, mocksInText, type MockedSpecifier, type MocksInText } from './mocks-in-text';
import { isTestCode } from './test-code';

export interface Mock {
  /** As written, so it has to be resolved from `file`. */
  specifier: string;
  file: string;
  /** `folder` is a file in `__mocks__`, which Jest may use without a call and Vitest does not. */
  kind: MockedSpecifier['kind'] | 'folder';
  hasFactory?: boolean;
}

export interface ProjectMocks {
  mocks: Mock[];
  /** The files that mock a specifier which is only known at run time. */
  computedIn: string[];
  /** The names that are spied on, on any object. A computed name is given as the `namespace` that it may be a member of. */
  spies: { file: string; name?: string; namespace?: Pick<Mock, 'specifier' | 'file'> }[];
  /** The files with mocks that also run under another name: set-up files, imported files and the targets of links. */
  sharedFiles: string[];
}

const SCRIPT = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx)$/;
/** Tools fill these with bundles, so only a file that is named like a test is read there. */
const OUTPUT_FOLDER =
  /[\\/]\.(?:cache|next|nuxt|output|svelte-kit|angular|nx|turbo|vercel|vite|yarn|venv|pnpm-store)[\\/]/;
const TEST_NAME = /\.(?:test|spec)\.\w+$/;
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]*)['"]/g;

interface Script extends MocksInText {
  relativeImports: string[];
  /** It has `import.meta.vitest`, so it is also a module of the application. */
  hasInSourceTests: boolean;
}

/** A helper's imports are followed even if it is not test code itself. */
const SCRIPT_MOCKS = factOr<Script | undefined>('mocks', undefined, (path, role) => {
  const code = readText(path);
  if (role === 'jest' ? !/\bjest\b/.test(code) : role !== 'helper' && !isTestCode(code)) return undefined;
  const relativeImports = [...code.matchAll(RELATIVE_IMPORT)].map((match) => match[1]);
  const script = { ...mocksInText(code), relativeImports, hasInSourceTests: code.includes('import.meta.vitest') };
  // A slice of the code would keep all of it in memory.
  return JSON.parse(JSON.stringify(script)) as Script;
});

const EXPORTED_NAMESPACES = factOr<string[]>(
  'exported namespaces',
  [],
  (path) => JSON.parse(JSON.stringify(exportedNamespaces(readText(path)))) as string[],
);

/** What one file mocks or spies on through Jest. Undefined if it does not mention Jest. */
export const jestMocksIn = (files: Files, file: string): MocksInText | undefined =>
  files.tracker.read(SCRIPT_MOCKS, file, 'jest');

/** Vitest follows links, and resolves a mock from a test's real path or, in version 3, from the link. Both are given. */
function scriptsUnder(files: Files, roots: readonly string[]): { scripts: Set<string>; linked: Set<string> } {
  const scripts = new Set<string>();
  const linked = new Set<string>();
  const starts = new Set(roots);
  const onLink = (link: string): void => {
    const target = files.realPathOf(link);
    if (target === link || linked.has(target) || isInstalled(target) || isInside(link, target)) return;
    for (const set of [linked, starts]) set.add(link).add(target);
  };
  roots.forEach(onLink);
  for (const start of starts) {
    for (const file of files.isFile(start) ? [start] : filesUnder(files, start, onLink))
      if (SCRIPT.test(file) && (!OUTPUT_FOLDER.test(file.slice(start.length)) || TEST_NAME.test(file)))
        scripts.add(file);
  }
  return { scripts, linked };
}

/** `a/__mocks__/b.js` stands for the package `b`, and for the file `a/b.js`. */
function mocksByFolder(file: string): Mock[] {
  const names = manualMockNames(file);
  const beside = basename(dirname(file)) === '__mocks__' ? names.map((name) => `../${name}`) : [];
  return [...names, ...beside].map((specifier) => ({ specifier, file, kind: 'folder' }));
}

/** Every script that a relative import may mean, since hosts differ in which they prefer. */
function scriptsAt(files: Files, path: string): string[] {
  const stems = [path.replace(SCRIPT, ''), join(path, 'index')];
  return stems.flatMap((stem) => SCRIPT_EXTENSIONS.map((extension) => stem + extension)).filter(files.isFile);
}

/**
 * Every module that is mocked or spied on by a script under `roots`, by one of `setupFiles` (which may lie
 * anywhere), or by a helper that test code imports from outside the roots by a relative path.
 */
export function scanMocks(files: Files, roots: readonly string[], setupFiles: readonly string[] = []): ProjectMocks {
  const result: ProjectMocks = { mocks: [], computedIn: [], spies: [], sharedFiles: [] };
  const stemOf = (path: string): string => path.replace(SCRIPT, '');
  const imported = new Set(setupFiles.map(stemOf));
  const { scripts, linked } = scriptsUnder(files, roots);
  const helpers = new Set(setupFiles);
  for (const file of setupFiles) scripts.add(file);
  const isListed = (path: string): boolean => !isInstalled(path) && roots.some((root) => isInside(path, root));

  const withComputedSpy: string[] = [];

  // The set grows while it is walked.
  for (const file of scripts) {
    result.mocks.push(...mocksByFolder(file));
    const script = files.tracker.read(SCRIPT_MOCKS, file, helpers.has(file) ? 'helper' : '');
    if (!script) continue;
    result.mocks.push(...script.mocked.map((mock) => ({ ...mock, file })));
    if (script.hasInSourceTests) imported.add(stemOf(file));
    for (const name of new Set(script.spiedNames)) result.spies.push({ file, name });
    if (script.hasComputedSpy) withComputedSpy.push(file);
    if (script.hasComputed) result.computedIn.push(file);
    for (const specifier of script.relativeImports) {
      const path = resolve(dirname(file), specifier);
      imported.add(stemOf(path));
      for (const helper of isListed(path) ? [] : scriptsAt(files, path)) {
        scripts.add(helper);
        helpers.add(helper);
      }
    }
  }
  for (const exporter of withComputedSpy.length ? scripts : []) {
    for (const specifier of files.tracker.read(EXPORTED_NAMESPACES, exporter))
      for (const file of withComputedSpy) result.spies.push({ file, namespace: { specifier, file: exporter } });
  }
  const isShared = (file: string): boolean =>
    imported.has(stemOf(file)) ||
    (imported.has(dirname(file)) && stemOf(file).endsWith(`${sep}index`)) ||
    [...linked].some((target) => isInside(file, target));
  result.sharedFiles = [
    ...new Set([...[...result.mocks, ...result.spies].map(({ file }) => file), ...result.computedIn]),
  ].filter(isShared);
  return result;
}
