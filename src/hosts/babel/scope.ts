import type { NodePath, Scope } from '@babel/traverse';
import type * as t from '@babel/types';
import type { AstPath } from '../../rewriting/uses/ast-path';
import { childPath, pathFinder } from './paths';
import { referenceKeyOf } from './unwrap';

/** The paths of rewritten references. Babel has most of them already, under the bindings of their old names. */
export function referencePathsAt(
  program: NodePath<t.Program>,
  astPaths: readonly AstPath[],
  oldNames: Iterable<string>,
): NodePath[] {
  const known = new Map<t.Node, NodePath>();
  for (const name of oldNames)
    for (const path of program.scope.getOwnBinding(name)?.referencePaths ?? []) known.set(path.node, path);
  const pathOf = pathFinder(program);
  return astPaths
    .filter(({ parent }) => parent?.node.type !== 'JSXClosingElement')
    .map((astPath) => known.get(astPath.node) ?? pathOf(astPath));
}

function addReference(scope: Scope, path: NodePath): void {
  const binding = scope.getOwnBinding((path.node as t.Identifier).name);
  if (!binding) return;
  binding.referenced = true;
  binding.references = binding.referencePaths.push(path);
}

/** Tells Babel's scope of new statements and references. A later TypeScript transform drops an import that has none. */
export function register(scope: Scope, added: readonly NodePath[], references: readonly NodePath[]): void {
  const ownReferences: NodePath[] = [];
  for (const path of added) {
    const { node } = path;
    if (node.type === 'ImportDeclaration') {
      node.specifiers.forEach(({ local }, index) => {
        // A name that the file keeps has the references that it had.
        for (const reference of scope.getOwnBinding(local.name)?.referencePaths ?? []) ownReferences.push(reference);
        scope.removeOwnBinding(local.name);
        scope.registerBinding(
          node.importKind === 'type' || node.importKind === 'typeof' ? 'unknown' : 'module',
          childPath(path, 'specifiers', index),
        );
      });
    } else if (node.type === 'ExportNamedDeclaration') {
      node.specifiers.forEach((_, index) =>
        ownReferences.push(childPath(childPath(path, 'specifiers', index), 'local', -1)),
      );
    } else if (path.isVariableDeclaration()) {
      for (const name of Object.keys(path.getBindingIdentifiers())) scope.removeOwnBinding(name);
      scope.registerDeclaration(path);
      const value = path.get('declarations.0.init') as NodePath;
      ownReferences.push(childPath(value, referenceKeyOf(value.node), -1));
    }
  }
  for (const path of references.concat(ownReferences)) addReference(scope, path);
}
