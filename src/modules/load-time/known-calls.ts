// What the language says of its own functions, and what compilers mean by their helpers.

/** `parseInt`, `Math.max` and `new Map()` change nothing outside themselves. */
const BUILT_IN =
  /^(?:Array|(?:Shared)?ArrayBuffer|BigInt|Boolean|Buffer|DataView|Date|\w*Error|Intl|JSON|Map|Math|Number|Object|Promise|Proxy|Reflect|RegExp|Set|String|Symbol|Weak(?:Map|Ref|Set)|URL|URLSearchParams|Text(?:De|En)coder|AbortController|EventTarget|FinalizationRegistry|\w+\d+(?:Clamped)?Array|parse(?:Int|Float)|is(?:NaN|Finite)|(?:en|de)codeURI(?:Component)?|structuredClone|Function)$/;

export const isOfTheLanguage = ([name = '', method = '']: readonly string[]): boolean =>
  // `Reflect.defineMetadata` and `Error.prepareStackTrace` are someone else's.
  BUILT_IN.test(name) && !/Metadata$|^prepare/.test(method);

/** These change their first argument, and give it back. */
export const CHANGES_FIRST_ARGUMENT =
  /^(?:Object|Reflect)\.(?:assign|set|freeze|seal|preventExtensions|de(?:fine|lete)Propert(?:y|ies)|setPrototypeOf)$/;

/** The result of these holds none of their arguments. */
export const GIVES_PRIMITIVES =
  /^(?:Object\.(?:keys|getOwnProperty(?:Names|Symbols)|is\w*)|Reflect\.(?:ownKeys|has)|Array\.isArray|(?:JSON|Math|String|Number|Boolean|Symbol|RegExp|Date|parse\w+)\b.*)$/;

/** These start or change something, even if their result is kept. */
export const ALWAYS_ACTS =
  /^(?:set(?:Timeout|Interval|Immediate)|queueMicrotask|request\w+|fetch|eval|\w*(?:Worker|WebSocket|EventSource|BroadcastChannel)|process\.(?:on|once|nextTick|chdir)|(?:jest|vi)\.(?!fn$).*|(?:document|customElements)\.(?:.*\.)?(?:(?:append|insert|remove|replace)\w*|define))$/;

export const ITERATING_METHOD =
  /^(?:every|filter|find(?:Last)?(?:Index)?|flatMap|forEach|map|reduce(?:Right)?|some|sort|toSorted|replace(?:All)?)$/;
export const ADDING_METHOD = /^(?:push|unshift|splice|fill|set|add)$/;
export const CHANGING_METHOD = /^(?:push|unshift|splice|fill|pop|shift|sort|reverse|delete|clear|__define[GS]etter__)$/;
export const ITEM_METHOD = /^(?:find(?:Last)?|get|at|pop|shift|reduce(?:Right)?|deref|getPrototypeOf)$/;

/** By custom `getStore()` and `Registry.instance()` give what others hold too. */
export const GIVES_SHARED = /(?:^|\.)(?:(?:get|find|use|resolve|lookup|query|require)(?:[A-Z]\w*)?|instance|current)$/;

/** By custom these keep the function that they are given for later: `memo(Page)`, `forwardRef(() => …)`. */
export const KEEPS_ITS_ARGUMENT = /(?:^|\.)(?:memo|forwardRef|lazy|createContext|defineAsyncComponent)$/;

/** Calls that only define a value, as a literal does. */
export const DEFINES_A_VALUE = /^(?:Symbol|Symbol\.for|Object\.freeze|Map|Set|WeakMap|WeakSet)$/;

export type Helper = 'interop' | 'decorate' | 'inherit' | 'assign' | 'set' | 'define-class' | 'check';

const HELPERS: [Helper, RegExp][] = [
  ['interop', /^(?:interop(?:require)?(?:default|wildcard|namespace)\w*|import(?:default|star)|toesm)$/],
  ['decorate', /^(?:(?:ts|es)?decorate(?:class)?|applydecorateddescriptor|applydecs\w*|runinitializers)$/],
  ['inherit', /^(?:inherits(?:loose)?|extends)$/],
  ['assign', /^(?:objectspread|assign|spread(?:values|props))$/],
  ['set', /^(?:defineproperty|publicfield)$/],
  ['define-class', /^createclass$/],
  ['check', /^(?:classcallcheck|name|setfunctionname|classprivate\w+init\w*|privateadd)$/],
];

/** Knows `_inherits`, `tslib_1.__extends`, `(0, _inherits2.default)` and `_class_call_check._`, by the callee's name. */
export function helperNamed(callee: string): Helper | undefined {
  const name = /(?:^|\.)(_[\w$]+?|inherits)(?:\$?\d+|__default)?(?:\.default|\._)?$/.exec(callee)?.[1];
  if (!name) return undefined;
  // Babel's `_extends` is `Object.assign`, and tsc's `__extends` makes a subclass.
  if (name === '_extends') return 'assign';
  const plain = name.replace(/_/g, '').toLowerCase();
  return HELPERS.find(([, pattern]) => pattern.test(plain))?.[0];
}

export const READING_METHOD =
  /^(?:startsWith|endsWith|match|trim|toLowerCase|toUpperCase|concat|slice|join|flat|includes|indexOf|has|hasOwnProperty|keys|values|entries|toString|split|test)$/;

/** A method of the language's lists, maps and strings. */
export const isListMethod = (key: string): boolean =>
  [ITERATING_METHOD, ADDING_METHOD, CHANGING_METHOD, ITEM_METHOD, READING_METHOD].some((names) => names.test(key));
