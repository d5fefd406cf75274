import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type * as Babel from '@babel/core';
import { firstLineOf, messageOf, type Diagnostic, type Position } from '../../diagnostics/diagnostic';
import type { FileReport } from '../../diagnostics/report';
import { loadOptionsFile } from './options-file';
import { CommandError, type Flags } from './usage';

export type Outcome =
  /** Without a report, the plugin is not configured for the file. */
  | { kind: 'compiled'; report: FileReport | undefined }
  | { kind: 'ignored' }
  | { kind: 'failed'; message: string; position: Position | undefined };

/** `syntaxName` is a file name whose extension tells the language. */
export type Compile = (code: string, filename: string, syntaxName?: string) => Promise<Outcome>;

export const NO_CONFIGURATION = `No Babel configuration here uses babel-plugin-on-demand. Add one to .babelrc or babel.config.json:

  { "plugins": [["on-demand", { "libraryName": "my-library", "auto": true }]] }

Without Babel, put the plugin's options in a file and pass it with --config.`;

/** The project's own Babel, since its plugins are written for that version. */
function loadBabel(): typeof Babel {
  const load = createRequire(join(process.cwd(), 'index.js'));
  try {
    return load(load.resolve('@babel/core', { paths: [process.cwd(), __dirname] })) as typeof Babel;
  } catch (error) {
    throw new CommandError(
      `@babel/core did not load: ${firstLineOf(error)}. Install it with: npm install --save-dev @babel/core`,
    );
  }
}

type Syntax = NonNullable<Babel.ParserOptions['plugins']>;

/** Another tool may compile syntax that Babel is not set up for. Each of these is tried in turn. */
function syntaxesFor(name: string): Syntax[] {
  const languages: Syntax[] = name.endsWith('.tsx')
    ? [['typescript', 'jsx']]
    : /\.[cm]?ts$/.test(name)
      ? [['typescript']]
      : [['jsx'], ['jsx', 'flow']];
  return [
    ...languages,
    ...languages.flatMap((language): Syntax[] => [
      [...language, 'decorators-legacy'],
      [...language, 'decorators'],
    ]),
  ];
}

interface BabelError {
  code?: string;
  loc?: { line: number; column: number };
  diagnostic?: Diagnostic;
}

function failure(error: unknown, filename: string): Outcome {
  const { loc, diagnostic } = error as BabelError;
  // A callback that throws is a fault of the configuration, not of the file.
  if (diagnostic) throw new CommandError(stripVTControlCharacters(messageOf(error)));
  const message = stripVTControlCharacters(firstLineOf(error))
    .replace(`${filename}: `, '')
    .replace(/ \(\d+:\d+\)$/, '');
  return { kind: 'failed', message, position: loc && { line: loc.line, column: loc.column + 1 } };
}

export async function createCompiler({ config, caller: name = 'babel-loader', env }: Flags): Promise<Compile> {
  const babel = loadBabel();
  const caller = {
    name,
    supportsStaticESM: !/jest|register/.test(name),
    supportsDynamicImport: true,
    supportsTopLevelAwait: true,
    onDemandReportOnly: true,
  };
  const shared: Babel.TransformOptions = { caller, envName: env, code: false, ast: false, highlightCode: false };
  if (config !== undefined) {
    const { options, entry } = await loadOptionsFile(config);
    const plugin = require(`../../${entry}`) as (api: object, options: object, directory: string) => object;
    Object.assign(shared, {
      babelrc: false,
      configFile: false,
      plugins: [(api: object): object => plugin(api, options, dirname(resolve(config)))],
    });
  }

  return async (code, filename, syntaxName = filename) => {
    const options = { ...shared, filename };
    try {
      if (
        !(await (babel as unknown as { loadOptionsAsync(options: object): Promise<object | null> }).loadOptionsAsync(
          options,
        ))
      )
        return { kind: 'ignored' };
    } catch (error) {
      throw new CommandError(
        `The configuration is broken. ${stripVTControlCharacters(messageOf(error)).replace(/^\[BABEL\] .*?: /, '')}`,
      );
    }
    const errors: unknown[] = [];
    for (const plugins of config === undefined ? [[], ...syntaxesFor(syntaxName)] : syntaxesFor(syntaxName)) {
      try {
        const result = await babel.transformAsync(code, { ...options, parserOpts: { plugins } });
        return { kind: 'compiled', report: (result?.metadata as { onDemand?: FileReport } | undefined)?.onDemand };
      } catch (error) {
        errors.push(error);
        if ((error as BabelError).code !== 'BABEL_PARSE_ERROR') break;
      }
    }
    // The attempt that got furthest had the right syntax.
    const reach = (error: unknown): number =>
      (error as BabelError).diagnostic ? Infinity : ((error as { pos?: number }).pos ?? -1);
    return failure(
      errors.reduce((best, error) => (reach(error) > reach(best) ? error : best)),
      filename,
    );
  };
}
