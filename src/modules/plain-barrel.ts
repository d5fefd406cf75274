import { BRACES, GAP, NAME, SOURCE, specifiersIn } from './import-scan';
import { emptySummary, importedAs, type Summary } from './types';

const STATEMENT = new RegExp(
  String.raw`${GAP}(?:export\b\s*(type\b\s*)?(?:(${BRACES})|\*\s*(?:as\s+(${NAME}))?)\s*from\s*${SOURCE}|["']use \w+["']|(?![^]))[ \t]*;?`,
  'y',
);
const PLAIN_LIST = /^\{[\w$,\s]*\}$/;

/**
 * Summarises an ES barrel that holds nothing but `export … from` statements. Most barrels do, and some hold ten
 * thousand, so this spares them the parser. Gives undefined for any other text.
 */
export function summarisePlainBarrel(text: string): Summary | undefined {
  const summary = emptySummary('esm');
  for (STATEMENT.lastIndex = 0; STATEMENT.lastIndex < text.length;) {
    const match = STATEMENT.exec(text);
    if (!match) return undefined;
    const [, typeMark, braces, namespace, source] = match;
    if (source === undefined || typeMark) continue;
    if (source.includes('\\')) return undefined;
    summary.sources.push(source);
    if (namespace) summary.exports.set(namespace, { source, imported: { kind: 'namespace' } });
    else if (braces === undefined) summary.stars.push(source);
    else {
      const specifiers = specifiersIn(braces);
      const isWellFormed = (item: string): boolean => /^\s*((type\s+)?[\w$]+(\s+as\s+[\w$]+)?\s*)?$/.test(item);
      if (!specifiers.length || !PLAIN_LIST.test(braces) || !braces.slice(1, -1).split(',').every(isWellFormed))
        return undefined;
      for (const [from, to] of specifiers) summary.exports.set(to, { source, imported: importedAs(from) });
    }
  }
  return summary.sources.length ? summary : undefined;
}
