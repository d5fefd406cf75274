import { firstLineOf, messageOf, type Diagnostic, type Position } from '../../diagnostics/diagnostic';
import type { FileReport, LibraryReport } from '../../diagnostics/report';
import type { ResolverOptions } from '../../resolve/resolver-options';
import type { Script } from '../../rewriting/text/transform';
import { CommandError } from '../command-error';
import type { LoadedConfig } from '../config/config-files';
import type { HostName } from '../host-names';
import { withoutColour } from '../terminal';

export type CompileResult =
  /** `options`: those of each instance of the plugin that ran. `inferred`: by specifier, the report under "infer". */
  | { kind: 'compiled'; report: FileReport; options: unknown[]; inferred?: Map<string, LibraryReport> }
  /** The configuration does not apply the plugin to this file. */
  | { kind: 'ignored' }
  | { kind: 'failed'; message: string; position: Position | undefined };

export interface Compiler {
  /** The options of each instance of the plugin that applies to the file. */
  optionsFor(filename: string): Promise<unknown[]>;
  /** How the host resolves the file's imports. */
  resolverOptionsFor(filename: string): ResolverOptions;
  /** Runs the plugin on one script of a file, and gives what it recorded. `added` overrules the catch-all's options. */
  compile(script: Script, added?: object): Promise<CompileResult>;
}

export interface CompilerSettings {
  host: HostName;
  caller: string | undefined;
  env: string;
  /** The folder that relative paths in the options start from. */
  directory: string;
  hostConfig: LoadedConfig | undefined;
}

export interface CompileError {
  code?: string;
  pos?: number;
  loc?: { line: number; column: number };
  diagnostic?: Diagnostic;
}

/** Takes the errors of several attempts, each with another syntax. The one that got furthest had the right one. */
export function failure(errors: readonly CompileError[], filename: string): CompileResult {
  // A callback that throws is a fault of the configuration, not of the file.
  const ofConfiguration = errors.find(({ diagnostic }) => diagnostic);
  if (ofConfiguration) throw new CommandError(withoutColour(messageOf(ofConfiguration)));
  const error = errors.reduce((best, other) => ((other.pos ?? -1) > (best.pos ?? -1) ? other : best));
  const message = withoutColour(firstLineOf(error))
    .replace(`${filename}: `, '')
    .replace(/ \(\d+:\d+\)$/, '');
  return { kind: 'failed', message, position: error.loc && { line: error.loc.line, column: error.loc.column + 1 } };
}

export const brokenConfiguration = (error: unknown): CommandError =>
  new CommandError(`The configuration is broken. ${withoutColour(messageOf(error)).replace(/^\[BABEL\] .*?: /, '')}`);
