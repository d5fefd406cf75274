// Reads what Babel, TypeScript and SWC make of imports. By then types are gone and JSX is calls, so a use is either
// `_lib.name` or something that keeps the import as it is, and no parser is needed to tell which.
import type { Request } from '../../deciding/split';
import { matchAt, NAME, NAME_PART, word } from '../../modules/lexer';
import { openingAround, outsideBrackets } from '../../modules/top-level';
import { escapeRegExp } from '../../options/escape-regexp';
import { OF_THE_OBJECT_ITSELF } from '../object-members';

export interface RequireCall extends Request {
  /** The offset of the word `require`. */
  start: number;
  /** One of its members is assigned to. */
  isChanged: boolean;
}

/** The same code twice: as it is, and with its literals masked. */
export interface Compiled {
  code: string;
  masked: string;
}

const sticky = (pattern: string): RegExp => new RegExp(pattern, 'y');
/** Matches at an offset if the text before it ends with the pattern. */
const endingWith = (pattern: string): RegExp => sticky(`(?<=(${pattern}))`);

const DECLARES = word('var|let|const');
const INTEROP = String.raw`(?:${NAME}\.)?_+(?:interop_?[rR]equire_?(?:[dD]efault|[wW]ildcard)|importDefault|importStar)\d*`;

const REQUIRE = new RegExp(word('require'), 'g');
const ARGUMENT = sticky(String.raw`\(\s*["']( *)["']\s*\)`);
const AFTER_INTEROP = endingWith(String.raw`(?:\(0, ${INTEROP}\)|(?<![\w$.])${INTEROP}(?:\._)?)\(\s*`);
const AFTER_DYNAMIC_IMPORT = endingWith(String.raw`(?:await|yield)\s+Promise\.resolve\(\)\.then\(\(\)\s*=>\s*`);
const AFTER_VARIABLE = endingWith(String.raw`${DECLARES}\s+(${NAME})\s*=\s*`);
const AFTER_PATTERN = endingWith(String.raw`${DECLARES}\s*\{([^{}]*)\}\s*=\s*`);
const AFTER_UPDATE = endingWith(String.raw`(?:\bdelete|\+\+|--)\s*`);
const CLOSING = sticky(String.raw`\s*\)`);
const END_OF_DECLARATOR = sticky(String.raw`\s*(?:[;,}]|$)|[ \t\r]*\n\s*(?=${NAME_PART})`);
const MEMBER = sticky(String.raw`\s*\??\.\s*(${NAME})|\[["']( +)["']\]`);
const ASSIGNMENT = sticky(String.raw`\s*(?:(?:[-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)?=(?![=>])|\+\+|--)`);
const PROPERTY = new RegExp(String.raw`^\s*(${NAME})\s*(?::\s*${NAME}\s*)?(?:=[^()[\]]*)?$`);
const AFTER_DECLARES = endingWith(String.raw`(${DECLARES})\s+`);
const AFTER_FUNCTION_HEAD = endingWith(String.raw`(?:=>|${word('function')}[^(){};]*\([^()]*\))\s*`);
const AFTER_CLASS_HEAD = endingWith(String.raw`${word('class')}(?:[^(){};:=]|\([^(){}]*\))*`);
const AFTER_MEMBER = endingWith(String.raw`(?:[{};]|${word('static|get|set|async')})\s*`);
const KEY = sticky(String.raw`(?<=[{,]\s*)${NAME}\s*:`);

function memberAt({ code, masked }: Compiled, index: number): { name: string; end: number } | undefined {
  const match = matchAt(MEMBER, masked, index);
  if (!match) return undefined;
  const end = index + match[0].length;
  return { name: match[1] ?? code.slice(index + 2, end - 2), end };
}

/** `a` and `b` in `const { a, b: c = 1 } = object;`. Undefined for any other use of the object, or a harder pattern. */
function destructuredNames(masked: string, start: number, end: number): string[] | undefined {
  const list = matchAt(END_OF_DECLARATOR, masked, end) && matchAt(AFTER_PATTERN, masked, start)?.[2];
  if (!list) return undefined;
  const properties = list.split(',').filter((property) => property.trim());
  const names = properties.flatMap((property) => PROPERTY.exec(property)?.[1] ?? []);
  return names.length === properties.length ? names : undefined;
}

/** Notes what is done with the module object, or with its default export, that the code gives between two offsets. */
function noteUse(compiled: Compiled, call: RequireCall, start: number, end: number, hasInterop: boolean): void {
  const { masked } = compiled;
  let member = memberAt(compiled, end);
  const isOfDefault = hasInterop && member?.name === 'default';
  if (member && isOfDefault) [end, member] = [member.end, memberAt(compiled, member.end)];
  if (matchAt(ASSIGNMENT, masked, member?.end ?? end) || matchAt(AFTER_UPDATE, masked, start)) {
    call.isChanged = call.isWhole = true;
    return;
  }
  const names = member ? [member.name] : destructuredNames(masked, start, end);
  if (names?.every((name) => !OF_THE_OBJECT_ITSELF.has(name) && !name.includes('\\')))
    (isOfDefault ? call.membersOfDefault : call.exportNames).push(...names);
  else if (isOfDefault) call.exportNames.push('default');
  else call.isWhole = true;
}

