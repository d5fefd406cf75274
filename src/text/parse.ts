import { parse, type ParserPlugin } from '@babel/parser';
import type * as t from '@babel/types';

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

/** Gives undefined for a syntax error, which is the host's to report. Any syntax that the host might take is tried. */
export function parseScript(code: string, language: Language): t.File | undefined {
  for (const decorators of ['decorators-legacy', 'decorators'] as const) {
    for (const plugins of LANGUAGES[language]) {
      try {
        // Hosts differ in the early errors that they raise, and those leave the tree whole.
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
