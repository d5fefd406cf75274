import type * as t from '@babel/types';
import type { Decider } from '../../deciding/decide';
import type { Circumstances, Target } from '../../deciding/target';
import type { StayReason } from '../../diagnostics/stay-reasons';
import { isCatchAll, isObject, type Binding } from './declarations';
import type { Plan, PlannedImport } from './plan';
import { PlanBuilder } from './plan-builder';
import { planCall, type SplittableCall } from './plan-calls';
import type { References } from './reference';
import { mayBecomeMetadata } from './reference-facts';
import { targetOf, withPosition } from './target-of';
import { unusedDeclarations, usageOf, type Usage } from './usage';

export interface PlanOptions {
  references: References;
  calls?: readonly SplittableCall[];
  /** Names that JSX will be compiled to use. */
  jsxFactories: readonly string[];
  /** Bind the file's own names, rather than renaming their references. */
  keepsNames: boolean;
  /** Whatever types are in the tree now will be in the output. */
  typesStay: boolean;
  isTypeScript: boolean;
  /** The specifiers whose entry the file loads whatever becomes of these bindings. */
  keptBarrels: ReadonlySet<string>;
  /** Targets that an earlier plan for this file has imported. */
  imported?: ReadonlyMap<Target, unknown>;
}

/** Finds the targets of one file's bindings, and the edits that they call for. */
class Planner {
  private readonly besideWhole = new Set<Decider>();
  /** The members that the file assigns to, as in `K.A = patched`. */
  private readonly assigned = new Map<Decider, Set<string>>();
  private readonly builder: PlanBuilder;
  private readonly plan: Plan;

  constructor(private readonly options: PlanOptions) {
    this.builder = new PlanBuilder(options.keptBarrels, options.imported);
    this.plan = this.builder.plan;
  }

  run(usages: readonly Usage[]): Plan {
    for (const { binding, firstUse, objectUses } of usages) {
      const { decider } = binding;
      if (firstUse && isObject(binding) && decider.rule.convention.whole) this.besideWhole.add(decider);
      for (const use of objectUses) {
        if (use.kind === 'whole' && use.assigned !== undefined)
          this.assigned.set(decider, (this.assigned.get(decider) ?? new Set<string>()).add(use.assigned));
      }
    }
    const unused = this.options.references.evalCall ? undefined : unusedDeclarations(usages);
    for (const usage of usages) {
      if (unused?.has(usage.binding.declaration)) this.leaveUnused(usage);
      else this.planBinding(usage);
    }
    const { calls = [], keptBarrels } = this.options;
    for (const call of calls) planCall(call, keptBarrels.has(call.decider.rule.libraryName), this.plan);
    return this.plan;
  }

  /** In JavaScript, a declaration loads its module even if no name is used. TypeScript drops such a declaration. */
  private leaveUnused({ binding, types }: Usage): void {
    if (this.options.isTypeScript || binding.isMarkedType || types.length) this.plan.staying.add(binding);
    else
      this.builder.stay(binding, binding.specifier === binding.declaration.specifiers[0] ? 'bare-import' : undefined);
  }

  private keepsName({ binding, keepsName }: Usage): boolean {
    return keepsName || this.options.keepsNames || isCatchAll(binding.decider);
  }

  private planBinding(usage: Usage): void {
    const { binding, firstUse, types } = usage;
    const { references, typesStay } = this.options;
    let isBound = false;
    if (references.evalCall && binding.local !== undefined && !binding.isMarkedType && (firstUse || !types.length)) {
      // Evaluated code can reach the value only by the file's own name for it.
      isBound = this.planUsed({ ...usage, keepsName: true }, firstUse ?? references.evalCall, 'eval');
    } else if (firstUse) isBound = this.planUsed(usage, firstUse, 'object-escapes');

    const firstType = types[0];
    if (!firstType || !typesStay || this.plan.staying.has(binding) || (isBound && this.keepsName(usage))) return;
    // Whether such a name is a class or only a type is for TypeScript to say.
    if (!binding.isMarkedType && types.some(mayBecomeMetadata)) this.plan.staying.add(binding);
    else this.plan.typed.set(binding, firstType);
  }

