import { basename } from 'node:path';
import { DiagnosticError, formatDiagnostic, type Diagnostic } from '../../diagnostics/diagnostic';
import { withoutBom } from '../../files/facts';
import { composeMaps, linkedMap } from '../../rewriting/text/input-map';
import type { Script, Transformed } from '../../rewriting/text/transform';
import type { LoadResult } from './api';

export function messageFor(diagnostic: Diagnostic, { filename, code = '' }: Partial<Script> = {}): object {
  const { position } = diagnostic;
  const lineText = position && withoutBom(code).split(/\r\n?|\n/, position.line)[position.line - 1];
  // esbuild counts columns in bytes.
  const location = position && {
    file: filename,
    line: position.line,
    column: Buffer.byteLength(lineText?.slice(0, position.column - 1) ?? ''),
    lineText,
  };
  return { id: diagnostic.code, text: formatDiagnostic(diagnostic), location };
}

/** The edited text, with its source map if the build wants one. */
export function contentsOf({ code, filename }: Script, { edit }: Transformed, withMap: boolean): string | undefined {
  if (!edit || !withMap) return edit?.code;
  const map = JSON.stringify(composeMaps(edit.map(basename(filename)), linkedMap(code, filename)));
  return `${edit.code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}\n`;
}

export function failureOf(error: unknown, script: Script): LoadResult {
  if (!(error instanceof DiagnosticError)) throw error;
  return { errors: [messageFor(error.diagnostic, script)], watchFiles: [script.filename] };
}

export function merged(first: LoadResult, second: LoadResult): LoadResult {
  const both = <Item>(a: Item[] = [], b: Item[] = []): Item[] => [...a, ...b];
  return {
    ...first,
    contents: second.contents ?? first.contents,
    errors: both(first.errors, second.errors),
    warnings: both(first.warnings, second.warnings),
    watchFiles: both(first.watchFiles, second.watchFiles),
    watchDirs: both(first.watchDirs, second.watchDirs),
  };
}
