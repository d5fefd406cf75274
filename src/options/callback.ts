import { createRequire } from 'node:module';
import { join } from 'node:path';
import { DiagnosticError, firstLineOf, quote } from '../diagnostics/diagnostic';
import { withSlashes } from './paths';
import { describeValue, isString } from './schema';
import { compileTemplate, isTemplate } from './template';
import type { CallbackFile } from './types';

type UserFunction = (argument: string, file: CallbackFile) => unknown;

/** Templates get the export's name; functions get `argument`. Gives no path for a falsy result. */
export type PathSource = (exportName: string, argument: string, file: CallbackFile) => string[];

interface CallbackOption {
  name: string;
  allowsList: boolean;
  /** Where a relative module path starts. */
  directory: string;
  /** Gets the path of the module, once it is loaded. */
  loadedFiles: Set<string>;
}

export function pathSource(value: string | UserFunction, option: CallbackOption): PathSource {
  if (isString(value) && isTemplate(value)) {
    const render = compileTemplate(value, option.name);
    return (exportName) => [withSlashes(render(exportName))];
  }
  let loaded: UserFunction | undefined;
  return (exportName, argument, file) => {
    // Loaded at the first use, so that a failure has a source position.
    loaded ??= isString(value) ? loadFunction(value, option) : value;
    let result: unknown;
    try {
      result = loaded(argument, file);
    } catch (cause) {
      const message = `The ${quote(option.name)} function threw for ${quote(exportName)}: ${firstLineOf(cause)}.`;
      throw new DiagnosticError(
        { code: 'callback-failed', message, hint: 'Fix the function, or return false for this name.' },
        { cause },
      );
    }
    const paths = (option.allowsList && Array.isArray(result) ? (result as unknown[]) : [result]).filter(Boolean);
    if (paths.every(isString)) return paths.map(withSlashes);
    throw new DiagnosticError({
      code: 'callback-failed',
      message: `The ${quote(option.name)} function returned ${describeValue(result)} for ${quote(exportName)}.`,
      hint: `Return a path${option.allowsList ? ', a list of paths' : ''} or false, synchronously.`,
    });
  };
}

function loadFunction(path: string, { name, directory, loadedFiles }: CallbackOption): UserFunction {
  const failure = (problem: string, cause?: unknown): DiagnosticError =>
    new DiagnosticError(
      {
        code: 'callback-failed',
        message: `The ${quote(name)} module ${quote(path)} ${problem}.`,
        hint: 'Give the path of a module that exports a function, or a template such as "my-library/lib/{{ kebabCase member }}".',
      },
      { cause },
    );
  let exported: unknown;
  try {
    const load = createRequire(join(directory, 'config.js'));
    const file = load.resolve(path, { paths: [directory, process.cwd(), __dirname] });
    loadedFiles.add(file);
    exported = load(file);
  } catch (cause) {
    throw failure(`did not load: ${firstLineOf(cause)}`, cause);
  }
  const callback = typeof exported === 'function' ? exported : (exported as { default?: unknown } | null)?.default;
  if (typeof callback !== 'function') throw failure('exports no function');
  return callback as UserFunction;
}
