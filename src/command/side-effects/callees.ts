import type * as t from '@babel/types';

const words = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** Globals that give a value, with or without `new`, and change nothing. */
const PURE_GLOBALS = words(`
  Array ArrayBuffer BigInt Boolean DataView Date Error Map Number Object Proxy RangeError RegExp Set String Symbol
  TypeError WeakMap WeakRef WeakSet URL URLSearchParams TextDecoder TextEncoder AbortController EventTarget
  Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array Uint32Array Float32Array Float64Array
  parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURI decodeURIComponent
`);

const PURE_STATIC =
  /^(?:(?:Math|JSON|Number|String|Symbol|Date|Intl|Array)\.\w+|Object\.(?:keys|values|entries|fromEntries|create|is\w*|get\w+)|Promise\.resolve)$/;

/** These change their first argument, and nothing else. */
const MUTATING_STATIC = /^Object\.(?:assign|freeze|seal|preventExtensions|definePropert(?:y|ies)|setPrototypeOf)$/;

const READING_METHODS = words(`
  bind charAt charCodeAt concat endsWith flat includes indexOf join padEnd padStart repeat slice split startsWith
  substring toFixed toLowerCase toString toUpperCase trim
`);

const ITERATING_METHODS = words('every filter find findIndex flatMap forEach map reduce some');

/** By custom, a function with such a name only makes a value, as in `createContext()` or `withTheme(Button)`. */
const FACTORY_NAME =
  /^(?:(?:create|make|with)[A-Z]\w*|define(?:Async)?Component|memo|memoize|forwardRef|lazy|styled|css|keyframes)$/;

/** Looks through what only concerns types, as in `(window as any).x`. */
export function withoutTypes(node: t.Node): t.Node {
  let current = node;
  while (
    /^(?:TS(?:As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion|TypeCastExpression)$/.test(current.type)
  )
    current = (current as t.TSAsExpression).expression;
  return current;
}

/** `a.b(c).d` gives `['a', 'b', '()', 'd']`. A part that has no name is `?`. */
export function chainOf(node: t.Node): string[] {
  const parts: string[] = [];
  for (let current = withoutTypes(node); ;) {
    if (current.type === 'MemberExpression' || current.type === 'OptionalMemberExpression') {
      parts.push(!current.computed && current.property.type === 'Identifier' ? current.property.name : '?');
      current = withoutTypes(current.object);
    } else if (current.type === 'CallExpression') {
      parts.push('()');
      current = withoutTypes(current.callee);
    } else return [current.type === 'Identifier' ? current.name : '?', ...parts.reverse()];
  }
}

export type CalleeKind = 'pure' | 'mutating' | 'iterating' | 'unknown';

/** What the language says of a callee. `isGlobal`: the file does not declare the name that the chain starts with. */
export function kindOfCallee(chain: readonly string[], isGlobal: boolean): CalleeKind {
  const text = chain.join('.');
  if (isGlobal && (text === 'Array.from' || text === 'Object.groupBy')) return 'iterating';
  if (isGlobal && (PURE_GLOBALS.has(text) || PURE_STATIC.test(text))) return 'pure';
  if (isGlobal && MUTATING_STATIC.test(text)) return 'mutating';
  const method = chain.length > 1 ? (chain[chain.length - 1] ?? '') : '';
  return READING_METHODS.has(method) ? 'pure' : ITERATING_METHODS.has(method) ? 'iterating' : 'unknown';
}

/** The factory in `React.memo`, `styled.div` or `styled(Box)`. In `createApp().mount` the last call is another's. */
export function factoryIn(chain: readonly string[]): string | undefined {
  const names = chain.filter((part) => part !== '()');
  const last = names[names.length - 1] ?? '';
  if (names.length <= 2 && FACTORY_NAME.test(last)) return last;
  const [first = '', second] = chain;
  return names.length === 2 && second !== '()' && FACTORY_NAME.test(first) ? first : undefined;
}
