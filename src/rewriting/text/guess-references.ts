import { matchAt, NAME_PART, type Lexed } from '../../modules/lexer';
import { openingAround } from '../../modules/top-level';
import type { Binding } from '../uses/declarations';
import type { Reference, References } from '../uses/reference';

/** What the text around a name shows. `harmless` may be a value, a type or a key, but declares no variable. */
type Occurrence = 'value' | 'harmless' | 'text' | 'unknown';

/** Each is tested at the start or at the end of the name. */
const BEFORE = {
  property: /(?<=[^.]\.)/y,
  /** `const a = `, `const { a } = ` */
  initialiser: /(?<=(?:\b(?:const|let|var) [\w$]+|[^{]\s\}|[\w$]\}) = )/y,
  /** Where a method cannot be defined. */
  operand: /(?<=(?:[=(?&|![]|=>)[ \t]*|\b(?:return|await|new) )/y,
  /** `Vue.use(` */
  firstArgument: /(?<=\.[\w$]+\()/y,
  typeOperand: /(?<=\b(?:typeof|keyof|extends|implements) |[\w$]<)/y,
  functionName: /(?<=(?:\bfunction|\*)\s*)/y,
  comma: /(?<=,\s*)/y,
  firstMember: /(?<=[{;]\s*)/y,
};
const AFTER = {
  arrow: /\s*=>/y,
  call: /\(/y,
  methodCall: /(?:\??\.[\w$]+)+\(/y,
  member: /\??\.[\w$]/y,
  endOfOperand: /[;.\r\n]/y,
  endOfArgument: /[),.]/y,
  colon: /\??:/y,
};
/** Tested at a `{`: an object or an object type, rather than a block. */
const OBJECT_START = /(?<=[=(,:{[]\s*)\{\s*(?:[\w$]+\??:|\.\.\.)/y;
/** Looking further back for each name would be quadratic in a huge object. */
const MAX_LOOK_BACK = 2000;

const isAt = (pattern: RegExp, code: string, index: number): boolean => matchAt(pattern, code, index) !== null;

/** Tells `{ a: 1, Name: 2 }` from `(a, Name: T) => {}` and `let a, Name: T`, which declare the name. */
function isKey(masked: string, start: number, end: number): boolean {
  if (!isAt(AFTER.colon, masked, end)) return false;
  if (!isAt(BEFORE.comma, masked, start)) return isAt(BEFORE.firstMember, masked, start);
  const opening = openingAround(masked, start, MAX_LOOK_BACK);
  return opening >= 0 && isAt(OBJECT_START, masked, opening);
}

/** In `f(a, Name(b))` and `[a, Name(b)]` it is called, whereas `{ a, Name(b) {} }` defines a method. */
const isInList = (masked: string, start: number): boolean =>
  isAt(BEFORE.comma, masked, start) && /[([]/.test(masked.charAt(openingAround(masked, start, MAX_LOOK_BACK)));

function classify(start: number, end: number, lexed: Lexed): Occurrence {
  const code = lexed.masked;
  // `<button>` is an HTML element, and `<My-element>` a custom one.
  if (lexed.tagNames.has(start))
    return code[end] === '.' || !/^[a-z]|[-:]$/.test(code.slice(start, end + 1)) ? 'value' : 'text';
  if (code[start] === ' ' || isAt(BEFORE.property, code, start)) return 'text';
  if (isAt(AFTER.arrow, code, end)) return 'unknown';
  if (isAt(AFTER.methodCall, code, end) || lexed.expressions.has(start)) return 'value';
  if (isAt(BEFORE.initialiser, code, start) && isAt(AFTER.endOfOperand, code, end)) return 'value';
  if (isAt(AFTER.call, code, end)) {
    if (isAt(BEFORE.functionName, code, start)) return 'unknown';
    return isAt(BEFORE.operand, code, start) || isInList(code, start) ? 'value' : 'harmless';
  }
  if (isAt(BEFORE.firstArgument, code, start) && isAt(AFTER.endOfArgument, code, end)) return 'value';
  if (isAt(AFTER.member, code, end) || isAt(BEFORE.typeOperand, code, start)) return 'harmless';
  return isKey(code, start, end) ? 'harmless' : 'unknown';
}

const IN_NAME = new RegExp(NAME_PART, 'y');
const isWholeWord = (code: string, start: number, end: number): boolean =>
  !isAt(IN_NAME, code, start - 1) && !isAt(IN_NAME, code, end);

/** A name is unused only if the text lacks it altogether, so no mistake of the lexer can drop an import. */
function useOf(
  { local = '', isMarkedType }: Binding,
  code: string,
  from: number,
  lexed: Lexed,
): 'used' | 'unused' | 'unknown' {
  let use: 'used' | 'unused' | 'unknown' = 'unused';
  for (let start = code.indexOf(local, from); start >= 0; start = code.indexOf(local, start + 1)) {
    const end = start + local.length;
    const occurrence = isWholeWord(code, start, end) && classify(start, end, lexed);
    if (occurrence === 'value' || (isMarkedType && occurrence && occurrence !== 'text')) use = 'used';
    else if (occurrence === 'unknown') return 'unknown';
    else if (occurrence && use === 'unused') use = 'unknown';
  }
  return use;
}

/**
 * Finds which named imports a script uses, without parsing it. It has to be sure of each: the name is absent, or it
 * is used as a value and nothing declares it again. Otherwise it gives undefined. A used name gets one reference,
 * which points at its import.
 */
export function guessReferences(
  code: string,
  bodyStart: number,
  bindings: readonly Binding[],
  lexed: Lexed | undefined,
): References | undefined {
  if (!lexed || /@jsx|\beval\b/.test(code)) return undefined;
  const byName = new Map<string, Reference[]>();
  let hasValue = false;
  for (const binding of bindings) {
    const use = useOf(binding, code, bodyStart, lexed);
    if (use === 'unknown') return undefined;
    if (use === 'unused') continue;
    const { specifier, local = '', isMarkedType } = binding;
    const astPath = { node: specifier, parent: undefined, key: 'specifiers', index: -1, enterIndex: 0, exitIndex: 0 };
    byName.set(local, [{ astPath, isType: isMarkedType }]);
    hasValue ||= !isMarkedType;
  }
  // If every import goes, only a parser can tell whether the file is still a module.
  return hasValue ? { byName, hasJsx: lexed.tagNames.size > 0, evalCall: undefined } : undefined;
}
