import type * as t from '@babel/types';
import { scriptOf } from './component-scripts';
import { readEsStatements } from './es-statements';
import { blankOut, lex, matchAt, NAME, word } from './lexer';
import { languageOfScript, parseFile, parseModule } from './parse';
import { outsideBrackets } from './top-level';

/** A script as the readers of imports and exports take it. All three strings have the same offsets. */
export interface Scanned {
  text: string;
  /** With spaces for comments and for the text in literals and JSX. */
  masked: string;
  /** With spaces also for all that is in brackets. */
  topLevel: string;
  /** Its import and export statements. */
  statements: t.Statement[];
  isTypeScript: boolean;
}

/** Gives undefined for what it does not fully understand. */
export function scanWithLexer(text: string, file: string): Scanned | undefined {
  const language = languageOfScript(text, file);
  const lexed = lex(text, language !== 'ts');
  if (!lexed) return undefined;
  const { masked, topLevel } = lexed;
  const statements = readEsStatements(text, masked, topLevel);
  return statements && { text, masked, topLevel, statements, isTypeScript: language !== 'js' };
}

/** The part of a node that the lexer would mask. */
function textIn(node: t.Node): [start: number, end: number] | undefined {
  const [start, end] = [node.start ?? 0, node.end ?? 0];
  if (/^(StringLiteral|DirectiveLiteral)/.test(node.type)) return [start + 1, end - 1];
  if (node.type === 'RegExpLiteral') return [start + 1, end - node.flags.length - 1];
  if (node.type === 'TemplateElement') return [start, node.tail ? end : end + 1];
  if (node.type === 'JSXAttribute') return [start, node.value?.type.startsWith('JSX') ? (node.value.start ?? 0) : end];
  return /^(JSXText|JSXClosing|Comment|Interpreter)/.test(node.type) ? [start, end] : undefined;
}

/** Throws the script's syntax error. */
export function scanWithParser(text: string, file: string, { program, comments } = parseFile(text, file)): Scanned {
  const ranges: [number, number][] = [];
  // Without recursion, since a long chain of terms is a deep tree.
  for (const pending: unknown[] = [program, comments]; pending.length;) {
    const node = pending.pop() as t.Node;
    const range = typeof node.type === 'string' && textIn(node);
    if (range) ranges.push(range);
    for (const key in node) {
      const child: unknown = node[key as keyof t.Node];
      if (child && typeof child === 'object' && key !== 'loc' && key !== 'extra') pending.push(child);
    }
  }
  let end = 0;
  const outermost = ranges.sort(([a], [b]) => a - b).filter((range) => range[0] >= end && (end = range[1]) > 0);
  // `\u0061` is written out as `a`, so that a search finds the name.
  const masked = blankOut(text, outermost.flat()).replace(/[\w$]*(?:\\u(?:\{\w+\}|\w{4})[\w$]*)+/g, (name) =>
    stringOf(`"${name}"`).padEnd(name.length),
  );
  const statements = program.body.filter(
    (node) =>
      /^(Import|Export)\w*Declaration$/.test(node.type) || (node.type === 'TSImportEqualsDeclaration' && node.isExport),
  );
  return {
    text,
    masked,
    topLevel: outsideBrackets(masked),
    statements,
    isTypeScript: languageOfScript(text, file) !== 'js',
  };
}

/** Throws a syntax error only if the parser was needed. */
export function scan(text: string, file: string): Scanned {
  const script = scriptOf(text, file);
  return scanWithLexer(script, file) ?? scanWithParser(script, file);
}

/** A script's import and export statements, or none if it does not parse. */
export function statementsOf(text: string, file: string): t.Statement[] {
  try {
    return scan(text, file).statements;
  } catch {
    return [];
  }
}

/** The mask of compiled code, or undefined if that does not parse. */
export function maskOf(code: string): string | undefined {
  try {
    return (lex(code, true) ?? scanWithParser(code, '')).masked;
  } catch {
    return undefined;
  }
}

/** The value of a string literal, or of a template without expressions. */
export function stringOf(literal: string): string {
  if (!literal.includes('\\')) return literal.slice(1, -1);
  const { expression } = parseModule(`(${literal})`, '').body[0] as t.ExpressionStatement;
  return expression.type === 'TemplateLiteral'
    ? (expression.quasis[0]?.value.cooked ?? '')
    : (expression as t.StringLiteral).value;
}

const DIRECTIVE = /\s*((["']) *\2)(?:\s*;|(?=\s*$|[^\S\n]*\n\s*[\w$"'@]))/y;

/** The directives such as `"use strict"`, and where the code after them starts. */
export function prologueOf({ text, masked }: Scanned): { directives: string[]; end: number } {
  const directives: string[] = [];
  let end = 0;
  for (let match; (match = matchAt(DIRECTIVE, masked, end)); end += match[0].length) {
    const [whole, literal = ''] = match;
    const start = end + whole.indexOf(literal);
    directives.push(text.slice(start + 1, start + literal.length - 1));
  }
  return { directives, end };
}

/** The code without directives, imports, re-exports and export lists. */
export function ownCodeOf(scanned: Scanned, whole = scanned.masked): string {
  let [code, from] = ['', prologueOf(scanned).end];
  for (const statement of scanned.statements) {
    if ('declaration' in statement ? statement.declaration : statement.type === 'TSImportEqualsDeclaration') continue;
    code += `${whole.slice(from, statement.start ?? 0)};`;
    from = statement.end ?? 0;
  }
  return code + whole.slice(from);
}

const VARIABLE = new RegExp(word(NAME), 'g');

/** Tells whether masked code has a variable of some name. Scopes are not followed. */
export function mentionsIn(code: string): (name: string) => boolean {
  let searches = 0;
  let names: Set<string> | undefined;
  return (name) => {
    // A search for each of a barrel's ten thousand names would be quadratic.
    if (++searches > 100) return (names ??= new Set(code.match(VARIABLE))).has(name);
    for (let index = code.indexOf(name); index >= 0; index = code.indexOf(name, index + 1)) {
      const match = matchAt(VARIABLE, code, index);
      if (match?.index === index && match[0] === name) return true;
    }
    return false;
  };
}
