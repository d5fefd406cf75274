import { firstLineOf, messageOf, type Diagnostic, type Position } from '../../diagnostics/diagnostic';
import type { FileReport } from '../../diagnostics/report';
import { withoutColour } from '../terminal';
import { CommandError } from '../usage';

export type Outcome =
  /** `options`: those of each instance of the plugin that ran. */
  | { kind: 'compiled'; report: FileReport; options: unknown[] }
  /** The configuration does not apply the plugin to this file. */
  | { kind: 'ignored' }
  | { kind: 'failed'; message: string; position: Position | undefined };

export interface CompileError {
  code?: string;
  pos?: number;
  loc?: { line: number; column: number };
  diagnostic?: Diagnostic;
}

/** Takes the errors of several attempts, each with another syntax. The one that got furthest had the right one. */
export function failure(errors: readonly CompileError[], filename: string): Outcome {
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
