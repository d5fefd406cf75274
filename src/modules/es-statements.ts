// The fast path: import and export statements as Babel's nodes, without the parser. They have offsets, but no `loc`.
import type * as t from '@babel/types';
import { matchAt, NAME, NAME_PART, word } from './lexer';

const keyword = (names: string): string => `(?:${names})(?!${NAME_PART})`;
const SOURCE = String.raw`('[^'\\\n]*'|"[^"\\\n]*")`;
/** Anything else is left to the parser, such as `with { type: 'json' }` on this line or the next. */
const END = String.raw`(?:\s*;|(?=[ \t]*(?://.*)?(?:$|[\r\n]\s*(?![\s/]|${keyword('with|assert|from')})|[\r\n]\s*/[/*])))`;
const CLAUSE = String.raw`(?:(${NAME})\s*(?:,\s*(?=[*{])|(?=\sfrom)))?(?:(\*)(?:\s*as\s+(${NAME}))?|\{([^{}]*)\})?`;
const STATEMENT = new RegExp(
  String.raw`((${keyword('import|export')})\s*(type(?=\s*[{*]|\s+(?!from\s*['"])${NAME_PART})\s*)?)(?:(${CLAUSE})(?:\s*from\s*${SOURCE})?|${SOURCE})${END}`,
  'y',
);
const SPECIFIER = new RegExp(String.raw`^(\s*)((?:(type)\s+(?!as\s))?(${NAME})(?:\s+as\s+(${NAME}))?)\s*$`);
const DECLARATION = new RegExp(
  String.raw`export\s+(?:(${keyword(String.raw`type(?=\s+${NAME_PART})|(?:default\s+)?interface|declare`)})|(${keyword('default')})(?!\s*(?:,|from\s*['"]))|` +
    String.raw`(?:(?:async\s+)?function(?:\s*\*\s*|\s+)|(?:(?:abstract\s+)?class|(?:const\s+)?enum|namespace|(const|let|var))\s+)(${NAME}|[{[] *[}\]]))`,
  'y',
);
const BINDING = new RegExp(String.raw`^\s*(?:${NAME}\s*:\s*)?(${NAME})\s*,?\s*$`);
const KEYWORD = new RegExp(word(String.raw`import(?!\s*[(.])|(?:declare\s+)?export`), 'g');
const BEFORE_TYPE_PARAMETERS = new RegExp(String.raw`\s*=\s*(?:${keyword('function')}[\s*]*${NAME_PART}*\s*)?<`, 'y');
const ANGLE_BRACKET = /=>|[<>]/g;
const END_OF_VARIABLES = /;|\n(?:export|const|let|var)\s|$/g;

const identifier = (name: string): t.Identifier => ({ type: 'Identifier', name });

function readList(list: string, offset: number, isImport: boolean): object[] | undefined {
  const specifiers: object[] = [];
  for (const item of list.split(',')) {
    const { 1: space = '', 2: text = '', 3: type, 4: from, 5: to } = SPECIFIER.exec(item) ?? [];
    const [start, end, kind] = [offset + space.length, offset + space.length + text.length, type ?? 'value'];
    offset += item.length + 1;
    if (from === undefined) {
      if (item.trim()) return undefined;
      continue;
    }
    const [first, second] = [identifier(from), identifier(to ?? from)];
    specifiers.push(
      isImport
        ? { type: 'ImportSpecifier', imported: first, local: second, importKind: kind, start, end }
        : { type: 'ExportSpecifier', local: first, exported: second, exportKind: kind, start, end },
    );
  }
  return specifiers;
}