/** Widens a range over the call around it, such as `_interopRequireDefault(…)`. */
function enclosed(masked: string, opening: RegExp, [start, end]: [number, number]): [number, number] | undefined {
  const before = matchAt(opening, masked, start)?.[1];
  const after = before && matchAt(CLOSING, masked, end)?.[0];
  return before && after ? [start - before.length, end + after.length] : undefined;
}

interface Variable {
  call: RequireCall;
  declaredAt: number;
  hasInterop: boolean;
}

/** `{ _index: 1 }` and `class { _index = 0 }` name no variable. */
function isKeyOrField(masked: string, index: number): boolean {
  if (matchAt(KEY, masked, index)) return true;
  const opening = matchAt(AFTER_MEMBER, masked, index) ? openingAround(masked, index) : -1;
  return masked[opening] === '{' && matchAt(AFTER_CLASS_HEAD, masked, opening) !== null;
}

/** If an offset is the name in `let _index`, a range in which that local hides any outer variable. */
function scopeOfLocal(masked: string, index: number): [number, number] | undefined {
  const keyword = matchAt(AFTER_DECLARES, masked, index)?.[2];
  const opening = keyword ? openingAround(masked, index) : -1;
  // A `var` in a block may be the outer variable itself.
  if (opening < 0 || (keyword === 'var' && !matchAt(AFTER_FUNCTION_HEAD, masked, opening))) return undefined;
  const block = /^(?:\( *\)\s*\{ *\}|. *)/.exec(outsideBrackets(masked.slice(opening)));
  return [opening, opening + (block?.[0].length ?? 0)];
}

function noteReferences(compiled: Compiled, variables: ReadonlyMap<string, Variable[]>): void {
  const { masked } = compiled;
  const references = new RegExp(word([...variables.keys()].map(escapeRegExp).join('|')), 'g');
  const hiddenUntil = new Map<Variable, number>();
  // Any other declaration of the name, such as a parameter, counts as a use of the whole, which is safe.
  for (const { 0: name, index = 0 } of masked.matchAll(references)) {
    if (masked[index + name.length] !== '.' && isKeyOrField(masked, index)) continue;
    for (const variable of variables.get(name) ?? []) {
      const { call, declaredAt, hasInterop } = variable;
      if (index === declaredAt || index < (hiddenUntil.get(variable) ?? 0)) continue;
      const scope = scopeOfLocal(masked, index);
      if (scope && (declaredAt < scope[0] || declaredAt > scope[1])) hiddenUntil.set(variable, scope[1]);
      else noteUse(compiled, call, index, index + name.length, hasInterop);
    }
  }
}

/** The `require` calls whose specifiers are wanted. None are given if the file has a `require` of its own. */
export function findRequireCalls(compiled: Compiled, isWanted: (specifier: string) => boolean): RequireCall[] {
  const { code, masked } = compiled;
  const calls: RequireCall[] = [];
  const variables = new Map<string, Variable[]>();
  for (const { index: start = 0 } of masked.matchAll(REQUIRE)) {
    const afterWord = start + 'require'.length;
    const argument = matchAt(ARGUMENT, masked, afterWord)?.[0];
    if (!argument) {
      const before = masked.slice(Math.max(0, start - 10), start);
      if (/function\s+$/.test(before) || !(/[.(:]/.test(masked[afterWord] ?? '') || /typeof\s+$/.test(before)))
        return [];
      continue;
    }
    const specifier = code.slice(afterWord + argument.search(/["']/) + 1, afterWord + argument.search(/["']\s*\)$/));
    if (specifier.includes('\\') || !isWanted(specifier)) continue;
    const call = { start, specifier, exportNames: [], membersOfDefault: [], isWhole: false, isChanged: false };
    calls.push(call);

    const bare: [number, number] = [start, afterWord + argument.length];
    const withInterop = enclosed(masked, AFTER_INTEROP, bare);
    const [from, to] = (withInterop && enclosed(masked, AFTER_DYNAMIC_IMPORT, withInterop)) ?? withInterop ?? bare;
    const [, declaration = '', name] =
      (matchAt(END_OF_DECLARATOR, masked, to) && matchAt(AFTER_VARIABLE, masked, from)) ?? [];
    const hasInterop = withInterop !== undefined;
    if (name === undefined) noteUse(compiled, call, from, to, hasInterop);
    else {
      const declaredAt = from - declaration.length + declaration.lastIndexOf(name);
      variables.set(name, [...(variables.get(name) ?? []), { call, declaredAt, hasInterop }]);
    }
  }
  if (variables.size) noteReferences(compiled, variables);
  return calls.map((call) => ({
    ...call,
    exportNames: [...new Set(call.exportNames)],
    membersOfDefault: [...new Set(call.membersOfDefault)],
    isWhole: call.isWhole || call.exportNames.length + call.membersOfDefault.length === 0,
  }));
}
