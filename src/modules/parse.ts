import type { ParserOptions, ParserPlugin } from '@babel/parser';
import type * as t from '@babel/types';

export type Language = 'js' | 'ts' | 'tsx';

export const languageOf = (file: string): Language =>
  file.endsWith('.tsx') ? 'tsx' : /\.[cm]?ts$/.test(file) ? 'ts' : 'js';

/** A single-file component. It is no barrel, but an import cycle can run through its script. */
export const isComponentFile = (file: string): boolean => /\.(vue|svelte|astro)$/.test(file);

/** The script of a single-file component may be TypeScript, and has JSX only if it closes a tag. */
export const languageOfScript = (script: string, file: string): Language =>
  isComponentFile(file) ? (script.includes('</') ? 'tsx' : 'ts') : languageOf(file);

const LANGUAGES: Record<Language, ParserPlugin[][]> = {
  js: [['jsx'], ['jsx', 'flow']],
  ts: [['typescript']],
  tsx: [['typescript', 'jsx']],
};
const DECORATORS: ParserPlugin[][] = [[], ['decorators-legacy'], ['decorators']];
const PROPOSALS: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'sourcePhaseImports',
  'deprecatedImportAssert',
  'exportDefaultFrom',
];

/** The sets of parser plugins that exclude each other, the likeliest first. */
export const syntaxesOf = (language: Language): ParserPlugin[][] =>
  DECORATORS.flatMap((decorators) => LANGUAGES[language].map((plugins) => [...plugins, ...decorators]));

/** Tries any syntax that a host might take. Throws the error of the attempt that got furthest. */
export function parse(text: string, language: Language, options: ParserOptions): t.File {
  // The parser takes longer to load than most projects take to read.
  const parser = require('@babel/parser') as typeof import('@babel/parser');
  let furthest: { pos?: number } | undefined;
  for (const plugins of syntaxesOf(language)) {
    try {
      return parser.parse(text, { attachComment: false, plugins: [...plugins, ...PROPOSALS], ...options });
    } catch (error) {
      if (!furthest || ((error as { pos?: number }).pos ?? 0) > (furthest.pos ?? 0)) furthest = error as object;
    }
  }
  throw furthest as Error;
}

/** Parses a module or a script that is read rather than compiled. Throws its syntax error. */
export const parseFile = (text: string, file: string): t.File =>
  parse(text, languageOfScript(text, file), {
    sourceType: 'unambiguous',
    allowReturnOutsideFunction: true,
    allowUndeclaredExports: true,
  });

export const parseModule = (text: string, file: string): t.Program => parseFile(text, file).program;
