import { parse, type ParserPlugin } from '@babel/parser';
import type * as t from '@babel/types';

function languageOf(file: string, text: string): ParserPlugin[] {
  if (/\.[cm]?ts$/.test(file)) return ['typescript'];
  if (file.endsWith('.tsx')) return ['typescript', 'jsx'];
  return /\.(vue|svelte|astro)$/.test(file) && !text.includes('</') ? ['typescript'] : ['jsx'];
}

/** Parses a module that is read rather than compiled. Throws its first syntax error. */
export function parseModule(text: string, file: string): t.Program {
  const language = languageOf(file, text);
  const attempt = (plugins: ParserPlugin[]): t.Program =>
    parse(text, {
      sourceType: 'unambiguous',
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      attachComment: false,
      plugins,
    }).program;
  try {
    return attempt(language);
  } catch (error) {
    try {
      // Workspace and React Native libraries ship source that needs more than standard syntax.
      const flow: ParserPlugin[] = language.includes('typescript') ? [] : ['flow'];
      return attempt([...language, ...flow, 'decorators-legacy', 'exportDefaultFrom']);
    } catch {
      throw error;
    }
  }
}
