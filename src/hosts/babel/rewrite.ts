import type * as t from '@babel/types';
import type { PlannedImport, Rewrite } from '../../rewriting/uses/plan';
import { childAt, type AstPath } from '../../rewriting/uses/ast-path';
import type { Types } from './file';

export function replaceAt(astPath: AstPath, node: t.Node, types: Types): void {
  const { parent, key, index } = astPath;
  if (!parent) return;
  // The old position makes source maps point at the original reference.
  node.loc = astPath.node.loc;
  types.inheritsComments(node, astPath.node);
  if (index < 0) Object.assign(parent.node, { [key]: node });
  else (childAt(parent.node, key) as t.Node[])[index] = node;
  astPath.node = node;
}

/** Keeps the same node, so that a plugin which holds it or its path is not left with a stale one. */
function rename({ node, parent }: AstPath, name: string, types: Types): void {
  const owner = parent?.node;
  // Generated code may use one node for both halves of a shorthand.
  if (owner?.type === 'ObjectProperty') {
    if (owner.key === node && !owner.computed) owner.key = types.cloneNode(owner.key);
    owner.shorthand = false;
    if (owner.extra?.shorthand) owner.extra.shorthand = false;
  }
  if (owner?.type === 'ExportSpecifier' && owner.exported === node) owner.exported = types.cloneNode(owner.exported);
  (node as t.Identifier).name = name;
}

/** Applies one rewrite, and gives the astPaths of the references that it made. */
export function applyRewrite(rewrite: Rewrite, nameOf: (planned: PlannedImport) => string, types: Types): AstPath[] {
  const { astPath } = rewrite;
  if (rewrite.kind !== 'destructuring') {
    const name = nameOf(rewrite.planned);
    if (rewrite.kind === 'identifier') rename(astPath, name, types);
    else
      replaceAt(
        astPath,
        astPath.node.type === 'JSXMemberExpression' ? types.jsxIdentifier(name) : types.identifier(name),
        types,
      );
    return [astPath];
  }
  const object = astPath.node as t.Identifier;
  const properties = rewrite.members.map(([exportName, planned]) => {
    const isPlain = types.isValidIdentifier(exportName, false);
    const key = (): t.Expression => (isPlain ? types.identifier(exportName) : types.stringLiteral(exportName));
    return types.objectProperty(
      key(),
      planned
        ? types.identifier(nameOf(planned))
        : types.memberExpression(types.identifier(object.name), key(), !isPlain),
    );
  });
  replaceAt(astPath, types.objectExpression(properties), types);
  return properties.flatMap((node, index) => {
    const parent = { ...astPath, node, parent: astPath, key: 'properties', index };
    return node.value.type === 'Identifier' ? [{ ...astPath, node: node.value, parent, key: 'value', index: -1 }] : [];
  });
}
