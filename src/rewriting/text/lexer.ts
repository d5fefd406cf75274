/** Which parts of a script are code, as far as a lexer can tell. */
export interface Lexed {
  /** The start and end of each comment, string, regular expression, and piece of template or JSX text, in order. */
  textRanges: number[];
  /** Where the name of each opening JSX tag starts. */
  tagNames: Set<number>;
  /** Where the expression of each JSX attribute and JSX child starts. */
  expressions: Set<number>;
  hasJsx: boolean;
}

/** What the lexer is inside of. A bracket is the one that will close it. */
type Context = ')' | ']' | '}' | 'template' | 'tag' | 'children';

const IN_CODE = /[()[\]{}'"`/<\\]/g;
const IN_TEMPLATE = /(?:[^`\\$]+|\\[^]|\$(?!\{))*/y;
const IN_TAG = /(?:[\s\w$=:.-]+|"[^"]*"|'[^']*'|\/\/.*|\/\*[^]*?\*\/)*/y;
const IN_CHILDREN = /[^<>{}]*/y;
const STRING = /'(?:[^'\\\n]+|\\\r?[^])*'?|"(?:[^"\\\n]+|\\\r?[^])*"?/y;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//y;
const REGEXP = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const CLOSING_TAG = /<\/[\s\w$:.-]*>/y;
/** Not `<T,>() => {}` or `<T extends U>() => {}`. Type arguments, as in `<Table<Row> />`, are part of it. */
const TAG_START = /<(?:(?=>)|[a-zA-Z_$][\w$:.-]*(?![\w$:.-]|\s*,|\s+extends\s)(?:<[\w$\s,.|[\]]*>)?)/y;
/** Where an operand is due, `/` starts a regular expression and `<` a JSX element. */
const OPERAND_IS_DUE =
  /(?<=[(,=:[&|?{;*%^~>]|[^\w$)\]]!|[^+]\+|[^-]-|(?:^|[^\w$.])(?:return|default|case|typeof|void|yield|await|else|in|of))/y;

class Lexer implements Lexed {
  readonly textRanges: number[] = [];
  readonly tagNames = new Set<number>();
  readonly expressions = new Set<number>();
  hasJsx = false;
  private readonly contexts: Context[] = [];
  /** The start of each comment, by its end. */
  private readonly comments = new Map<number, number>();

  constructor(
    private readonly code: string,
    private index: number,
    private readonly allowsJsx: boolean,
  ) {}

  /** Tells whether everything that was opened is closed again, which a wrong guess would hardly leave so. */
  run(): boolean {
    const { contexts, code } = this;
    while (this.index < code.length) {
      const context = contexts[contexts.length - 1];
      const isValid =
        context === 'children'
          ? this.readChildren()
          : context === 'tag'
            ? this.readTag()
            : context === 'template'
              ? this.readTemplate()
              : this.readCode();
      if (!isValid) return false;
    }
    return !contexts.length;
  }

  private skipText(pattern: RegExp): boolean {
    pattern.lastIndex = this.index;
    if (!pattern.test(this.code)) return false;
    this.textRanges.push(this.index, (this.index = pattern.lastIndex));
    return true;
  }

  private open(context: Context, length: number): true {
    this.contexts.push(context);
    this.index += length;
    return true;
  }

  private close(length: number): Context | undefined {
    this.index += length;
    return this.contexts.pop();
  }

  private openExpression(): true {
    this.expressions.add(this.index + 1);
    return this.open('}', 1);
  }

  private openTag(): boolean {
    TAG_START.lastIndex = this.index;
    if (!TAG_START.test(this.code)) return false;
    this.hasJsx = true;
    this.tagNames.add(this.index + 1);
    return this.open('tag', TAG_START.lastIndex - this.index);
  }

  private isOperandDue(): boolean {
    let end = this.index;
    while (end > 0 && (this.comments.has(end) || this.code.charCodeAt(end - 1) <= 32))
      end = this.comments.get(end) ?? end - 1;
    OPERAND_IS_DUE.lastIndex = end;
    return OPERAND_IS_DUE.test(this.code);
  }

  private readCode(): boolean {
    const { code } = this;
    IN_CODE.lastIndex = this.index;
    const start = (this.index = IN_CODE.test(code) ? IN_CODE.lastIndex - 1 : code.length);
    const char = code[start];
    switch (char) {
      case '(':
        return this.open(')', 1);
      case '[':
        return this.open(']', 1);
      case '{':
        return this.open('}', 1);
      case ')':
      case ']':
      case '}':
        return this.close(1) === char;
      case '`':
        return this.open('template', 1);
      case "'":
      case '"':
        return this.skipText(STRING) && this.index > start + 1 && code[this.index - 1] === char;
      case '/':
        if (this.skipText(COMMENT)) return Boolean(this.comments.set(this.index, start));
        if (this.isOperandDue()) return this.skipText(REGEXP);
        break;
      case '<':
        if (this.allowsJsx && this.isOperandDue() && this.openTag()) return true;
        break;
      case '\\':
        // An escape in a name, such as `\u0041`, would hide it from a search.
        return false;
    }
    this.index++;
    return true;
  }

  private readTemplate(): boolean {
    this.skipText(IN_TEMPLATE);
    const char = this.code[this.index];
    return char === '`' ? Boolean(this.close(1)) : char === '$' && this.open('}', 2);
  }

  private readTag(): boolean {
    this.skipText(IN_TAG);
    const char = this.code[this.index];
    if (char === '{') return this.openExpression();
    if (char === '>') return Boolean(this.close(1)) && this.open('children', 0);
    return this.code.startsWith('/>', this.index) && Boolean(this.close(2));
  }

  private readChildren(): boolean {
    this.skipText(IN_CHILDREN);
    if (this.code[this.index] === '{') return this.openExpression();
    return this.skipText(CLOSING_TAG) ? Boolean(this.close(0)) : this.openTag();
  }
}

/** Gives undefined where it loses track: at a syntax error, or at syntax that only a parser can tell apart. */
export function lex(code: string, start: number, allowsJsx: boolean): Lexed | undefined {
  const lexer = new Lexer(code, start, allowsJsx);
  try {
    return lexer.run() ? lexer : undefined;
  } catch (error) {
    // A literal with millions of escapes overflows the stack of a regular expression.
    if ((error as Error).name === 'RangeError') return undefined;
    throw error;
  }
}
