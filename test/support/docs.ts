import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './project';

export const readPage = (page: string) => readFileSync(join(ROOT, page), 'utf8');

/** A page's code blocks. `file` is the name that a block's first line gives it, as in `// vite.config.mjs`. */
export const codeBlocks = (page: string) =>
  [...readPage(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, text]) => ({
    page,
    language,
    text,
    file: /^\/\/ (\S+)\n/.exec(text)?.[1],
  }));

/** The configuration file under this heading of docs/recipes.md, as it stands there. */
export function recipe(heading: string) {
  const section = readPage('docs/recipes.md').split(`\n## ${heading}\n`)[1]?.split('\n## ')[0];
  const block = codeBlocks('docs/recipes.md').find(({ file, text }) => file && section?.includes(text));
  if (!block) throw new Error(`docs/recipes.md has no configuration file under "${heading}".`);
  return block;
}
