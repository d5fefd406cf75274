import { dirname, join, resolve, sep } from 'node:path';
import { entriesOf, isFile, readScript } from './disk';
import { isTestCode, mocksInText, type MockedSpecifier } from './mocks-in-text';

export interface Mock {
  /** As written, so it has to be resolved from `file`. */
  specifier: string;
  file: string;
  /** `folder` is a file in `__mocks__`, which Jest may use without a call and Vitest does not. */
  kind: MockedSpecifier['kind'] | 'folder';
}

export interface ProjectMocks {
  mocks: Mock[];
  /** The files that mock a specifier which is only known at run time. */
  computedIn: string[];
  /** The files with mocks that also run for other tests: set-up files, and those that other test code imports. */
  sharedFiles: string[];
}

const EXTENSIONS = ['.js', '.ts', '.jsx', '.tsx', '.mjs', '.mts', '.cjs', '.cts'];
const SCRIPT = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx)$/;
/** Hidden folders hold tools' output, except for those like `.jest` and `.storybook`. */
const SKIPPED_FOLDER = /^node_modules$|^\.(?!.*(?:jest|test|config|storybook))/;
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]*)['"]/g;

function addScripts(directory: string, scripts: Set<string>): void {
  for (const { name, isDirectory } of entriesOf(directory)) {
    if (!isDirectory && SCRIPT.test(name)) scripts.add(join(directory, name));
    else if (isDirectory && !SKIPPED_FOLDER.test(name)) addScripts(join(directory, name), scripts);
  }
}

/** `a/__mocks__/b.js` stands for the package `b`, and for the file `a/b.js`. */
function mocksByFolder(file: string): Mock[] {
  const [, ...inside] = file.split(`${sep}__mocks__${sep}`);
  const name = inside.pop()?.split(sep).join('/').replace(SCRIPT, '');
  if (name === undefined) return [];
  const specifiers = name.includes('/') ? [name, name.replace(/\/index$/, '')] : [name, `../${name}`];
  return [...new Set(specifiers)].map((specifier) => ({ specifier, file, kind: 'folder' }));
}

function scriptAt(path: string): string | undefined {
  const stem = path.replace(SCRIPT, '');
  const candidates = [stem, join(path, 'index')].flatMap((base) => EXTENSIONS.map((extension) => base + extension));
  return candidates.find(isFile);
}

/**
 * Every module that is mocked or spied on by a script under `roots`, by one of `setupFiles` (which may lie
 * anywhere), or by a helper that test code imports from outside the roots by a relative path.
 */
export function scanMocks(roots: readonly string[], setupFiles: readonly string[] = []): ProjectMocks {
  const result: ProjectMocks = { mocks: [], computedIn: [], sharedFiles: [] };
  const stemOf = (path: string): string => path.replace(SCRIPT, '');
  const imported = new Set(setupFiles.map(stemOf));
  const scripts = new Set(setupFiles);
  for (const root of roots) addScripts(root, scripts);
  const isListed = (path: string): boolean =>
    !path.includes(`${sep}node_modules${sep}`) && roots.some((root) => (path + sep).startsWith(root + sep));

  // The set grows while it is walked.
  for (const file of scripts) {
    result.mocks.push(...mocksByFolder(file));
    const code = readScript(file) ?? '';
    if (!isTestCode(code) && isListed(file) && !setupFiles.includes(file)) continue;
    const { mocked, hasComputed } = mocksInText(code);
    result.mocks.push(...mocked.map((mock) => ({ ...mock, file })));
    // Such a file is also a module of the application.
    if (code.includes('import.meta.vitest')) imported.add(stemOf(file));
    if (hasComputed) result.computedIn.push(file);
    for (const [, specifier = ''] of code.matchAll(RELATIVE_IMPORT)) {
      const path = resolve(dirname(file), specifier);
      imported.add(stemOf(path));
      const helper = isListed(path) ? undefined : scriptAt(path);
      if (helper) scripts.add(helper);
    }
  }
  const mockers = new Set([...result.mocks.map(({ file }) => file), ...result.computedIn]);
  result.sharedFiles = [...mockers].filter(
    (file) => imported.has(stemOf(file)) || (imported.has(dirname(file)) && stemOf(file).endsWith(`${sep}index`)),
  );
  return result;
}
