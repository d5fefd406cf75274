import { isComponentFile } from './parse';

/** A comment, a style or a script, of which it gives the tag, the attributes and the content. */
export const ELEMENT = /<!--[^]*?-->|<(script|style)(?=[\s>])((?:"[^"]*"|'[^']*'|[^>"'])*?)(?:\/>|>([^]*?)<\/\1\s*>)/g;
export const FRONTMATTER = /^((?:\s|<!--[^]*?-->)*---)([^]*?\n)[ \t]*---/;

const isJavaScript = (attributes: string): boolean =>
  !/(?:^|\s)type=(?!["']?(?:module|ts|(?:text|application)\/(?:java|type)script)\b)/.test(attributes);

export interface ScriptBlock {
  /** The offset of its code. */
  start: number;
  code: string;
  attributes: string;
}

/** The `<script>` elements of a component that hold JavaScript or TypeScript. */
export const scriptBlocksIn = (markup: string): ScriptBlock[] =>
  [...markup.matchAll(ELEMENT)].flatMap(({ 0: element, 1: tag, 2: attributes = '', 3: code, index = 0 }) =>
    tag === 'script' && code && isJavaScript(attributes)
      ? { start: index + element.lastIndexOf('</script') - code.length, code, attributes }
      : [],
  );

/** The text of a script, or the scripts in a single-file component, at their lines and columns. */
export function scriptOf(text: string, file: string): string {
  if (!isComponentFile(file)) return text;
  const blankUntil = (from: number, to: number): string => text.slice(from, to).replace(/./g, ' ');
  const [frontmatter = '', opening = '', head = ''] = (file.endsWith('.astro') && FRONTMATTER.exec(text)) || [];
  let scripts = frontmatter && `${blankUntil(0, opening.length)}${head};`;
  for (const { start, code } of scriptBlocksIn(text.slice(frontmatter.length)))
    scripts += `${blankUntil(scripts.length, frontmatter.length + start)}${code};`;
  return scripts;
}
