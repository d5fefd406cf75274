import type * as t from '@babel/types';
import { childAt, type AstPath, type VisitorKeys } from './ast-path';

/** The nodes that pass the test, in source order. Identifiers and literals are not tested. */
export function findPaths(program: t.Program, visitorKeys: VisitorKeys, test: (node: t.Node) => boolean): AstPath[] {
  const found: AstPath[] = [];
  const stack: AstPath[] = [{ node: program, parent: undefined, key: 'program', index: -1 }];
  const push = (node: t.Node | null | undefined, parent: AstPath, key: string, index: number): void => {
    if (node && node.type !== 'Identifier' && node.type !== 'StringLiteral') stack.push({ node, parent, key, index });
  };
  for (let astPath = stack.pop(); astPath; astPath = stack.pop()) {
    const { node } = astPath;
    if (test(node)) found.push(astPath);
    const keys = visitorKeys[node.type] ?? [];
    for (let keyIndex = keys.length - 1; keyIndex >= 0; keyIndex--) {
      const key = keys[keyIndex] as string;
      const child = childAt(node, key);
      if (!Array.isArray(child)) push(child, astPath, key, -1);
      else for (let index = child.length - 1; index >= 0; index--) push(child[index], astPath, key, index);
    }
  }
  return found;
}
