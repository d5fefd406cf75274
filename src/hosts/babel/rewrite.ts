import type * as t from '@babel/types';
import type { Need, Rewrite } from '../../uses/plan';
import { childAt, type Site } from '../../uses/site';
import type { Types } from './file';

function replaceAt(site: Site, node: t.Node, types: Types): void {
  const { parent, key, index } = site;
  if (!parent) return;
  // The old position makes source maps point at the original reference.
  node.loc = site.node.loc;
  types.inheritsComments(node, site.node);
  if (index < 0) Object.assign(parent.node, { [key]: node });
  else (childAt(parent.node, key) as t.Node[])[index] = node;
  site.node = node;
}

/** Renames in place, so that a plugin which holds the node or its path is not left with a stale one. */
function rename({ node, parent }: Site, name: string, types: Types): void {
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

/** Applies one rewrite, and gives the sites of the references that it made. */
export function applyRewrite(rewrite: Rewrite, nameOf: (need: Need) => string, types: Types): Site[] {
  const { site } = rewrite;
  if (rewrite.kind !== 'destructuring') {
    const name = nameOf(rewrite.need);
    if (rewrite.kind === 'identifier') rename(site, name, types);
    else
      replaceAt(
        site,
        site.node.type === 'JSXMemberExpression' ? types.jsxIdentifier(name) : types.identifier(name),
        types,
      );
    return [site];
  }
  const object = site.node as t.Identifier;
  const properties = rewrite.members.map(([name, need]) => {
    const isPlain = types.isValidIdentifier(name, false);
    const key = (): t.Expression => (isPlain ? types.identifier(name) : types.stringLiteral(name));
    return types.objectProperty(
      key(),
      need ? types.identifier(nameOf(need)) : types.memberExpression(types.identifier(object.name), key(), !isPlain),
    );
  });
  replaceAt(site, types.objectExpression(properties), types);
  return properties.flatMap((node, index) => {
    const parent = { ...site, node, parent: site, key: 'properties', index };
    return node.value.type === 'Identifier' ? [{ ...site, node: node.value, parent, key: 'value', index: -1 }] : [];
  });
}
