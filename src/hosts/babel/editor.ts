import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { isTypeOnly } from '../../modules/nodes';
import type { AstPath } from '../../rewriting/uses/ast-path';
import type { Binding, Declaration } from '../../rewriting/uses/declarations';
import type { Layout } from '../../rewriting/uses/layout';
import type { Plan, PlannedImport } from '../../rewriting/uses/plan';
import { putHeader, takeHeader, withoutStatements } from './comments';
import type { Types } from './file';
import { ImportWriter, type Hoistable } from './import-writer';
import { replaceBody } from './paths';
import { restoredImports } from './restore';
import { applyRewrite } from './rewrite';
import { referencePathsAt, register } from './scope';

/** Where Babel's helpers put an import. */
function hoistIndex(body: readonly Hoistable[]): number {
  return Math.max(
    0,
    body.findIndex(({ _blockHoist = Infinity }) => _blockHoist < 4),
  );
}

function endOfImports(body: readonly t.Statement[]): number {
  const index = body.findIndex(
    (node) => node.type !== 'ImportDeclaration' && (node as Hoistable)._blockHoist === undefined,
  );
  return index < 0 ? body.length : index;
}

function inserted(body: t.Statement[], index: number, statements: t.Statement[]): t.Statement[] {
  return statements.length ? [...body.slice(0, index), ...statements, ...body.slice(index)] : body;
}

/** Applies plans to one program, and keeps Babel's scope in step. */
export class Editor {
  readonly writer: ImportWriter;
  /** Bindings whose specifier is gone, and whose name nothing declares now. */
  readonly removed = new Set<Binding>();

  constructor(
    private readonly program: NodePath<t.Program>,
    private readonly types: Types,
  ) {
    this.writer = new ImportWriter(program, types);
  }

  /** Gives the statements that it added. */
  apply(plan: Plan, layout: Layout, declarations: ReadonlyMap<Declaration, Binding[]>): NodePath[] {
    const { program, writer, types } = this;
    const imports = new Map<t.Node | 'top', t.Statement[]>();
    for (const [anchor, lines] of layout) imports.set(anchor, writer.write(lines, anchor === 'top'));
    // This comes first, since an AstPath holds its statement's index in the body, which is about to change.
    const references = this.rewrite(plan);
    const restored = restoredImports(plan, this.removed, types);
    const emptied = this.prune(declarations, plan);

    const [first] = program.node.body;
    const header = takeHeader(first, first !== undefined && emptied.has(first));
    const body: t.Statement[] = [];
    for (const node of program.node.body) {
      for (const statement of imports.get(node) ?? []) body.push(statement);
      imports.delete(node);
      body.push(node);
      const reexport =
        node.type === 'ExportNamedDeclaration' && this.localExport(declarations.get(node as Declaration) ?? [], plan);
      if (reexport) body.push(reexport);
    }
    const hoisted = inserted(body, hoistIndex(body), imports.get('top') ?? []);
    imports.delete('top');
    // What is left belongs to declarations that an earlier plan has removed.
    const late = [...(imports.size ? [...imports.values()].flat() : []), ...restored, ...writer.takeUnwrappings()];
    const statements = inserted(hoisted, endOfImports(hoisted), late);
    const added = replaceBody(program, withoutStatements(statements, emptied, program.node));
    putHeader(program.node, header);

    register(program.scope, added, references);
    return added;
  }

  private readonly nameOf = ({ target }: PlannedImport): string => this.writer.names.get(target) ?? '';

  private rewrite({ rewrites }: Plan): NodePath[] {
    const oldNames = new Set<string>();
    const astPaths: AstPath[] = [];
    for (const rewrite of rewrites) {
      if (rewrite.kind === 'identifier') oldNames.add((rewrite.astPath.node as t.Identifier).name);
      for (const astPath of applyRewrite(rewrite, this.nameOf, this.types)) astPaths.push(astPath);
    }
    return referencePathsAt(this.program, astPaths, oldNames);
  }

  /** The export that replaces a declaration's split re-exports. */
  private localExport(bindings: readonly Binding[], { reexports }: Plan): t.Statement | undefined {
    const { types } = this;
    const specifiers = bindings.flatMap((binding) => {
      const planned = reexports.get(binding);
      return planned && binding.specifier.type === 'ExportSpecifier'
        ? [types.exportSpecifier(types.identifier(this.nameOf(planned)), binding.specifier.exported)]
        : [];
    });
    return specifiers.length ? types.exportNamedDeclaration(null, specifiers) : undefined;
  }

  /** Leaves each declaration the specifiers that stay, and gives those that have none. */
  private prune(
    declarations: ReadonlyMap<Declaration, Binding[]>,
    { staying, typed, plannedImports }: Plan,
  ): Set<t.Node> {
    const emptied = new Set<t.Node>();
    for (const [declaration, bindings] of declarations) {
      for (const binding of bindings) if (binding.local !== undefined) this.removed.add(binding);
      const specifiers = bindings
        .filter((binding) => staying.has(binding) || (binding.local === undefined && binding.isMarkedType))
        .map(({ specifier }) => specifier);
      if (!specifiers.length) emptied.add(declaration);
      else if (specifiers.length < bindings.length) Object.assign(declaration, { specifiers });
      // `export { type A } from` would still load the entry where only marked types are dropped.
      const isAsWritten = bindings.every((binding) => staying.has(binding));
      if (
        declaration.type === 'ExportNamedDeclaration' &&
        !isAsWritten &&
        specifiers.length &&
        specifiers.every(isTypeOnly)
      ) {
        declaration.exportKind = 'type';
        for (const specifier of specifiers) Object.assign(specifier, { exportKind: null });
      }
    }
    const keptNames = new Set<string | undefined>();
    for (const planned of plannedImports) for (const name of planned.keptNames) keptNames.add(name);
    for (const binding of this.removed)
      if (staying.has(binding) || typed.has(binding) || keptNames.has(binding.local)) this.removed.delete(binding);
    return emptied;
  }
}
