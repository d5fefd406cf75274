import type * as t from '@babel/types';
import { lex, type Lexed } from '../../modules/lexer';
import type { Rule } from '../../options/rule';
import { isObject, localsOf, type Binding } from '../uses/declarations';
import type { Load } from '../uses/destructured-calls';
import { importOrderOf } from '../uses/layout';
import { findLoadingCalls, findLoadingStatements, mayHaveLoadingCalls } from '../uses/loads';
import type { References } from '../uses/reference';
import { findReferences } from '../uses/references';
import { Shapes } from '../uses/roles';
import { guessReferences } from './guess-references';
import { readHeader } from './header';
import { parseScript, visitorKeys, type Language } from './parse';
import { unreadSpecifiersOf } from './unread-specifiers';

/** What is known of a script's imports, from its header or from a parse. */
export interface Syntax {
  isParsed: boolean;
  program: t.Program;
  comments?: t.Comment[] | null;
  loads: Load[];
  /** Named by statements and calls that only a parse would add. It is needed if a rule applies to one of them. */
  unreadSpecifiers: string[];
  /** Gives undefined if only a parse can tell. */
  referencesTo(bindings: readonly Binding[]): References | undefined;
}

/** An object's members, and the order of hoisted imports, depend on each single use. */
const dependsOnEachUse = (binding: Binding): boolean => isObject(binding) || importOrderOf(binding.decider) === 'hoist';

/** Gives undefined if the code below the header names a library, or if the lexer cannot tell what it names. */
export function syntaxFromHeader(code: string, language: Language, rules: readonly Rule[]): Syntax | undefined {
  const header = readHeader(code);
  const { program, bodyStart } = header;
  const isWildcard = ({ matchedBy }: Rule): boolean => matchedBy !== 'name';
  const needsEveryCall = (rule: Rule): boolean => !isWildcard(rule) || rule.preventFullImport;
  if (rules.some((rule) => needsEveryCall(rule) && mayHaveLoadingCalls(program, code, rule))) return undefined;
  let lexed: Lexed | undefined;
  const lexOnce = (): Lexed | undefined => (lexed ??= lex(code, language !== 'ts'));
  const unreadSpecifiers = rules.some(isWildcard) ? unreadSpecifiersOf(header, code, lexOnce) : [];
  return (
    unreadSpecifiers && {
      isParsed: false,
      program,
      loads: findLoadingStatements(program),
      unreadSpecifiers,
      referencesTo: (bindings) =>
        bindings.some(dependsOnEachUse) ? undefined : guessReferences(code, bodyStart, bindings, lexOnce()),
    }
  );
}

export function syntaxFromParse(code: string, language: Language, rules: readonly Rule[]): Syntax | undefined {
  const ast = parseScript(code, language);
  if (!ast) return undefined;
  const { program, comments } = ast;
  const hasCalls = rules.some((rule) => mayHaveLoadingCalls(program, code, rule));
  return {
    isParsed: true,
    program,
    comments,
    loads: findLoadingStatements(program).concat(hasCalls ? findLoadingCalls(ast, visitorKeys()) : []),
    unreadSpecifiers: [],
    referencesTo: (bindings) => findReferences(program, localsOf(bindings), new Shapes(visitorKeys())),
  };
}
