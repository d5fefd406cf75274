// Questions about single nodes, for the readers of a module and for the rewriting. It loads no part of Babel.
import type * as t from '@babel/types';

export type Specifier = (t.ImportDeclaration | t.ExportNamedDeclaration)['specifiers'][number];

/** Casts and parentheses, which leave the value as it is: `(kit as any)`, `kit!`. */
export const TRANSPARENT_WRAPPER =
  /^(?:(?:TS(?:As|Satisfies|NonNull|Instantiation)|TypeCast|Parenthesized)Expression|TSTypeAssertion)$/;

export const nameOf = (node: t.Identifier | t.StringLiteral): string =>
  node.type === 'Identifier' ? node.name : node.value;

/** The text of a string, or of a template with nothing in it. */
export function textOf(node: t.Node | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral' && !node.expressions.length) return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === 'StringLiteral' ? node.value : undefined;
}

/** Whether it is marked as one that compiles to nothing: `import type`, `{ type A }`, `declare const a`. */
export function isTypeOnly(node: t.Node): boolean {
  if (node.type === 'ExportDefaultDeclaration' && (node.declaration as t.Node).type === 'TSInterfaceDeclaration')
    return true;
  const { importKind, exportKind, declare } = node as { importKind?: string; exportKind?: string; declare?: boolean };
  return importKind === 'type' || importKind === 'typeof' || exportKind === 'type' || declare === true;
}

/** It has `with { type: 'json' }`, or a phase as in `import defer`. Neither need hold for the modules behind a barrel. */
export function hasAttributes(statement: t.Node): boolean {
  const { attributes, assertions, phase, module } = statement as t.ImportDeclaration;
  return Boolean(attributes?.length || assertions?.length || phase || module);
}

/** What a specifier takes from its source: an export's name, `default`, or `*` for the namespace. */
export function exportNameOf(specifier: Specifier): string {
  if (specifier.type === 'ImportSpecifier') return nameOf(specifier.imported);
  if (specifier.type === 'ExportSpecifier') return nameOf(specifier.local);
  return specifier.type.includes('Namespace') ? '*' : 'default';
}
