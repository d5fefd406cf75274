import { isDeepStrictEqual } from 'node:util';
import { VISITOR_KEYS } from '@babel/types';
import type * as t from '@babel/types';
import { parseFile } from '../../src/modules/parse';
import { exportsIn } from '../../src/modules/read-exports';
import { importsIn, readImports } from '../../src/modules/read-imports';
import { scanWithLexer, scanWithParser } from '../../src/modules/scan';

const MAY_NOT_RUN = /Function|Method|Class|Logical|Conditional|Optional|Pattern|(?<!Expression)Statement/;

/** The `require` calls in a tree, and whether each surely runs as the module loads. */
function requiresIn(program: t.Program): { source: string; runs: boolean; start: number }[] {
  const calls = [];
  const visit = (node: t.Node, runs: boolean): void => {
    if (node.type === 'TSImportEqualsDeclaration' && node.importKind === 'type') return;
    if (node.type === 'TSExternalModuleReference')
      calls.push({ source: node.expression.value, runs: false, start: node.start });
    if (
      node.type === 'CallExpression' &&
      (node.callee as t.Identifier).name === 'require' &&
      node.arguments.length === 1
    ) {
      const [only] = node.arguments;
      if (only.type === 'StringLiteral') calls.push({ source: only.value, runs, start: node.start });
      if (only.type === 'TemplateLiteral' && !only.expressions.length)
        calls.push({ source: only.quasis[0].value.cooked, runs, start: node.start });
    }
    runs &&= !MAY_NOT_RUN.test(node.type);
    for (const key of VISITOR_KEYS[node.type])
      for (const child of node[key]?.type ? [node[key]] : (node[key] ?? [])) if (child) visit(child, runs);
  };
  visit(program, true);
  return calls.sort((a, b) => a.start - b.start);
}

/** Only the lexer masks the line breaks between JSX attributes. */
const differ = (a: string, b: string): boolean => a !== b && a.replace(/\s/g, ' ') !== b.replace(/\s/g, ' ');

/** `same`, `gave up`, or what the fast path reads otherwise than the parser. Throws if the text does not parse. */
export function compareWithParser(text: string, file: string): string {
  const tree = parseFile(text, file);
  const parsed = scanWithParser(text, file, tree);
  const imports = importsIn(parsed);
  if (!isDeepStrictEqual(readImports(text, file), imports)) return 'imports';
  if (text.includes('require')) {
    const found = imports.filter(({ kind }) => kind === 'require');
    const calls = requiresIn(tree.program);
    const isRight = calls.every(
      ({ source, runs }, index) => source === found[index]?.source && (runs || !found[index].isCertain),
    );
    if (!isRight || found.length !== calls.length) return 'require calls';
  }
  const lexed = scanWithLexer(text, file);
  if (!lexed) return 'gave up';
  if (differ(lexed.masked, parsed.masked)) return 'mask';
  if (differ(lexed.topLevel, parsed.topLevel)) return 'top level';
  return isDeepStrictEqual(exportsIn(lexed), exportsIn(parsed)) ? 'same' : 'exports';
}
