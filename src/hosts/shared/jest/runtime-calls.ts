import { join, relative } from 'node:path';
import { isTestCode } from '../mocks/mocks-in-text';
import { GLOBAL_NAME, TEST_SUPPORT_PATH } from './names';

export const RUNTIME_PATH = join(__dirname, 'sandbox.js');

/** Whether the file may mock a module or change its exports, so that its calls have to be watched. */
export function mayMock(source: string, filename: string, rootDir: string): boolean {
  return TEST_SUPPORT_PATH.test(relative(rootDir, filename)) || /\bjest\b/.test(source) || isTestCode(source);
}

/**
 * A function that gives the file's `Importer`, or undefined outside Jest's sandbox, as in a `globalSetup` file.
 * Node loads the run-time code, not Jest, so no mock, mapper or transformer touches it, and it loads once a process.
 */
export function importerFunction(name: string): string {
  return (
    `function ${name}() { ` +
    // Jest's `require` is the one with no extensions.
    `if (!require.extensions || require.extensions[".js"]) return; ` +
    `var id = "module", runtime = ${JSON.stringify(RUNTIME_PATH)}; ` +
    `return (globalThis[${JSON.stringify(GLOBAL_NAME)}] || new (require(id))("").require(runtime).enter(globalThis, require(id)))` +
    `(require, __filename); }`
  );
}

/** Goes ahead of all else in a file that may mock. */
export const watchStatement = (importerName: string): string => `require = ${importerName}()?.watch() ?? require;`;
