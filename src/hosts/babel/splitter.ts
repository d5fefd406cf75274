import type { NodePath } from '@babel/traverse';
import type { Rule } from '../../options/rule';
import { isTypeScript } from '../../resolve/extensions';
import type { Deciders } from '../../rewriting/uses/deciders';
import { bindingsOf, isCatchAll, localsOf, type Binding, type Declaration } from '../../rewriting/uses/declarations';
import { layOut } from '../../rewriting/uses/layout';
import { mayReferTo } from '../../rewriting/uses/name-scan';
import { changesNothing } from '../../rewriting/uses/plan';
import { planUses } from '../../rewriting/uses/planner';
import { CUSTOMARY_FACTORIES, jsxFactoryNames } from '../../rewriting/uses/reference-facts';
import { findReferences } from '../../rewriting/uses/references';
import type { Reporter } from '../../rewriting/uses/reporter';
import type { Shapes } from '../../rewriting/uses/roles';
import { Editor } from './editor';
import type { BabelFile, Types } from './file';
import { HoistOrder } from './hoist-order';
import { inheritPositions } from './metro';
import { importsOnUse } from './other-plugins';

/** What a session shares with the parts that plan and edit for it. */
export interface FileState {
  file: BabelFile;
  types: Types;
  shapes: Shapes;
  rules: readonly Rule[];
  deciders: Deciders;
  reporter: Reporter;
  /** The specifiers whose entry the file is known to load. It grows with each plan. */
  keptBarrels: Set<string>;
  hoistOrder: HoistOrder | undefined;
  isMetro: boolean;
}

/** Few passes have a plugin that needs it, so it is loaded only for those. */
export function hoistOrderOf({ opts: { plugins }, path }: BabelFile): HoistOrder | undefined {
  if (!plugins?.some(importsOnUse)) return undefined;
  const { HoistOrder } = require('./hoist-order') as typeof import('./hoist-order');
  return new HoistOrder(path.node, plugins);
}

export function bindingsFor(declaration: Declaration, deciders: Deciders): Binding[] {
  const decider = deciders.get(declaration.source.value);
  return decider ? bindingsOf(declaration, decider) : [];
}

/** Plans and edits one file's declarations, and remembers the names that it removed in case they are used later. */
export class Splitter {
  readonly editor: Editor;
  private readonly writtenStyles = new Set<string>();

  constructor(private readonly state: FileState) {
    this.editor = new Editor(state.file.path, state.types);
  }

  /** Whether another plugin may have used a removed name. It rarely has, so this only compares names and ignores scopes. */
  mayHaveLateUses(): boolean {
    const { file, types } = this.state;
    if (!this.editor.removed.size) return false;
    const locals = localsOf(this.editor.removed);
    return (
      jsxFactoryNames(file.ast.comments).some((name) => locals.has(name)) ||
      mayReferTo(file.path.node, locals, types.VISITOR_KEYS)
    );
  }

  /** Gives the statements that it added. `isLate`: the types and JSX that are still in the tree will stay there. */
  split(open: readonly Declaration[], isLate: boolean): NodePath[] {
    const { editor } = this;
    const { file, shapes, rules, deciders, reporter, keptBarrels } = this.state;
    const hoistOrder = isLate ? undefined : this.state.hoistOrder;
    const program = file.path.node;
    const declarations = new Map<Declaration, Binding[]>();
    const candidates = Array.from(editor.removed);
    for (const node of open) {
      const own = bindingsFor(node, deciders);
      declarations.set(node, own);
      for (const binding of own) candidates.push(binding);
    }

    const locals = localsOf(candidates);
    hoistOrder?.addLocals(locals);
    const references = findReferences(program, locals, shapes);
    const jsxFactories = isLate && references.hasJsx ? this.jsxFactoriesAmong(candidates) : [];
    const bindings = candidates.filter(
      (binding) =>
        !editor.removed.has(binding) ||
        references.byName.has(binding.local ?? '') ||
        jsxFactories.includes(binding.local ?? ''),
    );
    if (!open.length && !bindings.length) return [];

    editor.writer.forgetLowered();
    const { names } = editor.writer;
    const plan = planUses(bindings, {
      references,
      jsxFactories,
      keptBarrels,
      keepsNames: false,
      typesStay: isLate,
      isTypeScript: isTypeScript(file.opts.filename ?? ''),
      imported: names,
    });
    reporter.note(plan.outcomes);
    for (const specifier of plan.keptBarrels) keptBarrels.add(specifier);
    // A declaration that a type transform has emptied still has to go, and a removed name has to be declared again.
    const needsRepair = editor.removed.size > 0 || open.some(({ specifiers }) => !specifiers.length);
    if (!needsRepair && !hoistOrder && changesNothing(plan, bindings)) return [];
    const unwritten = plan.plannedImports.filter(({ target, keptNames }) => keptNames.length || !names.has(target));
    const added = editor.apply(plan, layOut(unwritten, rules, program, this.writtenStyles), declarations);
    hoistOrder?.record(references, plan, names, added);
    if (this.state.isMetro) inheritPositions(unwritten, added);
    return added;
  }

  private jsxFactoriesAmong(bindings: readonly Binding[]): string[] {
    const factories = jsxFactoryNames(this.state.file.ast.comments);
    for (const { decider, local = '' } of bindings)
      if (isCatchAll(decider) && CUSTOMARY_FACTORIES.includes(local)) factories.push(local);
    return factories;
  }
}
