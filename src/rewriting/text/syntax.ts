import type * as t from '@babel/types';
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

/** What is known of a script's imports, from its header or from a parse. */
export interface Syntax {
  isParsed: boolean;
  program: t.Program;
  comments?: t.Comment[] | null;
  loads: Load[];
  /** Gives undefined if only a parse can tell. */
  referencesTo(bindings: readonly Binding[]): References | undefined;
}

const IMPORT_OR_REEXPORT = /\b(?:from|import)\s*(?:['"]|\/[*/])/g;

/** An object's members, and the order of hoisted imports, depend on each single use. */
const dependsOnEachUse = (binding: Binding): boolean => isObject(binding) || importOrderOf(binding.decider) === 'hoist';

/** Gives undefined if the code below the header may name a specifier that a rule matches. */
export function syntaxFromHeader(code: string, language: Language, rules: readonly Rule[]): Syntax | undefined {
  const { program, bodyStart } = readHeader(code);
  if (rules.some((rule) => mayHaveLoadingCalls(program, code, rule))) return undefined;
  IMPORT_OR_REEXPORT.lastIndex = bodyStart;
  if (rules.some(({ matchedBy }) => matchedBy !== 'name') && IMPORT_OR_REEXPORT.test(code)) return undefined;
  return {
    isParsed: false,
    program,
    loads: findLoadingStatements(program),
    referencesTo: (bindings) =>
      bindings.some(dependsOnEachUse) ? undefined : guessReferences(code, bodyStart, bindings, language),
  };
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
    referencesTo: (bindings) => findReferences(program, localsOf(bindings), new Shapes(visitorKeys())),
  };
}