  /** Tells whether the binding now comes from another module. `reason` is reported if it has to stay under its name. */
  private planUsed(usage: Usage, firstUse: t.Node, reason: StayReason): boolean {
    const { binding } = usage;
    const { decider, exportName } = binding;
    if (this.assigned.get(decider)?.has(exportName)) return this.builder.stay(binding);
    if (!isObject(binding)) {
      // A name that only `eval` might use may be a type, which has no module.
      if (!usage.firstUse) return this.builder.stay(binding, reason, firstUse);
      return this.bind(usage, this.targetOf(decider, exportName, false, firstUse), firstUse);
    }
    const whole = withPosition(firstUse, () =>
      decider.whole(exportName === '*' ? '*' : 'default', this.circumstances(decider, false)),
    );
    if (whole) return this.bind(usage, whole, firstUse);
    if (usage.keepsName || binding.local === undefined)
      return this.builder.stay(binding, reason, this.options.references.evalCall ?? firstUse);
    this.planMembers(usage);
    return false;
  }

  private bind(usage: Usage, target: Target, firstUse: t.Node): boolean {
    const { binding, values } = usage;
    const exportName = isObject(binding) ? (binding.local ?? 'default') : binding.exportName;
    const planned = this.builder.addImport(binding, exportName, target, firstUse, values);
    if (!target.module) return false;
    if (binding.local !== undefined && this.keepsName(usage)) planned.keptNames.push(binding.local);
    else {
      planned.isRenamed = true;
      if (binding.local === undefined) this.plan.reexports.set(binding, planned);
      for (const { astPath } of values) this.plan.rewrites.push({ kind: 'identifier', astPath, planned });
    }
    return true;
  }

  private planMembers({ binding, values, objectUses }: Usage): void {
    const memberTarget = (exportName: string, node: t.Node, isCalled = false): Target =>
      this.targetOf(binding.decider, exportName, binding.exportName === 'default', node, isCalled);

    // If any use takes the whole object, all members are read from it: it may have been changed, and is loaded anyway.
    objectUses.forEach((use, index) => {
      const node = values[index]?.astPath.node ?? binding.specifier;
      if (use.kind === 'whole') return void this.builder.stay(binding, use.reason, node);
      const method = use.exportNames.find(
        (exportName) =>
          memberTarget(exportName, node, use.kind === 'member' && use.isCalled).stayReason === 'whole-object-method',
      );
      if (method !== undefined) this.builder.stay(binding, 'whole-object-method', node, method);
    });
    if (this.plan.staying.has(binding)) return;

    objectUses.forEach((use, index) => {
      if (use.kind === 'whole') return;
      const { astPath } = use;
      const planMember = (exportName: string): PlannedImport | undefined => {
        if (this.assigned.get(binding.decider)?.has(exportName)) return void this.builder.stay(binding);
        const target = memberTarget(exportName, astPath.node);
        const planned = this.builder.addImport(
          binding,
          exportName,
          target,
          astPath.node,
          values.slice(index, index + 1),
        );
        if (!target.module) return undefined;
        planned.isRenamed = true;
        return planned;
      };
      const members = use.exportNames.map((exportName): [string, PlannedImport | undefined] => [
        exportName,
        planMember(exportName),
      ]);
      const planned = members[0]?.[1];
      if (use.kind === 'member' && planned) this.plan.rewrites.push({ kind: 'member', astPath, planned });
      if (use.kind === 'destructuring' && (!members.length || members.some(([, member]) => member)))
        this.plan.rewrites.push({ kind: 'destructuring', astPath, members });
    });
  }

  private targetOf(
    decider: Decider,
    exportName: string,
    isMemberOfDefault: boolean,
    node: t.Node,
    isMethodCall = false,
  ): Target {
    const circumstances = { ...this.circumstances(decider, isMemberOfDefault), isMethodCall };
    return withPosition(node, () => targetOf(decider, exportName, circumstances, this.options.imported));
  }

  private circumstances(decider: Decider, isMemberOfDefault: boolean): Circumstances {
    const besideBarrel = this.options.keptBarrels.has(decider.rule.libraryName);
    return { isMemberOfDefault, besideWhole: this.besideWhole.has(decider), besideBarrel };
  }
}

/**
 * Plans twice if some use keeps an entry. The other names of that specifier may then have to stay too, as their
 * modules would be a second copy: in `partial(f, _, 1)`, lodash/partial does not know the entry's `_` as a placeholder.
 */
export function planUses(bindings: readonly Binding[], options: PlanOptions): Plan {
  const usages = bindings.map((binding) => usageOf(binding, options.references, options.jsxFactories));
  const plan = new Planner(options).run(usages);
  const { keptBarrels } = plan;
  return keptBarrels.size === options.keptBarrels.size ? plan : new Planner({ ...options, keptBarrels }).run(usages);
}
