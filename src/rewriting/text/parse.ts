import type { ParserPlugin } from '@babel/parser';
import type * as t from '@babel/types';
import type { VisitorKeys } from '../uses/ast-path';

export type Language = 'js' | 'ts' | 'tsx';

export const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;

export function languageOf(name: string): Language {
  return name.endsWith('.tsx') ? 'tsx' : /\.[cm]?ts$/.test(name) ? 'ts' : 'js';
}

const COMMON: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'sourcePhaseImports',
  'deprecatedImportAssert',
  'exportDefaultFrom',
];
const LANGUAGES: Record<Language, ParserPlugin[][]> = {
  js: [['jsx'], ['jsx', 'flow']],
  ts: [['typescript']],
  tsx: [['typescript', 'jsx']],
};

export const visitorKeys = (): VisitorKeys => (require('@babel/types') as typeof t).VISITOR_KEYS;

/**
 * Tries any syntax that the host might take. Gives undefined for a syntax error, which is the host's to report, and
 * for code that is nested too deeply for the parser.
 */
export function parseScript(code: string, language: Language): t.File | undefined {
  const { parse } = require('@babel/parser') as typeof import('@babel/parser');
  for (const decorators of ['decorators-legacy', 'decorators'] as const) {
    for (const plugins of LANGUAGES[language]) {
      try {
        // An error such as a redeclared name still gives a whole tree, and not every host rejects it.
        return parse(code, {
          sourceType: 'module',
          errorRecovery: true,
          attachComment: false,
          plugins: [...plugins, decorators, ...COMMON],
        });
      } catch {
        continue;
      }
    }
  }
  return undefined;
}
