import type * as t from '@babel/types';
import type { Target } from '../../deciding/target';
import type { StayReason } from '../../diagnostics/stay-reasons';
import type { Binding } from './declarations';
import type { Plan, PlannedImport } from './plan';
import type { Reference } from './reference';
import { visitOrderOf } from './reference-facts';
import { loadsBarrel } from './target-of';

/** Records in a plan which imports to add, and which bindings stay. */
export class PlanBuilder {
  readonly plan: Plan;
  private readonly byTarget = new Map<Target, PlannedImport>();

  /** `imported` holds the targets of this file's earlier plans, which have been reported already. */
  constructor(
    keptBarrels: ReadonlySet<string>,
    private readonly imported: ReadonlyMap<Target, unknown> | undefined,
  ) {
    this.plan = {
      plannedImports: [],
      rewrites: [],
      reexports: new Map(),
      calls: new Map(),
      staying: new Set(),
      typed: new Map(),
      keptBarrels: new Set(keptBarrels),
      outcomes: [],
    };
  }

  /** Leaves the binding on the entry. Gives false, for callers that tell whether it was split. */
  stay(
    binding: Binding,
    reason?: StayReason,
    node: t.Node = binding.specifier,
    name = binding.local ?? binding.exportName,
  ): false {
    const { decider } = binding;
    this.plan.staying.add(binding);
    this.plan.keptBarrels.add(decider.rule.libraryName);
    if (reason) this.plan.outcomes.push({ decider, node, name, reason });
    return false;
  }

  /** Plans the target's module and styles once. Without a module, the binding stays. */
  addImport(
    binding: Binding,
    exportName: string,
    target: Target,
    node: t.Node,
    references: readonly Reference[],
  ): PlannedImport {
    const { plan } = this;
    let planned = this.byTarget.get(target);
    if (!planned) {
      planned = { exportName, target, binding, visitOrder: Infinity, sourceOrder: 0, keptNames: [], isRenamed: false };
      this.byTarget.set(target, planned);
      plan.plannedImports.push(planned);
      if (!this.imported?.has(target)) plan.outcomes.push({ decider: binding.decider, node, exportName, target });
    }
    for (const reference of references) {
      const visitOrder = visitOrderOf(reference);
      if (visitOrder >= planned.visitOrder) continue;
      planned.visitOrder = visitOrder;
      planned.sourceOrder = reference.astPath.enterIndex;
    }
    if (!target.module && loadsBarrel(target, exportName)) this.stay(binding);
    else if (!target.module) plan.staying.add(binding);
    return planned;
  }
}
