import { extname } from 'node:path';
import { DiagnosticError } from '../../diagnostics/diagnostic';
import type { Rule } from '../../options/rule';
import type { Host } from '../../deciding/host';
import { languageOf } from '../../rewriting/text/parse';
import { transformScriptSync } from '../../rewriting/text/transform';

/** Throws for a use that `preventFullImport` forbids. Only the source tells where that use is. */
export function checkFullImports(code: string, filename: string, rules: readonly Rule[], host: Host): void {
  try {
    transformScriptSync({ code, filename, language: languageOf(extname(filename)) }, rules, () => host);
  } catch (error) {
    if (!(error instanceof DiagnosticError) || !error.diagnostic.position) throw error;
    const { diagnostic } = error;
    const location = `${filename}:${diagnostic.position?.line}:${diagnostic.position?.column}`;
    throw new DiagnosticError({ ...diagnostic, message: `${location}: ${diagnostic.message}` });
  }
}
