/** An import, re-export or `require` call, as a search of the text finds it. */
export interface ScannedImport {
  source: string;
  /** Set if it takes nothing but these names, so that the catch-all could split it. */
  exportNames?: string[];
  isBare?: true;
  /** False where only a parse can tell that it loads a module: it may be in a function or a template, or only types. */
  isCertain: boolean;
}

export const COMMENT = String.raw`\/\/.*(?!.)|\/\*[^*]*\*+(?:[^*/][^*]*\*+)*\/`;
export const GAP = String.raw`(?:\s|${COMMENT})*`;
export const NAME = String.raw`[\w$\u0080-\uffff]+`;
export const BRACES = String.raw`\{[^{}/]*(?:(?:${COMMENT})[^{}/]*)*\}`;
export const SOURCE = String.raw`["']([^"'\n]+)["']`;
/** Only a comment that starts its line is surely one: `/*` elsewhere may be part of a glob. */
export const OWN_LINE_COMMENT = String.raw`^[ \t]*(?:${COMMENT})`;

const NAMESPACE = String.raw`\*(?:${GAP}as${GAP}(?:${NAME}|"[^"]*"|'[^']*'))?`;
const CLAUSE = String.raw`(?:\b${NAME}\b${GAP},?${GAP})?(?:(?:${NAMESPACE}|${BRACES})${GAP})?`;
const IMPORT = new RegExp(
  [
    OWN_LINE_COMMENT,
    String.raw`\b(import|export)\b${GAP}(?:(type(?:of)?\b${GAP})??(${CLAUSE})from${GAP})?${SOURCE}`,
    String.raw`\brequire\(${GAP}${SOURCE}${GAP}\)`,
  ].join('|'),
  'gm',
);
const ANY_COMMENT = new RegExp(COMMENT, 'g');

/** The items of `{ a, b as c, type D }` without those marked as types: `[['a', 'a'], ['b', 'c']]`. */
export function specifiersIn(braces: string): [from: string, to: string][] {
  const specifiers: [string, string][] = [];
  for (const item of braces.slice(1, -1).replace(ANY_COMMENT, ' ').split(',')) {
    const words = item.trim().split(/\s+/);
    const [from = '', , to = from] = words;
    if (from && words.length % 2) specifiers.push([from, to]);
  }
  return specifiers;
}

function namesTaken(text: string, end: number, keyword: string, clause: string): string[] | undefined {
  if (!clause.startsWith('{') || clause.length > 4096) return undefined;
  const specifiers = specifiersIn(clause.slice(0, clause.lastIndexOf('}') + 1));
  // An import that nothing uses stays as it is.
  const isUsed = keyword === 'export' || specifiers.some(([, local]) => text.includes(local, end));
  return isUsed ? specifiers.map(([exportName]) => exportName) : undefined;
}

/**
 * Every module that a script may load while it is loading itself, in order. A parse of each module behind a barrel
 * would cost more than skipping the barrel saves, so this finds a few too many, and marks the doubtful ones.
 */
export function scanImports(text: string, isTypeScript: boolean): ScannedImport[] {
  const declarations: ScannedImport[] = [];
  const calls: ScannedImport[] = [];
  // A backtick in a licence comment opens no template.
  let firstBacktick = text.indexOf('`');
  for (const match of text.matchAll(IMPORT)) {
    const [whole, keyword, typeMark, clause, source, required] = match;
    const start = match.index ?? 0;
    const end = start + whole.length;
    if (source === undefined && required === undefined) {
      if (firstBacktick >= start && firstBacktick < end) firstBacktick = text.indexOf('`', end);
      continue;
    }
    const line = text.slice(Math.max(text.lastIndexOf('\n', start) + 1, start - 200), start);
    const mayBeInTemplate = firstBacktick >= 0 && firstBacktick < start;
    if (required !== undefined) {
      const isTopLevel = /^((var|let|const) [^=]+= *([\w$.]+\()?|__exportStar\(|(module\.)?exports[\w$.]* = )?$/.test(
        line,
      );
      calls.push({ source: required, isCertain: isTopLevel && !mayBeInTemplate, ...(line ? {} : { isBare: true }) });
    } else if (keyword && source !== undefined && !typeMark && (clause !== undefined || keyword === 'import')) {
      const mayBeTypes = isTypeScript && clause !== undefined && !(keyword === 'export' && clause.startsWith('*'));
      declarations.push({
        source,
        isCertain: !line && !mayBeInTemplate && !mayBeTypes,
        ...(clause === undefined ? { isBare: true } : { exportNames: namesTaken(text, end, keyword, clause) }),
      });
    }
  }
  const imports = [...declarations, ...calls];
  // An `import()` of the same specifier keeps the whole file on that barrel.
  const lazy = text.includes('import(')
    ? [...text.matchAll(new RegExp(String.raw`\bimport\(${GAP}${SOURCE}`, 'g'))]
    : [];
  for (const item of imports) if (lazy.some(([, source]) => source === item.source)) item.exportNames = undefined;
  return imports;
}
