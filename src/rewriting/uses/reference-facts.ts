import type * as t from '@babel/types';
import type { AstPath } from './ast-path';
import type { Binding } from './declarations';
import type { Reference } from './reference';

const PARTS_OF_ELEMENT = new Set([
  'JSXOpeningElement',
  'JSXClosingElement',
  'JSXMemberExpression',
  'JSXExpressionContainer',
  'JSXAttribute',
  'JSXSpreadAttribute',
  'JSXSpreadChild',
]);

/**
 * When babel-plugin-import meets a reference, which decides the order of its imports: on entering the parent
 * node, or for a part of a JSX element, where the element closes and turns into a call.
 */
export function visitOrderOf({ astPath }: Reference): number {
  let { parent } = astPath;
  if (!parent || !PARTS_OF_ELEMENT.has(parent.node.type)) return parent?.enterIndex ?? 0;
  while (parent.parent && PARTS_OF_ELEMENT.has(parent.node.type)) parent = parent.parent;
  return parent.exitIndex;
}

const isDecorated = (node: t.Node | undefined): boolean =>
  Boolean(node && 'decorators' in node && node.decorators?.length);

/** With `emitDecoratorMetadata`, TypeScript turns the types in a decorated signature into values. */
export function mayBecomeMetadata({ astPath }: Reference): boolean {
  let member: AstPath = astPath;
  for (; member.parent?.node.type !== 'ClassBody'; member = member.parent) {
    if (!member.parent || member.key === 'body' || member.key === 'value' || member.node.type === 'TSTypeQuery')
      return false;
  }
  const { node } = member;
  if (node.type !== 'ClassMethod') return isDecorated(node);
  return (
    isDecorated(node) ||
    node.params.some(isDecorated) ||
    (node.kind === 'constructor' && isDecorated(member.parent.parent?.node))
  );
}

const isFlowType = ({ astPath }: Reference): boolean =>
  /Type(Annotation|Identifier)$/.test(astPath.parent?.node.type ?? '');

/** Whether a binding that only types refer to has to be declared by Flow's `import typeof`. */
export function isTypeofImport({ specifier }: Binding, reference: Reference): boolean {
  return specifier.type === 'ImportSpecifier'
    ? specifier.importKind === 'typeof'
    : specifier.type === 'ImportNamespaceSpecifier' && isFlowType(reference);
}

/** A later loader or a tsconfig.json may name the JSX factory, unseen. These are the customary ones. */
export const CUSTOMARY_FACTORIES = ['h', 'jsx', 'createElement', 'Fragment'];

/** The variables that JSX will be compiled to use: those that pragmas name, and the default one. */
export function jsxFactoryNames(comments: readonly t.Comment[] | null | undefined): string[] {
  const names = ['React'];
  for (const { value } of comments ?? [])
    if (value.includes('@jsx')) names.push(...(value.match(/(?<=@jsx(?:Frag)?\s+)[^\s.*]+/g) ?? []));
  return names;
}
