import type * as t from '@babel/types';
import { childAt, type VisitorKeys } from './site';

type Maybe = t.Node | null | undefined;

/**
 * Whether an identifier that may be a reference has one of the names. This runs over every compiled file, so the
 * commonest nodes are spelled out: reading their children by key is slower.
 */
export function mayReferTo(program: t.Program, names: ReadonlyMap<string, unknown>, visitorKeys: VisitorKeys): boolean {
  function inList(nodes: readonly Maybe[]): boolean {
    for (let index = 0; index < nodes.length; index++) if (inNode(nodes[index])) return true;
    return false;
  }

  function inNode(node: Maybe): boolean {
    if (!node) return false;
    switch (node.type) {
      case 'Identifier':
        return (
          names.has(node.name) || inNode(node.typeAnnotation) || (node.decorators ? inList(node.decorators) : false)
        );
      case 'JSXIdentifier':
        return names.has(node.name);
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'ImportDeclaration':
        return false;
      case 'ObjectExpression':
        return inList(node.properties);
      case 'ObjectProperty':
        return inNode(node.value) || (node.computed && inNode(node.key));
      case 'MemberExpression':
        return inNode(node.object) || (node.computed && inNode(node.property));
      default:
        for (const key of visitorKeys[node.type] ?? []) {
          const child = childAt(node, key);
          if (child && (Array.isArray(child) ? inList(child) : inNode(child))) return true;
        }
        return false;
    }
  }
  return inNode(program);
}
