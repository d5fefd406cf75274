/** Which parts of a script are code. */
export interface Lexed {
  /** The script with spaces for comments and for the text in literals and JSX, so that a pattern finds only code. */
  masked: string;
  /** The same, with spaces also for all that is in brackets: `f(a, b), c` gives `f(    ), c`. */
  topLevel: string;
  /** Where the name of each opening JSX tag starts. */
  tagNames: Set<number>;
  /** Where the expression of each JSX attribute and JSX child starts. */
  expressions: Set<number>;
}

/** In code, whatever is neither a space nor ASCII punctuation belongs to a name: `größe`, `$`. */
export const NAME_PART = String.raw`[^\s\0-#%-/:-@[-^\x60{-\x7f]`;
export const NAME = `${NAME_PART}+`;
/** A pattern for whole words that are not properties: `a` and `...a`, but not `x.a`. */
export const word = (names: string): string => String.raw`(?<!${NAME_PART}|#|(?<!\.)\.)(?:${names})(?!${NAME_PART})`;

export function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** Takes the start and the end of each range, in order. */
export function blankOut(text: string, ranges: readonly number[]): string {
  let result = '';
  for (let index = 0; index < ranges.length; index += 2) {
    const start = ranges[index] as number;
    result += text.slice(result.length, start) + ' '.repeat((ranges[index + 1] as number) - start);
  }
  return result + text.slice(result.length);
}

/** What the lexer is inside of. A number is the offset of an opening bracket. */
type Context = number | 'template' | 'tag' | 'children';

