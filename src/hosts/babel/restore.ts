import type * as t from '@babel/types';
import { DiagnosticError, quote } from '../../diagnostics/diagnostic';
import { exportNameOf, isTypeOnly } from '../../modules/nodes';
import type { Binding } from '../../rewriting/uses/declarations';
import type { Plan } from '../../rewriting/uses/plan';
import { isTypeofImport } from '../../rewriting/uses/reference-facts';
import { moduleFormatOf, type BabelFile, type Types } from './file';
import { replaceBody } from './paths';
import { unwrapped } from './unwrap';

type ImportKind = 'value' | 'type' | 'typeof';

function declare(entries: [Binding, ImportKind][], types: Types): t.ImportDeclaration[] {
  const declarations = new Map<unknown, t.ImportDeclaration>();
  for (const [{ specifier, declaration: original }, importKind] of entries) {
    if (specifier.type === 'ExportSpecifier') continue;
    // `import type` takes named specifiers or one other, never both.
    const group = specifier.type === 'ImportSpecifier' ? `${importKind} ${original.source.value}` : specifier;
    const declaration = declarations.get(group) ?? {
      ...types.importDeclaration([], types.cloneNode(original.source)),
      importKind,
    };
    declarations.set(group, declaration);
    declaration.specifiers.push(specifier.type === 'ImportSpecifier' ? { ...specifier, importKind: null } : specifier);
  }
  return [...declarations.values()];
}

/** Declares again the removed bindings that are used after all: as types that stay in the output, or on the entry. */
export function restoredImports(
  { staying, typed }: Plan,
  removed: ReadonlySet<Binding>,
  types: Types,
): t.ImportDeclaration[] {
  if (!staying.size && !typed.size) return [];
  const values = [...staying]
    .filter((binding) => removed.has(binding))
    .map((binding): [Binding, ImportKind] => [binding, 'value']);
  const typeOnly = [...typed].map(([binding, reference]): [Binding, ImportKind] => [
    binding,
    isTypeofImport(binding, reference) ? 'typeof' : 'type',
  ]);
  return declare([...values, ...typeOnly], types);
}

function lowerToRequire(declaration: t.ImportDeclaration, format: unknown, types: Types): t.Statement[] {
  if (isTypeOnly(declaration)) return [declaration];
  if (format !== 'commonjs') {
    throw new DiagnosticError({
      code: 'late-use',
      message: `Another plugin used ${quote(declaration.source.value)} after the imports had been compiled to ${String(format)}.`,
      hint: 'List that plugin, and then this one, ahead of the module transform.',
    });
  }
  const required = (): t.Expression =>
    types.callExpression(types.identifier('require'), [types.cloneNode(declaration.source)]);
  if (!declaration.specifiers.length) return [types.expressionStatement(required())];
  return declaration.specifiers.flatMap((specifier) => {
    const [imported, local] = [exportNameOf(specifier), specifier.local.name];
    const define = (value: t.Expression): t.Statement =>
      types.variableDeclaration('var', [types.variableDeclarator(types.identifier(local), value)]);
    if (imported === 'default')
      return [
        define(required()),
        types.expressionStatement(
          types.assignmentExpression('=', types.identifier(local), unwrapped(types, local, 'if-marked')),
        ),
      ];
    return [
      define(imported === '*' ? required() : types.memberExpression(required(), types.stringLiteral(imported), true)),
    ];
  });
}

/** Compiles those of the statements that are imports, if they were added after the module transform had run. */
export function lowerLateImports(file: BabelFile, statements: ReadonlySet<t.Node>, types: Types): void {
  const format = moduleFormatOf(file);
  const { body } = file.path.node;
  const isLeftBehind = (node: t.Node): node is t.ImportDeclaration =>
    node.type === 'ImportDeclaration' && statements.has(node);
  if (!format || !body.some(isLeftBehind)) return;
  replaceBody(
    file.path,
    body.flatMap((node) => (isLeftBehind(node) ? lowerToRequire(node, format, types) : [node])),
  );
}
