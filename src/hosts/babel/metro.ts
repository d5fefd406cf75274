import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { PlannedImport } from '../../rewriting/uses/plan';

/**
 * Once imports are compiled to `require` calls, Metro tells them from real ones by their position in the source. One
 * without a position would get the `require` condition, and with it a second copy of a package that has two builds.
 * Configured paths get none, as with babel-plugin-import.
 */
export function inheritPositions(plannedImports: readonly PlannedImport[], added: readonly NodePath[]): void {
  const positions = new Map<string | undefined, t.Node['loc']>();
  for (const { target, binding } of plannedImports) {
    if (target.origin !== 'auto') continue;
    for (const specifier of [target.module?.path, ...target.leading, ...target.trailing])
      positions.set(specifier, binding.declaration.loc);
  }
  for (const { node } of added) if (node.type === 'ImportDeclaration') node.loc ??= positions.get(node.source.value);
}
