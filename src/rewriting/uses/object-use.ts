import type * as t from '@babel/types';
import type { StayReason } from '../../diagnostics/stay-reasons';
import { textOf, TRANSPARENT_WRAPPER } from '../../modules/nodes';
import { OF_THE_OBJECT_ITSELF } from '../object-members';
import type { AstPath } from './ast-path';

/** What one reference does with a default or namespace import. */
export type ObjectUse =
  | { kind: 'member'; astPath: AstPath; exportNames: [string]; isCalled: boolean }
  | { kind: 'destructuring'; astPath: AstPath; exportNames: string[] }
  | { kind: 'whole'; reason: StayReason; assigned?: string };

/** Steps out of casts and parentheses: from `K` to `(K as any)`. */
export function outermost(astPath: AstPath): AstPath {
  let outer = astPath;
  while (outer.key === 'expression' && outer.parent && TRANSPARENT_WRAPPER.test(outer.parent.node.type))
    outer = outer.parent;
  return outer;
}

function isWritten({ key, parent }: AstPath): boolean {
  switch (parent?.node.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return key === 'left';
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
      return true;
    case 'UnaryExpression':
      return parent.node.operator === 'delete';
    case 'ObjectProperty':
      return key === 'value' && parent.parent?.node.type === 'ObjectPattern';
    default:
      return false;
  }
}

function keyName(key: t.Node, computed: boolean): string | undefined {
  return !computed && (key.type === 'Identifier' || key.type === 'JSXIdentifier') ? key.name : textOf(key);
}

function memberUse(astPath: AstPath, exportName: string | undefined): ObjectUse {
  if (isWritten(outermost(astPath))) return { kind: 'whole', reason: 'member-assigned', assigned: exportName };
  if (exportName === undefined) return { kind: 'whole', reason: 'dynamic-member' };
  return OF_THE_OBJECT_ITSELF.has(exportName)
    ? { kind: 'whole', reason: 'object-escapes' }
    : {
        kind: 'member',
        astPath,
        exportNames: [exportName],
        isCalled:
          /^(?:callee|tag)$/.test(outermost(astPath).key) && outermost(astPath).parent?.node.type !== 'NewExpression',
      };
}

export function destructuringUse(astPath: AstPath, pattern: t.Node): ObjectUse {
  if (pattern.type !== 'ObjectPattern') return { kind: 'whole', reason: 'object-escapes' };
  const exportNames = new Set<string>();
  for (const property of pattern.properties) {
    if (property.type === 'RestElement') return { kind: 'whole', reason: 'object-escapes' };
    const exportName = keyName(property.key, property.computed);
    if (exportName === undefined) return { kind: 'whole', reason: 'dynamic-member' };
    if (OF_THE_OBJECT_ITSELF.has(exportName)) return { kind: 'whole', reason: 'object-escapes' };
    exportNames.add(exportName);
  }
  return { kind: 'destructuring', astPath, exportNames: [...exportNames] };
}

export function objectUseAt(reference: AstPath): ObjectUse {
  const { key, parent } = outermost(reference);
  const node = parent?.node;
  if (parent && node) {
    if ((node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression') && key === 'object')
      return memberUse(parent, keyName(node.property, node.computed));
    if (node.type === 'JSXMemberExpression') return memberUse(parent, node.property.name);
    // `import A = K.B` would become `import A = _B`, and Babel's TypeScript transform would drop `_B` as unused.
    if (node.type === 'TSQualifiedName' && parent.key !== 'moduleReference') return memberUse(parent, node.right.name);
    if (node.type === 'VariableDeclarator') return destructuringUse(reference, node.id);
    // Only as a statement: `x = ({ A } = K)` also gives the object to `x`.
    if (
      node.type === 'AssignmentExpression' &&
      key === 'right' &&
      outermost(parent).parent?.node.type === 'ExpressionStatement'
    )
      return destructuringUse(reference, node.left);
  }
  return { kind: 'whole', reason: key === 'callee' || key === 'tag' ? 'object-called' : 'object-escapes' };
}
