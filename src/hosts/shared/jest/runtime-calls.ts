import { relative } from 'node:path';
import { isTestCode } from '../mocks/test-code';
import { IS_IN_SANDBOX, requireInNode } from './internals';

/** The property of the sandbox's global through which compiled files reach the run-time code. */
export const GLOBAL_NAME = '__onDemand__';

/** Paths that suggest a test, a set-up file or a test helper. */
export const TEST_SUPPORT_PATH =
  /jest|setup|mock|(?:\b|_)(?:tests?|specs?|testing(?!-library))(?:\b|_)|test-?(?:util|helper)/i;

/** Whether the file may mock a module or change its exports, so that its calls have to be watched. */
export function mayMock(source: string, filename: string, rootDir: string): boolean {
  return TEST_SUPPORT_PATH.test(relative(rootDir, filename)) || /\bjest\b/.test(source) || isTestCode(source);
}

/**
 * A function that gives the file's `Importer`, or undefined outside Jest's sandbox, as in a `globalSetup` file.
 * Node loads the run-time code, not Jest, so no mock, mapper or transformer touches it, and it loads once a process.
 */
export function importerFunction(name: string): string {
  const enter = `${requireInNode('require(id)', require.resolve('./enter'))}.enter(globalThis, require(id))`;
  return (
    `function ${name}() { var id = "module"; if (!${IS_IN_SANDBOX}) return; ` +
    `return (globalThis[${JSON.stringify(GLOBAL_NAME)}] || ${enter})(require, __filename); }`
  );
}

/** Goes ahead of all else in a file that may mock. */
export const watchStatement = (importerName: string): string => `require = ${importerName}()?.watch() ?? require;`;
