import { extname } from 'node:path';
import { ELEMENT, FRONTMATTER, scriptBlocksIn, type ScriptBlock } from '../../modules/component-scripts';
import { isTypeOnly } from '../../modules/nodes';
import { languageOf } from '../../modules/parse';
import { statementsOf } from '../../modules/scan';
import type { Script } from '../../rewriting/text/transform';
import { blank, braceReferences, vueReferences, type MarkupName } from './markup';

/** Its code is at the lines and columns that it has in the file. */
type Embedded = Pick<Script, 'code' | 'language'>;

/** Separates the `<script>` elements from the markup, in which they, styles and comments are blanked out. */
function separate(text: string): { blocks: ScriptBlock[]; markup: string } {
  const markup = text.replace(ELEMENT, blank);
  if (/<script[\s>]/.test(markup.replace(/\{[^}]*\}|="[^"]*"/g, ''))) throw new Error('A <script> is not closed');
  return { blocks: scriptBlocksIn(text), markup };
}

function importedNames(code: string): Set<string> {
  const specifiers = statementsOf(code, code.includes('</') ? '.tsx' : '.ts').flatMap((node) =>
    node.type === 'ImportDeclaration' && !isTypeOnly(node) ? node.specifiers : [],
  );
  return new Set(specifiers.flatMap((specifier) => (isTypeOnly(specifier) ? [] : specifier.local.name)));
}

/** Writes the blocks into an empty copy of the file, with a statement wherever the markup uses one of their imports. */
function toScript(
  text: string,
  blocks: readonly ScriptBlock[],
  references: readonly MarkupName[],
  language = 'js',
): Embedded {
  const imported = importedNames(blocks.map(({ code }) => code).join('\n'));
  const characters = blank(text).split('');
  const write = (start: number, code: string): void => {
    for (let offset = 0; offset < code.length; offset++) characters[start + offset] = code.charAt(offset);
  };
  const endStatement = (index: number): void => {
    if (characters[index] === ' ') characters[index] = ';';
  };
  for (const { index, expression } of references) {
    if (!imported.has(expression.split('.')[0] ?? '')) continue;
    write(index, expression);
    endStatement(index + expression.length);
  }
  for (const { start, code, attributes } of blocks) {
    endStatement(start - 1);
    write(start, code);
    endStatement(start + code.length);
    language = /\blang=["']?([jt]sx?)\b/.exec(attributes.replace('typescript', 'ts'))?.[1] ?? language;
  }
  return { code: characters.join(''), language: languageOf(`.${language}`) };
}

/** Both scripts of a Vue file are one module, and only `<script setup>` shares its imports with the template. */
function vueScripts(text: string): Embedded[] {
  const { blocks, markup } = separate(text);
  const isSetup = ({ attributes }: ScriptBlock): boolean => /\bsetup\b/.test(attributes);
  return [toScript(text, blocks, blocks.some(isSetup) ? vueReferences(markup) : [])];
}

/** The instance script may use or shadow the imports of the module script, so each is compiled alone. */
function svelteScripts(text: string): Embedded[] {
  const { blocks, markup } = separate(text);
  const inMarkup = braceReferences(markup);
  // `$count` reads the store `count`.
  const stores = [...text.matchAll(/(?<![\w$.])\$([A-Za-z_][\w$]*)/g)].map(([, name = '']) => name);
  const isModule = ({ attributes }: ScriptBlock): boolean => /(?:^|\s)(?:module\b|context=)/.test(attributes);
  const inInstance = blocks
    .filter((block) => !isModule(block))
    .flatMap(({ start, code }) => braceReferences(`${' '.repeat(start - 1)}{${code}}`));
  return blocks.map((block) => {
    const script = toScript(text, [block], isModule(block) ? [...inMarkup, ...inInstance] : inMarkup);
    const imported = importedNames(block.code);
    const code = `${script.code}\n;[${stores.filter((name) => imported.has(name)).join(', ')}];`;
    return { ...script, code };
  });
}

/** The frontmatter shares its imports with the markup. Each `<script>` is a module of its own, for the browser. */
function astroScripts(text: string): Embedded[] {
  const [frontmatter = '', opening = '', code = ''] = FRONTMATTER.exec(text) ?? [];
  if (!frontmatter && /^\s*---/.test(text)) throw new Error('The frontmatter is not closed');
  const { blocks, markup } = separate(blank(frontmatter) + text.slice(frontmatter.length));
  // Astro leaves a script with any attribute but `src` as it is written.
  const bundled = blocks.filter(({ attributes }) => !attributes.trim());
  return [
    toScript(text, [{ start: opening.length, code, attributes: '' }], braceReferences(markup), 'ts'),
    ...bundled.map((block) => toScript(text, [block], [], 'ts')),
  ];
}

const READERS = new Map([
  ['.vue', vueScripts],
  ['.svelte', svelteScripts],
  ['.astro', astroScripts],
]);

/** The modules in a file: its whole text, or the scripts of a component. Throws if they cannot be told from the markup. */
export function scriptsOf(text: string, filename: string): Script[] {
  const scripts = READERS.get(extname(filename))?.(text) ?? [{ code: text, language: languageOf(filename) }];
  return (scripts.length ? scripts : [{ code: '', language: 'js' as const }]).map((script) => ({
    ...script,
    filename,
  }));
}
