import type * as t from '@babel/types';
import type { Locals, References } from './reference';
import type { Shapes } from './roles';
import { Walker } from './walker';

/** In `import Alias = K.Member`, K is a value only if the alias is one. */
function markTypeAliases(program: t.Program, { byName }: References, shapes: Shapes): void {
  if (!program.body.some((statement) => statement.type === 'TSImportEqualsDeclaration')) return;
  for (const reference of [...byName.values()].flat()) {
    let astPath = reference.astPath;
    while (astPath.parent?.node.type === 'TSQualifiedName') astPath = astPath.parent;
    const alias = astPath.parent?.node;
    if (alias?.type !== 'TSImportEqualsDeclaration' || alias.isExport || astPath.parent?.key === 'declaration')
      continue;
    const uses = new Walker(new Map([[alias.id.name, alias.id]]), shapes).run(program).byName.get(alias.id.name) ?? [];
    reference.isType = uses.every(({ isType }) => isType);
  }
}

/** Each use of the names that no inner declaration shadows, in source order. */
export function findReferences(program: t.Program, locals: Locals, shapes: Shapes): References {
  const references = new Walker(locals, shapes).run(program);
  markTypeAliases(program, references, shapes);
  return references;
}
