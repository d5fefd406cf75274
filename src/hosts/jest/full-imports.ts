import { extname } from 'node:path';
import type { Host } from '../../deciding/host';
import { DiagnosticError, placeOf } from '../../diagnostics/diagnostic';
import type { Reads } from '../../files/tracker';
import type { Rule } from '../../options/rule';
import type { Project } from '../../project/project';
import { languageOf } from '../../rewriting/text/parse';
import { transformScriptSync } from '../../rewriting/text/transform';

/** Throws for a use that `preventFullImport` forbids. Only the source tells where that use is. */
export function checkFullImports(
  project: Project,
  code: string,
  filename: string,
  rules: readonly Rule[],
  host: Host,
): Reads {
  try {
    return transformScriptSync(project, { code, filename, language: languageOf(extname(filename)) }, rules, () => host)
      .reads;
  } catch (error) {
    if (!(error instanceof DiagnosticError) || !error.diagnostic.position) throw error;
    const { diagnostic } = error;
    const location = placeOf(filename, diagnostic.position);
    throw new DiagnosticError({ ...diagnostic, message: `${location}: ${diagnostic.message}` });
  }
}
