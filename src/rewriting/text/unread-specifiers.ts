import { matchAt, type Lexed } from '../../modules/lexer';
import { mentions, mentionsLoadingCall } from '../uses/loads';
import type { Header } from './header';

const IMPORT_OR_REEXPORT = /\b(?:from|import)\s*(?:['"]|\/[*/])/;

/** Each ends where the specifier starts. A call is split only if its result is destructured, so others do not count. */
const BEFORE_SPECIFIER = new RegExp(
  [
    // `from 'a'`, `import 'a'`
    /\b(?:from|import)\s*(?=['"])/,
    // `{ b } = require('a')`, also with a type or a cast
    /\brequire(?<=\}\s*(?::[^;]{0,300})?=[\s(]*(?:<[^;]{0,300})?require)\s*\(\s*/,
    // `await import('a')`, `import('a').then(…)`
    /\bimport(?:(?<=\bawait\b[^;]{0,300})|(?=[^;]{0,300}\bthen\b))\s*\(\s*/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const PLAIN_LITERAL = /(['"`])([^'"`\\\r\n]*)\1/y;

/**
 * The specifiers for which the code below the header matters: those that it may import by name, and those of the header
 * that it may load whole or mock. There may be too many. Gives undefined where only a parser can tell.
 */
export function unreadSpecifiersOf(header: Header, code: string, lex: () => Lexed | undefined): string[] | undefined {
  const { program, bodyStart } = header;
  const body = code.slice(bodyStart);
  if (!IMPORT_OR_REEXPORT.test(body) && !mentionsLoadingCall(body)) return [];
  const masked = lex()?.masked.slice(bodyStart);
  if (masked === undefined) return undefined;
  const specifiers = program.body.flatMap((node) =>
    node.type === 'ImportDeclaration' && mentions(body, node.source.value) ? [node.source.value] : [],
  );
  for (const { 0: before, index = 0 } of masked.matchAll(BEFORE_SPECIFIER)) {
    const start = index + before.length;
    // In `require(name)` there is no specifier, but `require(('a'))` and `require('\x61')` have one.
    if (!/['"`(]/.test(masked.charAt(start))) continue;
    const specifier = matchAt(PLAIN_LITERAL, body, start)?.[2];
    if (specifier === undefined) return undefined;
    specifiers.push(specifier);
  }
  return specifiers;
}
