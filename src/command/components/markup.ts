/** A name that the markup reads, with its first member if it has one: `Button` or `ui.Button`. */
export interface MarkupName {
  index: number;
  expression: string;
}

export const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');

const NAME = /(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*)?/g;
const STRING = /(?<!\w)'[^'\n]*'|"[^"\n]*"/g;
const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

function matchesOf(pattern: RegExp, text: string, offset = 0): MarkupName[] {
  return [...text.matchAll(pattern)].map(({ 0: expression, index = 0 }) => ({ index: offset + index, expression }));
}

const namesIn = ({ expression, index }: MarkupName): MarkupName[] =>
  matchesOf(NAME, expression.replace(STRING, blank), index);

/** In a Vue template: tags and directives, which may be dashed, and the names in expressions. */
export function vueReferences(markup: string): MarkupName[] {
  const tags = matchesOf(/(?<=<)[A-Za-z][\w-]*(?:\.\w+)?/g, markup).filter(({ expression }) =>
    /[A-Z-]/.test(expression),
  );
  const expressions = matchesOf(
    /(?<=\{\{)[^]*?(?=\}\})|(?<=\s(?:[:@#]|v-)[^\s=]*=")[^"]*|(?<=\s(?:[:@#]|v-)[^\s=]*=')[^']*/g,
    markup,
  );
  return [
    ...tags.map(({ index, expression }) => ({
      index,
      expression: expression.includes('.') ? expression : camelCase(`-${expression}`),
    })),
    ...matchesOf(/(?<=\s)v-[\w-]+/g, markup).map(({ index, expression }) => ({
      index,
      expression: camelCase(expression),
    })),
    ...expressions.flatMap(namesIn),
  ];
}

/** What stands between each outermost pair of braces. */
function bracedExpressions(markup: string): MarkupName[] {
  const expressions: MarkupName[] = [];
  let depth = 0;
  let start = 0;
  for (const { expression: brace, index } of matchesOf(/[{}]/g, markup)) {
    if (brace === '{' && depth++ === 0) start = index + 1;
    if (brace === '}' && depth > 0 && --depth === 0)
      expressions.push({ index: start, expression: markup.slice(start, index) });
  }
  // A brace inside a string can upset the count. Reading too many names is safer than missing one.
  return depth ? [...expressions, { index: start, expression: markup.slice(start) }] : expressions;
}

/** In Svelte and Astro markup: component tags, Svelte's directives such as `use:tooltip`, and the names in braces. */
export function braceReferences(markup: string): MarkupName[] {
  return [
    ...matchesOf(/(?<=<)(?:[\w$]+\.[\w$]+|[A-Z][\w$]*)/g, markup),
    ...matchesOf(/(?<=\s(?:use|transition|in|out|animate):)[\w$]+(?:\.[\w$]+)?/g, markup),
    ...bracedExpressions(markup).flatMap(namesIn),
  ];
}
