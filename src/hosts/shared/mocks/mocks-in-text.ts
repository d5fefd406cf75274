// Reads text rather than a tree, since every test file of a project goes through here. Where text is ambiguous it
// finds too much, which only keeps an import on its barrel.

export interface MockedSpecifier {
  specifier: string;
  /** `call` replaces the module. `spy` changes a member of its namespace. */
  kind: 'call' | 'spy';
}

export interface MocksInText {
  mocked: MockedSpecifier[];
  /** A module is mocked whose specifier is only known at run time. */
  hasComputed: boolean;
}

const pattern = (text: TemplateStringsArray, ...parts: string[]): RegExp => new RegExp(String.raw(text, ...parts), 'g');

const NAME = String.raw`[\w$]+`;
const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*\n)*`;
const TYPE_ARGUMENTS = String.raw`(?:<[^;]{0,300}?>)?`;
const STRING = String.raw`['"\x60]((?:(?!\$\{)[^'"\x60\n])+)['"\x60]`;
const LOAD = String.raw`(?:await\s+)?(?:${NAME}\s*\.\s*)?(?:require|import)(?:Actual)?${TYPE_ARGUMENTS}\(${GAP}${STRING}`;
const CHANGE = String.raw`\b(?:spyOn\w*|replaceProperty|stub|spy|replace|definePropert(?:y|ies)|assign)${TYPE_ARGUMENTS}\(${GAP}`;

const TEST_CODE =
  /\b(?:jest|vi|vitest|sinon)\s*\.|['"](?:vitest|@jest\/globals)['"]|[mM]ock(?:Module)?\(|\bspyOn|^\s*(?:test|it|describe|before(?:Each|All))[.(]/m;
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

const escaped = (name: string): string => name.replace(/\$/g, '\\$&');

export const isTestCode = (code: string): boolean => TEST_CODE.test(code);

function isInComment(code: string, index: number): boolean {
  return /^\s*(?:\/\/|(?:\/\*|\*)(?!.*\*\/))/.test(code.slice(code.lastIndexOf('\n', index) + 1, index));
}

/** `fetchMock.mock(url)` is no module mock. The runner's own object may be renamed, and its calls chained. */
function isCalledOnRunner(code: string, index: number): boolean {
  if (code[index] !== '.') return true;
  const owner = /([\w$]+|\))[\s?]*$/.exec(code.slice(Math.max(0, index - 200), index))?.[1] ?? '';
  if (owner === ')') return /\b(?:jest|vi)\s*\./.test(code);
  return /^(?:jest|vi|vitest)$/.test(owner) || pattern`\b(?:jest|vi) as ${escaped(owner)}\b`.test(code);
}

/** The text of `const name = 'x'`, if nothing else is ever given that name. */
function constantText(code: string, name: string): string | undefined {
  const assignments = code.match(pattern`(?<![\w$.])${escaped(name)}\s*(?:=(?!=)|of\b)`) ?? [];
  const declaration = pattern`\bconst\s+${escaped(name)}\s*=\s*(?:require\.resolve\()?${STRING}\)?(?!\s*[+.)])`;
  return assignments.length === 1 ? declaration.exec(code)?.[1] : undefined;
}

function isChanged(code: string, name: string): boolean {
  const object = String.raw`\(*(?:<\w+>)?(?<![\w$.])${escaped(name)}(?:\s+as\s[^,)]+)?`;
  const member = String.raw`(?:\.${NAME}|\[[^\]]+\])`;
  return pattern`${CHANGE}${object}\)*\s*,|${object}\)*${member}(?:\s+as\s[^)]+\))?\s*=(?![=>])`.test(code);
}

/** In `silence(api)`, a helper may spy on the namespace. */
const isPassedOn = (code: string, name: string): boolean =>
  pattern`(?:(?<!\b(?:expect|keys|entries|values|log))\(|[,[=])\s*${escaped(name)}\s*(?:[,)\];]|as\s|$)`.test(code);

function spiedSpecifiers(code: string): string[] {
  const specifiers = [...code.matchAll(CHANGED_LOAD)].map((match) => match[1] ?? match[2] ?? '');
  for (const binding of [NAMESPACE_IMPORT, DEFAULT_IMPORT, ASSIGNED_LOAD]) {
    for (const [, name = '', specifier = ''] of code.matchAll(binding)) {
      if (isChanged(code, name) || (binding !== DEFAULT_IMPORT && isPassedOn(code, name))) specifiers.push(specifier);
    }
  }
  return specifiers;
}

/** The modules that one file mocks or spies on. */
export function mocksInText(code: string): MocksInText {
  const result: MocksInText = { mocked: [], hasComputed: false };
  if (!isTestCode(code)) return result;
  for (const { 0: call, index = 0 } of code.matchAll(MOCK_CALL)) {
    if (isInComment(code, index) || code[index + call.length] === ')') continue;
    ARGUMENT.lastIndex = index + call.length;
    const [, text, name] = ARGUMENT.exec(code) ?? [];
    const specifier = text ?? (name && constantText(code, name));
    if (specifier) result.mocked.push({ specifier, kind: 'call' });
    else result.hasComputed ||= isCalledOnRunner(code, index);
  }
  for (const specifier of new Set(spiedSpecifiers(code))) result.mocked.push({ specifier, kind: 'spy' });
  return result;
}
