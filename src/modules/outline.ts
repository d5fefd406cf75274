import { outlineCommonJs } from './commonjs-outline';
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
const IMPORT_CLAUSE = /\bimport\s*([\w${*][^;'"()]*)\bfrom\s*["']/g;
/** The word `export` in a string or at the end of a comment has neither of these around it. */
const BEFORE_STATEMENT = /(^|[\n;}]|\*\/)[ \t]*$/;
const AFTER_KEYWORD = /^export\s*[\w${*=@/]/;

function importedNamesIn(text: string): Set<string> {
  return new Set([...text.matchAll(IMPORT_CLAUSE)].flatMap(([, clause = '']) => clause.split(/[^\w$]+/)));
}

export function outlineOf(text: string): Outline {
  const defined = new Set<string>();
  const possible = new Set<string>();
  let [isEsm, hasKeyword, isComplete, hasVariables, mayReExport] = [false, false, true, false, false];
  let [backticks, counted] = [0, 0];
  let imported: Set<string> | undefined;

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
      for (const [local, exported] of specifiersIn(braces)) {
        possible.add(exported);
        const isPassedOn = from !== undefined || (imported ??= importedNamesIn(text)).has(local);
        if (isStatement && !isPassedOn) defined.add(exported);
        mayReExport ||= isPassedOn;
      }
      isComplete &&= !/["']/.test(braces);
    } else if (
      !type &&
      BEFORE_STATEMENT.test(text.slice(Math.max(0, start - 80), start)) &&
      AFTER_KEYWORD.test(text.slice(start, start + 80))
    )
      [isComplete, mayReExport] = [false, true];
  }
  if (hasVariables) for (const [, name = ''] of text.matchAll(LATER_DECLARATOR)) possible.add(name);

  isEsm ||= !text.slice(0, text.search(IMPORT_DECLARATION) + 1).includes('`') && IMPORT_DECLARATION.test(text);
  const commonJs = isEsm ? undefined : outlineCommonJs(text);
  const commonJsNames = commonJs ? commonJs.possibleNames : [];
  return {
    isEsm,
    isMarked: commonJs?.isMarked ?? false,
    directive: text.includes('use client') || text.includes('use server') ? DIRECTIVE.exec(text)?.[1] : undefined,
    definedNames: [...defined, ...(commonJs?.definedNames ?? [])],
    possibleNames: commonJsNames && (isComplete || !hasKeyword) ? [...possible, ...commonJsNames] : undefined,
    mayReExport: mayReExport || Boolean(commonJs?.mayReExport),
  };
}
