import { escapeRegExp } from '../options/escape-regexp';

function replaceAll(this: string, pattern: string | RegExp, replacement: string): string {
  const everywhere = typeof pattern === 'string' ? RegExp(escapeRegExp(pattern), 'g') : pattern;
  return this.replace(everywhere, replacement);
}

/** get-tsconfig calls `replaceAll`, which Node 14 lacks. It gets one for the length of the call, and nobody else does. */
export function withReplaceAll<Value>(action: () => Value): Value {
  if ('replaceAll' in String.prototype) return action();
  Object.defineProperty(String.prototype, 'replaceAll', { value: replaceAll, configurable: true });
  try {
    return action();
  } finally {
    Reflect.deleteProperty(String.prototype, 'replaceAll');
  }
}
