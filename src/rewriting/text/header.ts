import type * as t from '@babel/types';
import { statementAt } from '../../modules/es-statements';
import { matchAt } from '../../modules/lexer';

/** The import declarations at the top of a file, read without a parser. */
export interface Header {
  /** Its last statement stands for all the code below the imports. Nodes have offsets, but no `loc`. */
  program: t.Program;
  bodyStart: number;
}

const TRIVIA = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const SHEBANG = /#!.*/y;
const DIRECTIVE = /(?:'[^'\\\n]*'|"[^"\\\n]*");?/y;

/** Anything unusual ends the header: a comment inside a declaration, an escape, a quoted name, attributes. */
export function readHeader(code: string): Header {
  const skip = (pattern: RegExp, index: number): number => index + (matchAt(pattern, code, index)?.[0].length ?? 0);
  let index = skip(TRIVIA, skip(SHEBANG, 0));
  while (skip(DIRECTIVE, index) > index) index = skip(TRIVIA, skip(DIRECTIVE, index));
  const body: t.Statement[] = [];
  for (let node; (node = statementAt(code, index))?.type === 'ImportDeclaration'; index = skip(TRIVIA, node.end ?? 0))
    body.push(node);
  if (index < code.length) body.push({ type: 'EmptyStatement', start: index, end: code.length });
  return { program: { type: 'Program', body, directives: [], sourceType: 'module' }, bodyStart: index };
}
