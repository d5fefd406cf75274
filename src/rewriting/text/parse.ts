import type * as t from '@babel/types';
import { parse, type Language } from '../../modules/parse';
import type { VisitorKeys } from '../uses/ast-path';

export { languageOf, type Language } from '../../modules/parse';

export const visitorKeys = (): VisitorKeys => (require('@babel/types') as typeof t).VISITOR_KEYS;

/** An error such as a redeclared name still gives a whole tree, and not every host rejects it. */
export const parseOrThrow = (code: string, language: Language): t.File =>
  parse(code, language, { sourceType: 'module', errorRecovery: true });

/** Gives undefined for a syntax error, which is the host's to report, and for code nested too deeply for the parser. */
export function parseScript(code: string, language: Language): t.File | undefined {
  try {
    return parseOrThrow(code, language);
  } catch {
    return undefined;
  }
}
