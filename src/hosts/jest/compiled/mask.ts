const TEMPLATE_TEXT = /(?:[^`\\$]|\\[^]|\$(?!\{))*(?:`|\$\{)/y;
const REGEXP = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const ENDS_WITH_KEYWORD =
  /(?<![\w$.])(?:await|case|delete|do|else|in|instanceof|new|of|return|throw|typeof|void|yield)$/;
const ENDS_WITH_OPERAND = /(?:[\w$)\]"'`\u0080-\uffff]|\+\+|--)$/;

function endOfMatch(pattern: RegExp, code: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(code) ? pattern.lastIndex : -1;
}

function endOfString(code: string, start: number): number {
  for (let index = start + 1; index < code.length && code[index] !== '\n'; index++) {
    if (code[index] === code[start]) return index + 1;
    if (code[index] === '\\') index += code[index + 1] === '\r' ? 2 : 1;
  }
  return -1;
}

function endOfComment(code: string, start: number): number {
  const isBlock = code[start + 1] === '*';
  const index = code.indexOf(isBlock ? '*/' : '\n', start + 2);
  return index < 0 ? code.length : index + (isBlock ? 2 : 0);
}

/**
 * The code with spaces for its comments and for the text of its strings, templates and regular expressions, so that
 * a pattern finds only real code, at the same offsets. Undefined if a string or a template never ends.
 */
export function maskLiterals(code: string): string | undefined {
  const parts: string[] = [];
  /** For each open `${`, the number of braces open inside it. */
  const openBraces: number[] = [];
  const punctuation = /["'`/{}]/g;
  let copied = 0;
  /** The last code before the text that is not yet copied. It tells a division from a regular expression. */
  let lastCode = '';
  const blank = (start: number, end: number, resumeAt: number): void => {
    const kept = code.slice(copied, start);
    lastCode = kept.trimEnd() || lastCode;
    parts.push(kept, ' '.repeat(end - start));
    copied = end;
    punctuation.lastIndex = resumeAt;
  };

  while (punctuation.test(code)) {
    const start = punctuation.lastIndex - 1;
    const character = code[start];
    const depth = openBraces.length - 1;
    if (character === '"' || character === "'") {
      const end = endOfString(code, start);
      if (end < 0) return undefined;
      blank(start + 1, end - 1, end);
    } else if (character === '`' || (character === '}' && openBraces[depth] === 0)) {
      const end = endOfMatch(TEMPLATE_TEXT, code, start + 1);
      if (end < 0) return undefined;
      if (character === '}') openBraces.pop();
      if (code[end - 1] === '{') openBraces.push(0);
      blank(start + 1, end - 1, end);
    } else if (character !== '/') {
      if (depth >= 0) openBraces[depth] = (openBraces[depth] ?? 0) + (character === '{' ? 1 : -1);
    } else if (code[start + 1] === '/' || code[start + 1] === '*') {
      const end = endOfComment(code, start);
      blank(start, end, end);
    } else {
      const before = (code.slice(copied, start).trimEnd() || lastCode).slice(-12);
      const isDivision = ENDS_WITH_OPERAND.test(before) && !ENDS_WITH_KEYWORD.test(before);
      const end = isDivision ? -1 : endOfMatch(REGEXP, code, start);
      if (end >= 0) blank(start + 1, end - 1, end);
    }
  }
  return parts.join('') + code.slice(copied);
}
