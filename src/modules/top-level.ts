import { blankOut, matchAt, NAME, NAME_PART, word } from './lexer';

/** Masked code with spaces for all that is in brackets: `f(a, b), c` gives `f(    ), c`. */
export function outsideBrackets(masked: string): string {
  const ranges: number[] = [];
  for (let index = 0, depth = 0; index < masked.length; index++) {
    const char = masked.charCodeAt(index);
    if ((char === 40 || char === 91 || char === 123) && depth++ === 0) ranges.push(index + 1);
    else if ((char === 41 || char === 93 || char === 125) && --depth === 0) ranges.push(index);
  }
  return blankOut(masked, ranges.length % 2 ? [...ranges, masked.length] : ranges);
}

/** The items of a list such as arguments, without its brackets. */
export function splitAtCommas(masked: string): string[] {
  let start = 0;
  const items = (masked.includes(',') ? outsideBrackets(masked) : masked).split(',');
  return items.map(({ length }) => masked.slice(start, (start += length + 1) - 1)).filter(Boolean);
}

/** A declarator, an expression of a sequence, or the whole of any other statement. */
export interface Part {
  kind: 'declarator' | 'expression' | 'function' | 'statement';
  start: number;
  end: number;
}

const CONTROL = 'if|else|for|while|do|switch|try|catch|finally|with|return|throw';
const HEAD = new RegExp(
  String.raw`[\s;]*(?:(${word('var|let|const')})|(?=(${word(String.raw`(?:async +)?function|class`)})|(${word(CONTROL)}|\{|${NAME}\s*:)|))`,
  'y',
);
const OPERATORS = 'async|await|const|delete|do|else|extends|in|instanceof|let|new|typeof|var|void';
/** A line break ends a statement between an operand and a name, but not in `if (a) ⏎ b`. So does `}` before a name. */
const END = new RegExp(
  String.raw`;|(?:\}|\n(?<=(?:${NAME_PART}|[)\]"'\x60]|\+\+|--)[^\S\n]*\n)(?<!(?:${word(OPERATORS)}|${word('if|for|while|with|await')}\s*\( *\))\s*))(?=\s*(?!${word('in|instanceof')})(?:${NAME_PART}|\{))`,
  'g',
);
const END_OF_BODY = /\}/g;

/** Splits a script from an offset on. Statements that it cannot tell apart stay one part, which no reader knows. */
export function partsOf(topLevel: string, from: number): Part[] {
  const parts: Part[] = [];
  while (from < topLevel.length) {
    const [head = '', declares, isFunction, isStatement] = matchAt(HEAD, topLevel, from) ?? [];
    let start = from + head.length;
    const last = matchAt(isFunction ? END_OF_BODY : END, topLevel, start);
    from = last ? last.index + 1 : topLevel.length;
    const end = last?.[0] === ';' ? from - 1 : from;
    if (isFunction || isStatement) parts.push({ kind: isFunction ? 'function' : 'statement', start, end });
    else if (start < end)
      for (const { length } of topLevel.slice(start, end).split(','))
        parts.push({ kind: declares ? 'declarator' : 'expression', start, end: (start += length + 1) - 1 });
  }
  return parts;
}

/** The offset of the innermost bracket that is open at an offset, or -1 if there is none within the limit. */
export function openingAround(masked: string, index: number, limit = Infinity): number {
  for (let before = index - 1, depth = 0; before >= Math.max(0, index - limit); before--) {
    const bracket = '([{)]}'.indexOf(masked.charAt(before));
    if (bracket >= 0 && (depth += bracket < 3 ? -1 : 1) < 0) return before;
  }
  return -1;
}
