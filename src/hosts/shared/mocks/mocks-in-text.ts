import { escapeRegExp } from '../../../options/escape-regexp';
import { isTestCode } from './test-code';

// Reads text rather than a tree, since every test file of a project goes through here. Where text is ambiguous it
// finds too much, which only keeps an import on its barrel.

export interface MockedSpecifier {
  specifier: string;
  /** `call` replaces the module. `spy` changes a member of its namespace. */
  kind: 'call' | 'spy';
  /** The mock may lack some of the module's exports. */
  hasFactory?: boolean;
}

export interface MocksInText {
  mocked: MockedSpecifier[];
  /** A module is mocked whose specifier is only known at run time. */
  hasComputed: boolean;
  /** `get` in `spyOn(api, 'get')`. The object may be any namespace, however the file came by it. */
  spiedNames: string[];
  /** It has `spyOn(api, name)`. */
  hasComputedSpy: boolean;
}

const pattern = (text: TemplateStringsArray, ...parts: string[]): RegExp => new RegExp(String.raw(text, ...parts), 'g');

const NAME = String.raw`[\w$]+`;
const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*\n)*`;
const TYPE_ARGUMENTS = String.raw`(?:<[^;]{0,300}?>)?`;
const STRING = String.raw`['"\x60]((?:(?!\$\{)[^'"\x60\n])+)['"\x60]`;
const LOAD = String.raw`(?:await\s+)?(?:${NAME}\s*\.\s*)?(?:require|import)(?:Actual)?${TYPE_ARGUMENTS}\(${GAP}${STRING}`;
const CHANGE = String.raw`\b(?:spyOn\w*|replaceProperty|stub|spy|replace|definePropert(?:y|ies)|assign)${TYPE_ARGUMENTS}\(${GAP}`;

const MOCK_CALL = pattern`(?:\.\s*mock(?:\.module)?|\b(?:doMock|setMock|unstable_mockModule))\s*${TYPE_ARGUMENTS}\(${GAP}`;
/** `'x'`, `import('x')`, `require.resolve('x')`, or a name. */
const ARGUMENT = new RegExp(
  String.raw`(?:(?:import|require\.resolve)\(${GAP})?(?:${STRING}|(${NAME}))${GAP}(?:[,)]|as\b)`,
  'y',
);
const NAMESPACE_IMPORT = pattern`\*\s*as\s+(${NAME})\s+from\s*${STRING}`;
const DEFAULT_IMPORT = pattern`\bimport\s+(${NAME})\s*(?:,[^'"]*?)?from\s*${STRING}`;
const ASSIGNED_LOAD = pattern`(?<![\w$])(${NAME})\s*(?::[^=;\n]+)?=\s*\(?${LOAD}`;
const CHANGED_LOAD = pattern`${CHANGE}\(?${LOAD}|${LOAD}\s*\)+\.${NAME}\s*=(?![=>])`;

const SPY = pattern`\b(?:spyOn|defineProperty)\s*${TYPE_ARGUMENTS}\(`;
const LEADING_STRING = new RegExp(String.raw`^${GAP}${STRING}\s*(?:[,)]|as\b)`);
const GLOBAL_OBJECT = /^\W*(?:console|window|document|navigator|global|globalThis|process|Date|Math)\b/;
const EXPORTED_NAMESPACE = pattern`\bexport\s*\*\s*as\s+\S+\s+from\s*${STRING}`;

function isInComment(code: string, index: number): boolean {
  return /^\s*(?:\/\/|(?:\/\*|\*)(?!.*\*\/))/.test(code.slice(code.lastIndexOf('\n', index) + 1, index));
}

/** `fetchMock.mock(url)` is no module mock. The runner's own object may be renamed, and its calls chained. */
function isCalledOnRunner(code: string, index: number): boolean {
  if (code[index] !== '.') return true;
  const owner = /([\w$]+|\))[\s?]*$/.exec(code.slice(Math.max(0, index - 200), index))?.[1] ?? '';
  if (owner === ')') return /\b(?:jest|vi)\s*\./.test(code);
  return /^(?:jest|vi|vitest)$/.test(owner) || pattern`\b(?:jest|vi) as ${escapeRegExp(owner)}\b`.test(code);
}

/** The text of `const name = 'x'`, if nothing else is ever given that name. */
function constantText(code: string, name: string): string | undefined {
  const assignments = code.match(pattern`(?<![\w$.])${escapeRegExp(name)}\s*(?:=(?!=)|of\b)`) ?? [];
  const declaration = pattern`\bconst\s+${escapeRegExp(name)}\s*=\s*(?:require\.resolve\()?${STRING}\)?(?!\s*[+.)])`;
  return assignments.length === 1 ? declaration.exec(code)?.[1] : undefined;
}

function isChanged(code: string, name: string): boolean {
  const object = String.raw`\(*(?:<\w+>)?(?<![\w$.])${escapeRegExp(name)}(?:\s+as\s[^,)]+)?`;
  const member = String.raw`(?:\.${NAME}|\[[^\]]+\])`;
  return pattern`${CHANGE}${object}\)*\s*,|${object}\)*${member}(?:\s+as\s[^)]+\))?\s*=(?![=>])`.test(code);
}

/** In `silence(api)`, a helper may spy on the namespace. */
const isPassedOn = (code: string, name: string): boolean =>
  pattern`(?:(?<!\b(?:expect|keys|entries|values|log))\(|[,[=])\s*${escapeRegExp(name)}\s*(?:[,)\];]|as\s|$)`.test(
    code,
  );

function spiedSpecifiers(code: string): string[] {
  const specifiers = [...code.matchAll(CHANGED_LOAD)].map((match) => match[1] ?? match[2] ?? '');
  for (const binding of [NAMESPACE_IMPORT, DEFAULT_IMPORT, ASSIGNED_LOAD]) {
    for (const [, name = '', specifier = ''] of code.matchAll(binding)) {
      if (isChanged(code, name) || (binding !== DEFAULT_IMPORT && isPassedOn(code, name))) specifiers.push(specifier);
    }
  }
  return specifiers;
}

/** `'get')…` for `(await load(a, b)) as Record<string, Fn>, 'get')…`. Undefined for a call with one argument. */
function afterFirstArgument(list: string): string | undefined {
  let depth = 0;
  for (const { 0: token, index = 0 } of list.matchAll(/<[^<>()]*>|[()[\]{},]/g)) {
    if (token === ',' && !depth) return list.slice(index + 1);
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
    if (depth < 0) break;
  }
  return undefined;
}

/** The modules whose namespace another file may get from this one, as with `export * as api from './api'`. */
export function exportedNamespaces(code: string): string[] {
  const isExported = (name: string): boolean =>
    pattern`\bexport\s*(?:default\s|(?:const\s[^=]+=|default)?\s*\{[^}]*?)\s*(?<![\w$.])${escapeRegExp(name)}(?![\w$.])`.test(
      code,
    );
  const imported = [...code.matchAll(NAMESPACE_IMPORT)].filter(([, name = '']) => isExported(name));
  return [...code.matchAll(EXPORTED_NAMESPACE), ...imported].map((match) => match[match.length - 1] ?? '');
}

/** The modules that one file mocks or spies on. */
export function mocksInText(text: string): MocksInText {
  const result: MocksInText = { mocked: [], hasComputed: false, spiedNames: [], hasComputedSpy: false };
  if (!isTestCode(text)) return result;
  const code = text.replace(/\r\n?/g, '\n');
  for (const { 0: call, index = 0 } of code.matchAll(MOCK_CALL)) {
    if (isInComment(code, index) || code[index + call.length] === ')') continue;
    ARGUMENT.lastIndex = index + call.length;
    const [, literal, name] = ARGUMENT.exec(code) ?? [];
    const specifier = literal ?? (name && constantText(code, name));
    const hasFactory = !/^\)(?!\s*,)/.test(code.slice(ARGUMENT.lastIndex - 1));
    if (specifier) result.mocked.push({ specifier, kind: 'call', hasFactory });
    else result.hasComputed ||= isCalledOnRunner(code, index);
  }
  for (const { 0: call, index = 0 } of code.matchAll(SPY)) {
    const list = code.slice(index + call.length);
    const rest = GLOBAL_OBJECT.test(list) ? undefined : afterFirstArgument(list);
    if (rest === undefined) continue;
    const name = LEADING_STRING.exec(rest)?.[1];
    if (name === undefined) result.hasComputedSpy = true;
    else result.spiedNames.push(name);
  }
  // In `import('./api').then((api) => names.forEach((name) => spyOn(api, name)))`, neither object nor name is known.
  const loaded = result.hasComputedSpy ? [...code.matchAll(pattern`${LOAD}`)].map((match) => match[1] ?? '') : [];
  for (const specifier of new Set([...spiedSpecifiers(code), ...loaded]))
    result.mocked.push({ specifier, kind: 'spy' });
  return result;
}
