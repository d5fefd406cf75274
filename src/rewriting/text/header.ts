import type * as t from '@babel/types';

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
const IMPORT =
  /(import(?:\s+(type)(?=[\s{*]))?\s*)(?:([\w$\s,{}*]+?)\s*\bfrom\s*)?('[^'\\\n]*'|"[^"\\\n]*")(?:\s*;|(?=[ \t]*(?:\/\/.*)?(?:$|[\r\n]\s*(?![\s]|with\b|assert\b))))/y;
const CLAUSE = /^(?:([\w$]+)\s*(?:,\s*|$))?(?:\*\s*as\s+([\w$]+)|\{([^{}*]*)\})?$/;
const NAMED = /^(?:(type)\s+(?!as\b))?([\w$]+)(?:\s+as\s+([\w$]+))?$/;

function skip(pattern: RegExp, code: string, index: number): number {
  pattern.lastIndex = index;
  return pattern.test(code) ? pattern.lastIndex : index;
}

const identifier = (name: string): t.Identifier => ({ type: 'Identifier', name });

function readSpecifiers(clause: string, offset: number): t.ImportDeclaration['specifiers'] | undefined {
  const match = CLAUSE.exec(clause);
  if (!match) return undefined;
  const { 1: defaultName, 2: namespace, 3: list } = match;
  const specifiers: t.ImportDeclaration['specifiers'] = [];
  if (defaultName) {
    const end = offset + defaultName.length;
    specifiers.push({ type: 'ImportDefaultSpecifier', local: identifier(defaultName), start: offset, end });
  }
  if (namespace) {
    const start = offset + clause.indexOf('*');
    specifiers.push({
      type: 'ImportNamespaceSpecifier',
      local: identifier(namespace),
      start,
      end: offset + clause.length,
    });
  }
  let itemStart = offset + clause.indexOf('{') + 1;
  for (const item of list?.split(',') ?? []) {
    const text = item.trim();
    const start = itemStart + item.indexOf(text);
    itemStart += item.length + 1;
    if (!text) continue;
    const named = NAMED.exec(text);
    if (!named?.[2]) return undefined;
    specifiers.push({
      type: 'ImportSpecifier',
      imported: identifier(named[2]),
      local: identifier(named[3] ?? named[2]),
      importKind: named[1] ? 'type' : 'value',
      start,
      end: start + text.length,
    });
  }
  return specifiers;
}

function readImport(code: string, start: number): t.ImportDeclaration | undefined {
  IMPORT.lastIndex = start;
  const match = IMPORT.exec(code);
  if (!match) return undefined;
  const { 0: text, 1: keywords = '', 2: type, 3: clause, 4: source = '' } = match;
  // `important from 'a'` is no import, and `import type from 'a'` is no type.
  if (clause !== undefined && (!clause.trim() || /^import[\w$]/.test(text))) return undefined;
  const specifiers = clause === undefined ? [] : readSpecifiers(clause, start + keywords.length);
  const sourceStart = start + text.lastIndexOf(source);
  return (
    specifiers && {
      type: 'ImportDeclaration',
      importKind: type ? 'type' : 'value',
      specifiers,
      source: {
        type: 'StringLiteral',
        value: source.slice(1, -1),
        start: sourceStart,
        end: sourceStart + source.length,
      },
      start,
      end: start + text.length,
    }
  );
}

export function readHeader(code: string): Header {
  let index = skip(TRIVIA, code, skip(SHEBANG, code, 0));
  for (let end = skip(DIRECTIVE, code, index); end > index; end = skip(DIRECTIVE, code, index))
    index = skip(TRIVIA, code, end);
  const body: t.Statement[] = [];
  for (let node = readImport(code, index); node; node = readImport(code, index)) {
    body.push(node);
    index = skip(TRIVIA, code, node.end ?? code.length);
  }
  if (index < code.length) body.push({ type: 'EmptyStatement', start: index, end: code.length });
  return { program: { type: 'Program', body, directives: [], sourceType: 'module' }, bodyStart: index };
}