const IN_CODE = /[()[\]{}'"`/<\\]/g;
const IN_TEMPLATE = /(?:[^`\\$]+|\\[^]|\$(?!\{))*\$?/y;
const IN_TAG = new RegExp(String.raw`(?:${NAME}|[\s=:.-]+|"[^"]*"|'[^']*'|//.*|/\*[^]*?\*/)*`, 'y');
const IN_CHILDREN = /[^<>{}]*/y;
const IN_STRING = { "'": /(?:[^'\\\n]+|\\\r?[^])*/y, '"': /(?:[^"\\\n]+|\\\r?[^])*/y };
const IN_REGEXP = /(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/y;
const COMMENT = /\/\/.*|\/\*[^]*?\*\/|^#!.*/y;
const CLOSING_TAG = /<\/[^<>]*>/y;
/** Not `<T,>() => {}` or `<T extends U>() => {}`. Type arguments, as in `<Table<Row> />`, are part of it. */
const TAG_START = new RegExp(
  String.raw`<(?:(?=>)|(?!\d)(?:${NAME_PART}|[:.-])+(?!${NAME_PART}|[:.-]|\s*,|\s+extends\s)(?:<[\w$\s,.|[\]]*>)?)`,
  'y',
);
const KEYWORDS = 'await|case|default|delete|do|else|in|instanceof|new|return|throw|typeof|void|yield';
/** Where an operand is due, `/` starts a regular expression and `<` a JSX element. */
const OPERAND_IS_DUE = new RegExp(String.raw`(?<=^|[(,=:[&|?{;*%^~<>!]|\.\.|[^+]\+|[^-]-|${word(KEYWORDS)})`, 'y');
/** `{} / 2` or `{} /a/.test(b)`, `of / 2` or `for (a of /b/…`, `</a>` without its opening tag. */
const SLASH_IS_UNCLEAR = new RegExp(String.raw`(?<=[}<]|\+\+\+|---|${word('of')})`, 'y');
const AFTER_HEAD_KEYWORD = new RegExp(`(?<=${word(String.raw`if|while|with|for(?:\s+await)?`)})`, 'y');

class Lexer {
  readonly textRanges: number[] = [];
  readonly bracketRanges: number[] = [];
  readonly tagNames = new Set<number>();
  readonly expressions = new Set<number>();
  private index = 0;
  private depth = 0;
  /** The offset of the bracket that was closed last. */
  private lastOpening = 0;
  private readonly contexts: Context[] = [];
  /** The start of each comment, by its end. */
  private readonly comments = new Map<number, number>();

  constructor(
    private readonly code: string,
    private readonly allowsJsx: boolean,
  ) {}

  /** Tells whether everything that was opened is closed again. */
  run(): boolean {
    if (this.code.startsWith('#!')) this.skipComment();
    while (this.index < this.code.length) if (!this.read()) return false;
    return !this.contexts.length;
  }

  private read(): boolean {
    const context = this.contexts[this.contexts.length - 1];
    if (typeof context !== 'string') return this.readCode();
    if (context === 'template')
      return this.skipText(IN_TEMPLATE) && (this.eat('`') ? this.close() : this.openBracket());
    if (context === 'children') {
      this.skipText(IN_CHILDREN);
      return this.skipText(CLOSING_TAG) ? this.close() : this.openExpression() || this.openTag();
    }
    this.skipText(IN_TAG);
    if (this.eat('>')) return this.close() && this.contexts.push('children') > 0;
    return this.eat('/>') ? this.close() : this.openExpression();
  }

  private readCode(): boolean {
    const { code } = this;
    IN_CODE.lastIndex = this.index;
    const start = (this.index = IN_CODE.test(code) ? IN_CODE.lastIndex - 1 : code.length);
    const char = code[start];
    switch (char) {
      case '(':
      case '[':
      case '{':
        return this.openBracket();
      case ')':
      case ']':
      case '}':
        if (--this.depth === 0) this.bracketRanges.push(start);
        this.index++;
        this.lastOpening = this.contexts.pop() as number;
        return code[this.lastOpening] === (char === ')' ? '(' : char === ']' ? '[' : '{');
      case '`':
        return this.open('template');
      case "'":
      case '"':
        return this.eat(char) && this.skipText(IN_STRING[char]) && this.eat(char);
      case '/': {
        if (code[start + 1] === '/' || code[start + 1] === '*') return this.skipComment();
        const end = this.endOfOperand(start);
        if (matchAt(SLASH_IS_UNCLEAR, code, end)) return false;
        return this.eat(char) && (!this.isOperandDue(end) || (this.skipText(IN_REGEXP) && this.eat(char)));
      }
      case '<':
        if (this.eat('<<')) return true;
        return (this.allowsJsx && this.isOperandDue(this.endOfOperand(start)) && this.openTag()) || this.eat(char);
      default:
        // An escape in a name, such as `\u0041`, would hide it from a search.
        return char === undefined;
    }
  }

  private eat(token: string): boolean {
    const isNext = this.code.startsWith(token, this.index);
    if (isNext) this.index += token.length;
    return isNext;
  }

  private skipText(pattern: RegExp): boolean {
    pattern.lastIndex = this.index;
    if (!pattern.test(this.code)) return false;
    this.textRanges.push(this.index, (this.index = pattern.lastIndex));
    return true;
  }

  private skipComment(): boolean {
    const start = this.index;
    return this.skipText(COMMENT) && Boolean(this.comments.set(this.index, start));
  }

  private open(context: Context): boolean {
    this.index++;
    return this.contexts.push(context) > 0;
  }

  private openBracket(): boolean {
    if (this.depth++ === 0) this.bracketRanges.push(this.index + 1);
    return this.open(this.index);
  }

  private close(): boolean {
    return this.contexts.pop() !== undefined;
  }

  private openExpression(): boolean {
    return this.code[this.index] === '{' && this.openBracket() && Boolean(this.expressions.add(this.index));
  }

  private openTag(): boolean {
    const tag = matchAt(TAG_START, this.code, this.index);
    if (!tag) return false;
    this.tagNames.add(this.index + 1);
    this.index += tag[0].length - 1;
    return this.open('tag');
  }

  /** Where the token before an offset ends. */
  private endOfToken(end: number): number {
    while (end > 0 && (this.comments.has(end) || /\s/.test(this.code.charAt(end - 1))))
      end = this.comments.get(end) ?? end - 1;
    return end;
  }

  /** The same, but before a `!` that touches it: `a! / 2` divides, and `return!/a/.test(b)` does not. */
  private endOfOperand(start: number): number {
    let end = this.endOfToken(start);
    while (this.code[end - 1] === '!' && this.endOfToken(end - 1) === end - 1) end--;
    return end;
  }

  private isOperandDue(end: number): boolean {
    if (this.code[end - 1] !== ')') return matchAt(OPERAND_IS_DUE, this.code, end) !== null;
    // A statement starts after `if (a)`.
    return matchAt(AFTER_HEAD_KEYWORD, this.code, this.endOfToken(this.lastOpening)) !== null;
  }
}

/** Gives undefined where it loses track: at a syntax error, or at syntax that only a parser can tell apart. */
export function lex(code: string, allowsJsx: boolean): Lexed | undefined {
  const lexer = new Lexer(code, allowsJsx);
  const { textRanges, bracketRanges, tagNames, expressions } = lexer;
  try {
    if (!lexer.run()) return undefined;
    const masked = blankOut(code, textRanges);
    return { masked, topLevel: blankOut(masked, bracketRanges), tagNames, expressions };
  } catch (error) {
    // A literal with millions of escapes overflows the stack of a regular expression.
    if ((error as Error).name === 'RangeError') return undefined;
    throw error;
  }
}
