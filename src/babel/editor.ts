import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { isMarkedType, type Binding, type Declaration } from '../uses/declarations';
import type { Layout } from '../uses/layout';
import type { Need, Plan } from '../uses/plan';
import { putHeader, takeHeader, withoutStatements } from './comments';
import type { Types } from './file';
import { ImportWriter, type Hoistable } from './import-writer';
import { childPath, pathFinder, replaceBody } from './paths';
import { restoredImports } from './restore';
import { applyRewrite } from './rewrite';

/** Where Babel's helpers put an import. */
function hoistIndex(body: readonly Hoistable[]): number {
  return Math.max(0, body.findIndex(({ _blockHoist = Infinity }) => _blockHoist < 4));
}

function endOfImports(body: readonly t.Statement[]): number {
  const index = body.findIndex((node) => node.type !== 'ImportDeclaration' && (node as Hoistable)._blockHoist === undefined);
  return index < 0 ? body.length : index;
}

const inserted = (body: t.Statement[], index: number, statements: t.Statement[]): t.Statement[] => body.slice(0, index).concat(statements, body.slice(index));

/** Carries out plans on one program, and keeps Babel's scope in step. */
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
  apply(plan: Plan, layout: Layout, declarations: ReadonlyMap<Declaration, Binding[]>, requeuer: NodePath | undefined): t.Node[] {
    const { program, writer, types } = this;
    const imports = new Map([...layout].map(([anchor, lines]) => [anchor as t.Node | 'top', writer.write(lines, anchor === 'top')]));
    const nameOf = ({ target }: Need): string => writer.names.get(target) ?? '';
    const references = plan.rewrites.flatMap((rewrite) => applyRewrite(rewrite, nameOf, types));
    // Paths are found while the statements still have the places that the sites know.
    const referencePaths = references.map(pathFinder(program));

    const restored = restoredImports(plan, this.removed, types);
    for (const binding of [...plan.staying, ...plan.typed.keys()]) this.removed.delete(binding);
    const emptied = new Set<t.Node>();
    const exported = new Map<t.Node, t.Statement>();
    for (const [declaration, bindings] of declarations) {
      const specifiers = bindings.flatMap((binding) => {
        const need = plan.reexports.get(binding);
        return need && binding.specifier.type === 'ExportSpecifier' ? [types.exportSpecifier(types.identifier(nameOf(need)), binding.specifier.exported)] : [];
      });
      if (specifiers.length) exported.set(declaration, types.exportNamedDeclaration(null, specifiers));
      if (!this.prune(declaration, bindings, plan)) emptied.add(declaration);
    }
    const keptNames = new Set(plan.needs.flatMap((need) => need.keptNames));
    for (const binding of this.removed) if (keptNames.has(binding.local ?? '')) this.removed.delete(binding);

    const [first] = program.node.body;
    const header = takeHeader(first, first !== undefined && emptied.has(first));
    let body = program.node.body.flatMap((node) => [...(imports.get(node) ?? []), node, ...(exported.has(node) ? [exported.get(node) as t.Statement] : [])]);
    const present = new Set<t.Node>(body);
    const orphaned = [...imports].flatMap(([anchor, statements]) => (anchor === 'top' || present.has(anchor) ? [] : statements));
    body = inserted(body, hoistIndex(body), imports.get('top') ?? []);
    body = inserted(body, endOfImports(body), [...orphaned, ...restored, ...writer.takeUnwrappings()]);
    const added = replaceBody(program, withoutStatements(body, emptied, program.node), requeuer);
    putHeader(program.node, header);

    this.register(added, referencePaths);
    return added.map(({ node }) => node);
  }

  /** Leaves a declaration the specifiers that stay, and tells whether it has any. */
  private prune(declaration: Declaration, bindings: readonly Binding[], { staying, typed }: Plan): boolean {
    const stays = (binding: Binding): boolean => staying.has(binding) || (binding.local === undefined && binding.isMarkedType);
    for (const binding of bindings) if (!stays(binding) && !typed.has(binding) && binding.local !== undefined) this.removed.add(binding);
    const specifiers = bindings.filter(stays).map(({ specifier }) => specifier);
    if (specifiers.length < bindings.length) Object.assign(declaration, { specifiers });
    // `export { type A } from` would still load the entry where only marked types are dropped.
    if (declaration.type === 'ExportNamedDeclaration' && specifiers.length && specifiers.every(isMarkedType)) {
      declaration.exportKind = 'type';
      for (const specifier of specifiers) Object.assign(specifier, { exportKind: null });
    }
    return specifiers.length > 0;
  }

  /** A later TypeScript transform drops an import whose binding has no references. */
  private register(added: readonly NodePath[], references: readonly NodePath[]): void {
    const { scope } = this.program;
    const exportedLocals = added.flatMap((path) =>
      path.node.type === 'ExportNamedDeclaration' ? path.node.specifiers.map((_, index) => childPath(childPath(path, 'specifiers', index), 'local', -1)) : [],
    );
    for (const path of added) {
      if (path.node.type === 'ImportDeclaration') for (const { local } of path.node.specifiers) scope.removeOwnBinding(local.name);
      if (path.node.type !== 'ExportNamedDeclaration') scope.registerDeclaration(path);
    }
    const unwrappedModules = added.flatMap((path) => (path.isVariableDeclaration() ? [path.get('declarations.0.init.alternate') as NodePath] : []));
    for (const path of [...references, ...exportedLocals, ...unwrappedModules]) {
      const binding = scope.getOwnBinding((path.node as t.Identifier).name);
      if (!binding) continue;
      binding.referenced = true;
      binding.references = binding.referencePaths.push(path);
    }
  }
}