/** Reads an import, a re-export or an export list. Without a mask, it also gives up at a comment inside it. */
export function statementAt(text: string, start: number, masked = text): t.Statement | undefined {
  const match = matchAt(STATEMENT, masked, start);
  if (!match) return undefined;
  const { 0: whole, 1: keywords = '', 3: type, 4: clause = '', 5: first, 6: star, 7: namespace, 8: list } = match;
  const [isImport, quoted, offset] = [match[2] === 'import', match[9] ?? match[10], start + keywords.length];
  const specifiers = list === undefined ? [] : readList(list, offset + clause.indexOf('{') + 1, isImport);
  const isValid = isImport ? quoted && !star === !namespace : !first && (star ? quoted : list !== undefined);
  if (!specifiers || !isValid) return undefined;

  const node = { start, end: start + whole.length, specifiers, source: null as object | null };
  if (quoted) {
    const from = start + whole.lastIndexOf(quoted);
    const value = text.slice(from + 1, from + quoted.length - 1);
    if (value.includes('\\')) return undefined;
    node.source = { type: 'StringLiteral', value, start: from, end: from + quoted.length };
  }
  const kind = type ? 'type' : 'value';
  if (!isImport) {
    if (namespace) specifiers.push({ type: 'ExportNamespaceSpecifier', exported: identifier(namespace) });
    const type = star && !namespace ? 'ExportAllDeclaration' : 'ExportNamedDeclaration';
    return Object.assign(node, { type, exportKind: kind }) as t.Statement;
  }
  if (first)
    specifiers.unshift({
      type: 'ImportDefaultSpecifier',
      local: identifier(first),
      start: offset,
      end: offset + first.length,
    });
  if (namespace) {
    const range = { start: offset + clause.indexOf('*'), end: offset + clause.length };
    specifiers.push({ type: 'ImportNamespaceSpecifier', local: identifier(namespace), ...range });
  }
  return Object.assign(node, { type: 'ImportDeclaration', importKind: kind }) as t.Statement;
}

/** Passes over `= <A = B, C>` and `= function f<A = B, C>`, whose commas separate no variables. */
function afterTypeParameters(topLevel: string, start: number): number {
  let angle = matchAt(BEFORE_TYPE_PARAMETERS, topLevel, start);
  for (let depth = 1; angle && depth;) {
    angle = matchAt(ANGLE_BRACKET, topLevel, angle.index + angle[0].length);
    depth += angle?.[0] === '<' ? 1 : angle?.[0] === '>' ? -1 : 0;
  }
  return angle ? angle.index + 1 : start;
}

/** Tells `a = 1, b = 2` from `a: Map<K, V> = …`. */
function mayDeclareMore(topLevel: string, endOfName: number): boolean {
  const start = afterTypeParameters(topLevel, endOfName);
  let rest = topLevel.slice(start, matchAt(END_OF_VARIABLES, topLevel, start)?.index).replace(/=>/g, '');
  for (let before = ''; rest.includes(',') && rest !== before;) [before, rest] = [rest, rest.replace(/<[^<>=]*>/g, '')];
  return rest.includes(',');
}

/** Of `export const a = …` and the like, only the name is read. `export const { a, b: c } = …` gives two statements. */
function declarationsAt(masked: string, topLevel: string, start: number): t.Statement[] | undefined {
  const [whole, isType, isDefault, isVariable, id = 'default'] = matchAt(DECLARATION, topLevel, start) ?? [];
  const end = start + (whole?.length ?? 0);
  if (!whole || (isVariable && mayDeclareMore(topLevel, end))) return undefined;
  const items = /^[{[]/.test(id) ? masked.slice(end - id.length + 1, end - 1).split(/,(?!\s*$)/) : [id];
  const names = items.flatMap((item) => BINDING.exec(item)?.[1] ?? []);
  const type = isDefault ? 'ExportDefaultDeclaration' : 'ExportNamedDeclaration';
  const node = { type, exportKind: isType ? 'type' : 'value', specifiers: [], start };
  if (names.length < items.length) return undefined;
  return names.map((name) => ({ ...node, declaration: { id: identifier(name) } }) as object as t.Statement);
}

/** Gives undefined if there is an `import` or an `export` that it does not understand. */
export function readEsStatements(text: string, masked: string, topLevel: string): t.Statement[] | undefined {
  const statements: t.Statement[] = [];
  for (let found = matchAt(KEYWORD, topLevel, 0); found;) {
    const statement = statementAt(text, found.index, masked);
    const read = statement ? [statement] : declarationsAt(masked, topLevel, found.index);
    if (!read) return undefined;
    statements.push(...read);
    found = matchAt(KEYWORD, topLevel, statement?.end ?? found.index + 1);
  }
  return statements;
}
