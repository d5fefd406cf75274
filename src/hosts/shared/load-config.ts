import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import JSON5 from 'json5';
import { isRecord } from '../../options/schema';
import { resolveFrom } from './resolve-in-node';

/** A configuration may be a function that gives it. */
export const evaluate = async (value: unknown, ...args: unknown[]): Promise<unknown> =>
  typeof value === 'function' ? value(...args) : value;

const defaultExport = (exported: unknown): unknown =>
  isRecord(exported) && exported.__esModule ? exported.default : exported;

/** The project's own copy of a tool, as an ES module or as CommonJS. */
export async function importTool<Api>(directory: string, specifier: string): Promise<Api | undefined> {
  const file = resolveFrom(directory, specifier);
  if (!file) return undefined;
  const namespace = (await import(pathToFileURL(file).href)) as { default?: object };
  return { ...namespace.default, ...namespace } as Api;
}

/** PowerShell writes UTF-16. */
export function readConfigText(path: string): string {
  const bytes = readFileSync(path);
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
}

interface TypeScript {
  transpileModule?(code: string, options: object): { outputText: string };
}

/** Loads a file and the TypeScript files that it imports, where Node cannot. */
function requireTranspiled(path: string, transpile: NonNullable<TypeScript['transpileModule']>): unknown {
  const load = createRequire(path);
  const compilerOptions = { module: 'commonjs', target: 'es2020', esModuleInterop: true };
  const before = { ...load.extensions };
  const extensions = ['.ts', '.cts', '.mts', ...(path.endsWith('.js') ? ['.js'] : [])];
  for (const extension of extensions) {
    load.extensions[extension] = (module, file): unknown => {
      if (extension === '.js' && file !== path) return before['.js']?.(module, file);
      const { outputText } = transpile(readConfigText(file), { compilerOptions, fileName: 'config.ts' });
      return (module as unknown as { _compile(code: string, file: string): unknown })._compile(outputText, file);
    };
  }
  try {
    return load(path);
  } finally {
    for (const extension of extensions) delete load.extensions[extension];
    Object.assign(load.extensions, before);
  }
}

/** What a configuration file exports. JSON may have comments, as in .babelrc. */
export async function loadModule(path: string): Promise<unknown> {
  if (!/\.[cm]?[jt]s$/.test(path)) return JSON5.parse(readConfigText(path));
  const needsTranspiling = path.endsWith('ts') || /\.babel\.js$/.test(path);
  const typescript = needsTranspiling ? await importTool<TypeScript>(join(path, '..'), 'typescript') : undefined;
  let transpiledError: unknown;
  try {
    if (typescript?.transpileModule) return defaultExport(requireTranspiled(path, typescript.transpileModule));
  } catch (error) {
    // `import.meta` and top-level await need a real ES module, and newer versions of Node strip types themselves.
    transpiledError = error;
  }
  try {
    return defaultExport(((await import(pathToFileURL(path).href)) as { default?: unknown }).default);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_UNKNOWN_FILE_EXTENSION') throw error;
    throw transpiledError ?? new Error('This version of Node needs the "typescript" package to read it');
  }
}
