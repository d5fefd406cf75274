import type { Binding, Declaration } from '../uses/declarations';
import { keyText, UNWRAPPED } from '../uses/expression-text';
import type { ImportLine } from '../uses/layout';
import type { PlannedImport, Plan } from '../uses/plan';
import { isTypeofImport } from '../uses/reference-facts';
import { sourceOf } from './source-text';

export function importText(path: string, imported: string, local: string): string {
  const named = imported === local ? local : `${keyText(imported)} as ${local}`;
  const clause = imported === 'default' ? local : imported === '*' ? `* as ${local}` : `{ ${named} }`;
  return `import ${clause} from ${JSON.stringify(path)};`;
}

/** Writes the statements that replace a declaration. */
export class ImportText {
  /** Declarations that have to follow the imports. */
  readonly unwrappings: string[] = [];
  private readonly names = new Map<PlannedImport, string>();
  private readonly lastNumbers = new Map<string, number>();
  private taken?: Set<string>;

  constructor(
    private readonly code: string,
    private readonly plan: Plan,
  ) {}

  nameOf(planned: PlannedImport): string {
    const name = this.names.get(planned) ?? this.freshName(planned.exportName);
    this.names.set(planned, name);
    return name;
  }

  imports(lines: readonly ImportLine[] = []): string[] {
    return lines.flatMap(({ path, planned }) => {
      if (!planned?.target.module) return [`import ${JSON.stringify(path)};`];
      const { imported, unwrap } = planned.target.module;
      return [...planned.keptNames, ...(planned.isRenamed ? [this.nameOf(planned)] : [])].map((local) => {
        if (!unwrap) return importText(path, imported, local);
        const module = this.freshName(`${planned.exportName}Module`);
        this.unwrappings.push(`var ${local} = ${UNWRAPPED[unwrap](module)};`);
        return importText(path, imported, module);
      });
    });
  }

  /** What is left of a declaration: its values that stay on the entry, its types, and its re-exports. */
  remainder(declaration: Declaration, bindings: readonly Binding[]): string[] {
    const { staying, typed, reexports } = this.plan;
    const text = ({ specifier }: Binding): string => sourceOf(this.code, specifier);
    const unmarked = (binding: Binding): string =>
      binding.isMarkedType ? text(binding).replace(/^type(of)?\s*/, '') : text(binding);
    const isListed = ({ specifier }: Binding): boolean =>
      specifier.type === 'ImportSpecifier' || specifier.type === 'ExportSpecifier';
    const statement = (keywords: string, members: readonly Binding[]): string[] => {
      const listed = members.filter(isListed).map(unmarked);
      const clauses = [
        ...members.filter((binding) => !isListed(binding)).map(text),
        ...(listed.length ? [`{ ${listed.join(', ')} }`] : []),
      ];
      return clauses.map((clause) => `${keywords} ${clause} from ${sourceOf(this.code, declaration.source)};`);
    };

    const values = bindings.filter((binding) => staying.has(binding));
    if (declaration.type === 'ImportDeclaration') {
      const isTypeof = (binding: Binding): boolean => {
        const reference = typed.get(binding);
        return reference !== undefined && isTypeofImport(binding, reference);
      };
      const types = bindings.filter((binding) => typed.has(binding));
      return [
        ...statement('import', values),
        ...statement(
          'import type',
          types.filter((binding) => !isTypeof(binding)),
        ),
        ...statement('import typeof', types.filter(isTypeof)),
      ];
    }
    const moved = bindings.flatMap((binding) => {
      const planned = reexports.get(binding);
      return planned && binding.specifier.type === 'ExportSpecifier'
        ? [`${this.nameOf(planned)} as ${sourceOf(this.code, binding.specifier.exported)}`]
        : [];
    });
    return [
      ...statement('export', values),
      ...statement(
        'export type',
        bindings.filter(({ isMarkedType }) => isMarkedType),
      ),
      ...(moved.length ? [`export { ${moved.join(', ')} };`] : []),
    ];
  }

  /** A name that occurs nowhere in the text, so that no scope can shadow it. */
  private freshName(hint: string): string {
    this.taken ??= new Set(this.code.match(/_[\w$]*/g));
    const stem = `_${hint.replace(/[^\w$]/g, '_')}`;
    let number = this.lastNumbers.get(stem) ?? 1;
    let name = stem;
    while (this.taken.has(name)) name = stem + ++number;
    this.lastNumbers.set(stem, number);
    this.taken.add(name);
    return name;
  }
}
