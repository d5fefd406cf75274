import type * as t from '@babel/types';
import { childAt, type VisitorKeys } from './ast-path';

/**
 * Whether an identifier that may be a reference has one of the names. This runs over every compiled file, so the
 * commonest nodes are spelled out: reading their children by key is slower.
 */
export function mayReferTo(program: t.Program, names: ReadonlyMap<string, unknown>, visitorKeys: VisitorKeys): boolean {
  const stack: (t.Node | null)[] = [program];
  while (stack.length) {
    const node = stack.pop();
    if (!node) continue;
    switch (node.type) {
      case 'Identifier':
        if (names.has(node.name)) return true;
        if (node.typeAnnotation) stack.push(node.typeAnnotation);
        if (node.decorators) stack.push(...node.decorators);
        break;
      case 'JSXIdentifier':
        if (names.has(node.name)) return true;
        break;
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'ImportDeclaration':
        break;
      case 'ObjectProperty':
        stack.push(node.value);
        if (node.computed) stack.push(node.key);
        break;
      case 'MemberExpression':
        stack.push(node.object);
        if (node.computed) stack.push(node.property);
        break;
      default:
        for (const key of visitorKeys[node.type] ?? []) {
          const child = childAt(node, key);
          if (Array.isArray(child)) for (const item of child) stack.push(item);
          else if (child) stack.push(child);
        }
    }
  }
  return false;
}
