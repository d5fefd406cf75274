import { BRACES, GAP, NAME, OWN_LINE_COMMENT, SOURCE, specifiersIn } from './import-scan';

/** What a search of the text tells of a module's exports. It spares a parse of most modules that are not barrels. */
export interface Outline {
  /** False also where it cannot be told. */
  isEsm: boolean;
  /** CommonJS that surely sets `__esModule`. False also where it cannot be told. */
  isMarked: boolean;
  /** Its `"use client"` or `"use server"`. */
  directive?: string;
  /** Exports that it surely defines itself. */
  definedNames: string[];
  /** Every name that it might export. Unset if it has an `export *`, or exports in a form that only a parse can read. */
  possibleNames?: string[];
  mayReExport: boolean;
}

const DECLARATION = String.raw`(?:async\s+function\s*\*?|function\s*\*?|(?:abstract\s+)?class|(?:const\s+)?enum|namespace|const|let|var)`;
const EXPORT = new RegExp(
  [
    OWN_LINE_COMMENT,
    String.raw`(?<![\w$.])export\b\s*(?:(type\b|interface\b|default\s+interface\b)|(default\b)(?!\s+from\b)|(${DECLARATION})\s+(${NAME})(\s*[,;])?|(${BRACES})(${GAP}from\b)?)?`,
  ].join('|'),
  'gm',
);
const IMPORT_DECLARATION = new RegExp(String.raw`^import\s[^;'"()]*${SOURCE}`, 'm');
const DIRECTIVE = new RegExp(String.raw`^(?:#!.*)?(?:${GAP}["'][^"'\n]*["'];?)*?${GAP}["'](use (?:client|server))["']`);
/** The second name in `export const a = 1, b = 2`. It also finds parameters with defaults, which does no harm. */
const LATER_DECLARATOR = new RegExp(String.raw`,${GAP}(${NAME})\s*(?::[^=;,\n]*)?=(?![=>])`, 'g');
const ES_MODULE_MARK = /^(?:Object\.defineProperty\(exports, ["']__esModule["']|exports\.__esModule = true)/m;
const COMMONJS_EXPORT = /\bexports\b(?:\.([\w$]+)|,\s*["']([\w$]+)["'])?/g;

function possibleCommonJsNames(text: string): string[] | undefined {
  const names = new Set<string>();
  for (const [, property, defined] of text.matchAll(COMMONJS_EXPORT)) {
    const name = property ?? defined;
    if (name === undefined) return undefined;
    names.add(name);
  }
  return [...names];
}

/** The usual end of a compiled component, `exports.default = Button`, where Button is no import under another name. */
function definesDefault(text: string): boolean {
  const assigned = [...text.matchAll(/\bexports\.default = ([^;\n]*)/g)].map(([, value = '']) => value);
  const [name = '', second] = assigned.filter((value) => !value.endsWith('void 0'));
  if (second !== undefined || !/^\w+$/.test(name)) return false;
  return new RegExp(
    String.raw`^(?:(?:function|class) ${name}\b|(?:const|var) ${name} = (?![\w$.]+;|.*\brequire\())`,
    'm',
  ).test(text);
}

export function outlineOf(text: string): Outline {
  const defined = new Set<string>();
  const possible = new Set<string>();
  let [isEsm, hasKeyword, isComplete, hasVariables, mayReExport] = [false, false, true, false, false];
  let [backticks, counted] = [0, 0];

  for (const match of text.matchAll(EXPORT)) {
    const [whole, type, defaultKeyword, declaration, name, withoutValue, braces, from] = match;
    const start = match.index ?? 0;
    backticks += text.slice(counted, start).split('`').length - 1;
    counted = start + whole.length;
    if (!whole.startsWith('export')) continue;
    const isStatement = backticks % 2 === 0 && (start === 0 || text[start - 1] === '\n');
    isEsm ||= isStatement;
    hasKeyword = true;
    const exportName = defaultKeyword ?? name;
    if (exportName !== undefined) {
      possible.add(exportName);
      if (isStatement) defined.add(exportName);
      hasVariables ||= /^(const|let|var)$/.test(declaration ?? '');
      isComplete &&= withoutValue === undefined;
    } else if (braces !== undefined) {
      for (const [, exported] of specifiersIn(braces)) possible.add(exported);
      isComplete &&= !/["']/.test(braces);
      mayReExport ||= from !== undefined || text.includes('import');
    } else if (!type) [isComplete, mayReExport] = [false, true];
  }
  if (hasVariables) for (const [, name = ''] of text.matchAll(LATER_DECLARATOR)) possible.add(name);

  isEsm ||= !text.slice(0, text.search(IMPORT_DECLARATION) + 1).includes('`') && IMPORT_DECLARATION.test(text);
  const commonJsNames = isEsm ? [] : possibleCommonJsNames(text);
  const isMarked =
    !isEsm && ES_MODULE_MARK.test(text.slice(0, 2048).replace(/`[^]*/, '')) && !text.includes('module.exports');
  if (isMarked && definesDefault(text)) defined.add('default');
  return {
    isEsm,
    isMarked,
    directive: text.includes('use client') || text.includes('use server') ? DIRECTIVE.exec(text)?.[1] : undefined,
    definedNames: [...defined],
    possibleNames: commonJsNames && (isComplete || !hasKeyword) ? [...possible, ...commonJsNames] : undefined,
    mayReExport: mayReExport || (!isEsm && text.includes('require(')),
  };
}
