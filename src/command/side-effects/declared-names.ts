import type * as t from '@babel/types';
import { withoutTypes } from './callees';

/** The names that a file declares at its top level. */
export interface DeclaredNames {
  /** The specifier of each imported name. */
  imported: Map<string, string>;
  /** The initial value of each other name, or its declaration. Unset for one that is taken apart or left empty. */
  local: Map<string, t.Node | undefined>;
}

function requiredSpecifier(init: t.Node | undefined): string | undefined {
  if (init?.type !== 'CallExpression' || init.callee.type !== 'Identifier' || init.callee.name !== 'require')
    return undefined;
  return init.arguments[0]?.type === 'StringLiteral' ? init.arguments[0].value : undefined;
}

export function declaredNames(program: t.Program): DeclaredNames {
  const { getBindingIdentifiers } = require('@babel/types') as typeof t;
  const names: DeclaredNames = { imported: new Map(), local: new Map() };
  for (const statement of program.body) {
    const node: t.Node = ('declaration' in statement && statement.declaration) || statement;
    if ((node as { declare?: boolean }).declare) continue;
    if (node.type === 'ImportDeclaration') {
      for (const { local } of node.specifiers) names.imported.set(local.name, node.source.value);
    } else if (node.type === 'VariableDeclaration') {
      for (const { id, init } of node.declarations) {
        const value = init ? withoutTypes(init) : undefined;
        const specifier = requiredSpecifier(value);
        for (const name of Object.keys(getBindingIdentifiers(id))) {
          if (specifier !== undefined) names.imported.set(name, specifier);
          else names.local.set(name, id.type === 'Identifier' ? value : undefined);
        }
      }
    } else if (/^(?:Function|Class|TSEnum)Declaration$/.test(node.type)) {
      const { id } = node as t.FunctionDeclaration;
      if (id) names.local.set(id.name, node);
    }
  }
  return names;
}
