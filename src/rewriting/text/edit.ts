import type * as t from '@babel/types';
import { isTypeOnly } from '../../modules/nodes';
import type { Binding, Declaration } from '../uses/declarations';
import { keyText, memberText } from '../uses/expression-text';
import type { Layout } from '../uses/layout';
import type { Plan, PlannedImport, Rewrite } from '../uses/plan';
import { ImportText } from './import-text';
import { endOf, sourceOf, startOf } from './source-text';
import { TextEdits } from './text-edits';

const lineBreaksIn = (text: string): string[] => text.match(/\r\n?|\n/g) ?? [];

function applyRewrite(text: TextEdits, rewrite: Rewrite, writer: ImportText): void {
  const code = text.original;
  const { node } = rewrite.astPath;
  const property = ([exportName, planned]: [string, PlannedImport | undefined]): string =>
    `${keyText(exportName)}: ${planned ? writer.nameOf(planned) : memberText(sourceOf(code, node), exportName)}`;
  const replacement =
    rewrite.kind === 'destructuring'
      ? `{ ${rewrite.members.map(property).join(', ')} }`
      : writer.nameOf(rewrite.planned);
  // In `typeof(K).A` and `K['A']in b`, punctuation was all that kept the words apart.
  const gap = (index: number): string => (/[\w$]/.test(code[index] ?? '') ? ' ' : '');
  text.replace(startOf(node), endOf(node), gap(startOf(node) - 1) + replacement + gap(endOf(node)));
}

/** Applies a plan to the text. Statements stay on their lines. */
export function editSource(
  code: string,
  program: t.Program,
  plan: Plan,
  layout: Layout,
  declarations: ReadonlyMap<Declaration, Binding[]>,
): TextEdits {
  const text = new TextEdits(code);
  const writer = new ImportText(code, plan);
  const hoisted = writer.imports(layout.get('top'));
  const [first] = program.body;
  if (first && hoisted.length) text.insert(startOf(first), `${hoisted.join(' ')} `);
  const isUnchanged = (binding: Binding): boolean => plan.staying.has(binding);
  const isModuleSyntax = (node: t.Node): boolean =>
    /^(Import|Export)/.test(node.type) && !isTypeOnly(node) && !declarations.has(node as Declaration);
  let staysModule = hoisted.length > 0 || program.body.some(isModuleSyntax);

  [...declarations].forEach(([declaration, bindings], index) => {
    const imports = writer.imports(layout.get(declaration));
    if (bindings.every(isUnchanged)) {
      staysModule = true;
      if (imports.length) text.insert(startOf(declaration), `${imports.join(' ')} `);
      return;
    }
    const statements = [...imports, ...writer.remainder(declaration, bindings)];
    staysModule ||= statements.length > 0;
    // Without any import or export, hosts would take the file for a script in sloppy mode.
    if (!staysModule && index === declarations.size - 1) statements.push('export {};');
    // An empty statement keeps the neighbours apart where semicolons are left out.
    const replacement = statements.join(' ') || ';';
    const lineBreaks = lineBreaksIn(sourceOf(code, declaration)).slice(lineBreaksIn(replacement).length);
    text.replace(startOf(declaration), endOf(declaration), replacement + lineBreaks.join(''));
  });
  for (const rewrite of plan.rewrites) applyRewrite(text, rewrite, writer);
  for (const [node, replacement] of plan.calls) {
    // Line breaks are safe only inside parentheses: one after `return` would end the statement.
    const lineBreaks = lineBreaksIn(sourceOf(code, node)).join('');
    text.replace(startOf(node), endOf(node), replacement.replace('(', `(${lineBreaks}`));
  }

  if (writer.unwrappings.length) {
    const firstCode = program.body.find(
      (node) => node.type !== 'ImportDeclaration' && !declarations.has(node as Declaration),
    );
    if (firstCode) text.insert(startOf(firstCode), `${writer.unwrappings.join(' ')} `);
    else text.insert(code.length, `\n${writer.unwrappings.join(' ')}\n`);
  }
  return text;
}
