import { addDefault, addNamed, addNamespace, addSideEffect } from '@babel/helper-module-imports';
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Target } from '../../deciding/target';
import type { ImportLine } from '../../rewriting/uses/layout';
import type { PlannedImport } from '../../rewriting/uses/plan';
import type { Types } from './file';
import { nameGenerator } from './names';
import { unwrapped } from './unwrap';

export type Hoistable = t.Statement & { _blockHoist?: number };

/**
 * Writes imports with Babel's helpers. They scan the whole program on each call, so they are given a stand-in
 * for it that holds only the last import written.
 */
export class ImportWriter {
  /** The generated name of each target that has one. */
  readonly names = new Map<Target, string>();
  private readonly freshName: (hint: string) => string;
  private written: Hoistable[] = [];
  private unwrappings: t.Statement[] = [];
  private forcedName: string | undefined;
  private readonly standIn: NodePath;

  constructor(
    private readonly program: NodePath<t.Program>,
    private readonly types: Types,
  ) {
    this.freshName = nameGenerator(program.scope);
    const add = (statements: t.Statement[]): unknown => this.written.push(...statements);
    const standIn = {
      find: (): unknown => standIn,
      node: { sourceType: 'module' },
      hub: program.hub,
      scope: {
        generateUidIdentifier: (hint: string): t.Identifier =>
          types.identifier(this.forcedName ?? this.freshName(hint)),
      },
      get: (): object[] =>
        this.written.slice(-1).map((node) => ({ node, isImportDeclaration: () => true, insertBefore: add })),
      unshiftContainer: (_key: string, statements: t.Statement[]): unknown => add(statements),
    };
    this.standIn = standIn as unknown as NodePath;
  }

  write(lines: readonly ImportLine[], isHoisted: boolean): t.Statement[] {
    this.written = [];
    // Each helper call goes above the one before it.
    for (const { path, planned } of [...lines].reverse()) {
      if (planned) this.writePlanned(path, planned);
      else addSideEffect(this.standIn, path);
    }
    if (!isHoisted) for (const statement of this.written) statement._blockHoist = undefined;
    return this.written.reverse();
  }

  /** Forgets the names whose imports a module transform has compiled away, so that a later use is imported again. */
  forgetLowered(): void {
    if (!this.names.size) return;
    const locals = this.program.node.body.flatMap((node) =>
      node.type === 'ImportDeclaration' ? node.specifiers.map(({ local }) => local.name) : [],
    );
    const declared = new Set(locals);
    for (const [target, name] of this.names)
      if (!declared.has(name) && !target.module?.unwrap) this.names.delete(target);
  }

  /** The declarations that have to follow the imports written so far. */
  takeUnwrappings(): t.Statement[] {
    return this.unwrappings.splice(0);
  }

  private writePlanned(path: string, { exportName, target, keptNames, isRenamed }: PlannedImport): void {
    if (isRenamed && !this.names.has(target)) this.names.set(target, this.bind(path, target, exportName, undefined));
    for (const keptName of keptNames) this.bind(path, target, exportName, keptName);
  }

  private bind(path: string, { module }: Target, nameHint: string, keptName: string | undefined): string {
    const { types } = this;
    const { imported = 'default', unwrap } = module ?? {};
    if (!unwrap) return this.addImport(path, imported, nameHint, keptName);
    const local = keptName ?? this.freshName(nameHint);
    const exports = this.addImport(path, imported, `${nameHint}Module`, undefined);
    const value = unwrapped(types, exports, unwrap);
    this.unwrappings.push(types.variableDeclaration('var', [types.variableDeclarator(types.identifier(local), value)]));
    return local;
  }

  private addImport(path: string, imported: string, nameHint: string, keptName: string | undefined): string {
    const { types, standIn } = this;
    this.forcedName = keptName;
    if (imported === 'default') return addDefault(standIn, path, { nameHint }).name;
    if (imported === '*') return addNamespace(standIn, path, { nameHint }).name;
    const isIdentifier = types.isValidIdentifier(imported, false);
    const { name } = addNamed(standIn, isIdentifier ? imported : 'placeholder', path, { nameHint });
    // The helper cannot write a name that needs quotes.
    const specifier = (this.written[this.written.length - 1] as t.ImportDeclaration).specifiers.slice(-1)[0];
    if (!isIdentifier && specifier?.type === 'ImportSpecifier') specifier.imported = types.stringLiteral(imported);
    return name;
  }
}
