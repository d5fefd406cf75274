import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { childAt, type AstPath } from '../../rewriting/uses/ast-path';

/** A child's path in constant time: `parentPath.get('body.3')` makes a path for every statement. */
export function childPath(parentPath: NodePath, key: string, index: number): NodePath {
  const parent = parentPath.node;
  const isListed = index >= 0;
  const location = {
    parentPath,
    parent,
    container: isListed ? childAt(parent, key) : parent,
    listKey: isListed ? key : undefined,
    key: isListed ? index : key,
  };
  // The running Babel's own class, which shares its cache of paths.
  const path = (parentPath.constructor as unknown as { get(location: object): NodePath }).get(location);
  path.scope ??= parentPath.scope;
  return path;
}

export function pathFinder(program: NodePath<t.Program>): (astPath: AstPath) => NodePath {
  const paths = new Map<AstPath, NodePath>();
  return (astPath) => {
    const unknown: AstPath[] = [];
    let ancestor = astPath;
    for (; ancestor.parent && !paths.has(ancestor); ancestor = ancestor.parent) unknown.push(ancestor);
    let path: NodePath = paths.get(ancestor) ?? program;
    for (const step of unknown.reverse()) paths.set(step, (path = childPath(path, step.key, step.index)));
    return path;
  };
}

/**
 * Gives the program a new list of statements in one step, and returns the paths of those that are new.
 * Babel's own insertions and removals each renumber all the statements.
 */
export function replaceBody(program: NodePath<t.Program>, statements: readonly t.Statement[]): NodePath[] {
  const { body } = program.node;
  const before = new Set(body);
  const after = new Set(statements);
  const removed: NodePath[] = [];
  body.forEach((node, index) => after.has(node) || removed.push(childPath(program, 'body', index)));
  body.length = 0;
  for (const statement of statements) body.push(statement);

  // Getting a path also corrects its index.
  const added = body
    .map((_, index) => childPath(program, 'body', index))
    .filter(({ node }) => !before.has(node as t.Statement));
  for (const path of removed as { removed: boolean; node: unknown }[]) {
    path.removed = true;
    path.node = null;
  }
  return added;
}
