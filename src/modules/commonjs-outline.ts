import type { Outline } from './outline';

const ES_MODULE_MARK = /^(?:Object\.defineProperty\(exports, ["']__esModule["']|exports\.__esModule = true)/m;
const EXPORT = /\bexports\b(?:\.([\w$]+)|,\s*["']([\w$]+)["'])?/g;
/** `exports.a = a;` and Babel's `var _default = exports.default = …`, at the top level. */
const ASSIGNMENT = /^(?:(?:const|var) [\w$]+ = )?exports\.([\w$]+) = (.*)/gm;
const DECLARATION = /^(?:(?:async )?function\*? |class )([\w$]+)|^(?:const|var) ([\w$]+) = (.*)/gm;

/** Whether an expression may be another module's export under a new name, as `_button.default` is. */
const mayBeImport = (value: string): boolean => /^[\w$.]+;?\s*$|\brequire\(/.test(value);

function possibleNamesIn(text: string): string[] | undefined {
  const names = new Set<string>();
  for (const [, property, defined] of text.matchAll(EXPORT)) {
    const name = property ?? defined;
    if (name === undefined) return undefined;
    names.add(name);
  }
  return [...names];
}

function definedNamesIn(text: string): string[] {
  const own = new Set<string | undefined>();
  for (const [, declared, variable, value = ''] of text.matchAll(DECLARATION))
    if (!mayBeImport(value)) own.add(declared ?? variable);
  const isDefined = new Map<string, boolean>();
  for (const [, name = '', value = ''] of text.matchAll(ASSIGNMENT)) {
    if (/void 0;?\s*$/.test(value)) continue;
    const isOwn = !mayBeImport(value) || own.has(value.replace(/;?\s*$/, ''));
    isDefined.set(name, isOwn && (isDefined.get(name) ?? true));
  }
  return [...isDefined].flatMap(([name, isOwn]) => (isOwn ? [name] : []));
}

/** The outline of a module that may be CommonJS. Only a compiler's output is regular enough to tell what it defines. */
export function outlineCommonJs(text: string): Omit<Outline, 'isEsm'> {
  const isMarked = ES_MODULE_MARK.test(text.slice(0, 2048).replace(/`[^]*/, '')) && !text.includes('module.exports');
  const possibleNames = possibleNamesIn(text);
  const definedNames = isMarked ? definedNamesIn(text) : [];
  const defined = new Set(['__esModule', ...definedNames]);
  const definesAll = isMarked && possibleNames?.every((name) => defined.has(name));
  return { isMarked, possibleNames, definedNames, mayReExport: !definesAll && text.includes('require(') };
}
