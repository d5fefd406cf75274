import type * as t from '@babel/types';
import { DiagnosticError } from '../diagnostics/diagnostic';
import type { EntryReason } from '../diagnostics/entry-reasons';
import type { Circumstances, Decider } from '../targets/decide';
import type { Target } from '../targets/target';
import { isObject, type Binding } from './declarations';
import type { Reporter } from './reporter';
import type { Need, Plan } from './plan';
import { mayBecomeMetadata, turnOf } from './reference-facts';
import type { Reference, References } from './references';
import { positionOf } from './site';
import { usageOf, type Usage } from './usage';

export interface Situation {
  references: References;
  reporter: Reporter;
  /** Names that JSX will be compiled to use. */
  pinned: readonly string[];
  /** Bind the file's own names, rather than renaming their references. */
  keepsNames: boolean;
  /** Whatever types are in the tree now will be in the output. */
  typesStay: boolean;
  /** Targets that an earlier plan for this file has imported. */
  imported?: ReadonlyMap<Target, unknown>;
}

/** Turns one file's uses into targets and the edits that they call for. */
class Planner {
  private readonly needs = new Map<Target, Need>();
  private readonly plan: Plan = { needs: [], rewrites: [], reexports: new Map(), staying: new Set(), typed: new Map() };
  private readonly besideWhole = new Set<Decider>();
  private readonly assigned = new Map<Decider, Set<string | undefined>>();

  constructor(private readonly situation: Situation) {}

  run(bindings: readonly Binding[]): Plan {
    const usages = bindings.map((binding) => usageOf(binding, this.situation.references, this.situation.pinned));
    for (const { binding, firstUse, objectUses } of usages) {
      if (firstUse && isObject(binding) && binding.decider.rule.convention.whole) this.besideWhole.add(binding.decider);
      for (const use of objectUses) {
        if (use.kind === 'whole' && use.assigned !== undefined)
          this.assigned.set(
            binding.decider,
            (this.assigned.get(binding.decider) ?? new Set<string>()).add(use.assigned),
          );
      }
    }
    for (const usage of usages) this.planBinding(usage);
    return this.plan;
  }

  private planBinding(usage: Usage): void {
    const { binding, firstUse, types } = usage;
    const { references, typesStay, keepsNames } = this.situation;
    let isBound = false;
    if (references.evalCall && binding.local !== undefined && !binding.isMarkedType && (firstUse || !types.length)) {
      // Evaluated code can reach the value only by the file's own name for it.
      isBound = this.planUsed({ ...usage, isPinned: true }, firstUse ?? references.evalCall, 'eval');
    } else if (firstUse) isBound = this.planUsed(usage, firstUse, 'object-escapes');

    const [firstType] = types;
    if (!firstType || !typesStay || this.plan.staying.has(binding) || (isBound && (keepsNames || usage.isPinned)))
      return;
    // Whether such a name is a class or only a type is for TypeScript to say.
    if (!binding.isMarkedType && types.some(mayBecomeMetadata)) this.plan.staying.add(binding);
    else this.plan.typed.set(binding, firstType);
  }

  /** Tells whether the binding as a whole now comes from another module. */
  private planUsed(usage: Usage, firstUse: t.Node, unseenReason: EntryReason): boolean {
    const { binding } = usage;
    const { decider, imported } = binding;
    if (this.assigned.get(decider)?.has(imported)) return this.stay(binding);
    if (!isObject(binding)) {
      // Unused, the name may be a type, which has no module.
      if (!usage.firstUse) return this.stay(binding, unseenReason, firstUse);
      return this.bind(
        usage,
        this.ask(binding, false, firstUse, (circumstances) => decider.target(imported, circumstances)),
        firstUse,
      );
    }
    const whole = this.ask(binding, false, firstUse, (circumstances) =>
      decider.whole(imported === '*' ? '*' : 'default', circumstances),
    );
    if (whole) return this.bind(usage, whole, firstUse);
    if (usage.isPinned || binding.local === undefined)
      return this.stay(binding, unseenReason, this.situation.references.evalCall ?? firstUse);
    this.planMembers(usage);
    return false;
  }

  private bind({ binding, values, isPinned }: Usage, target: Target, firstUse: t.Node): boolean {
    const need = this.need(
      binding,
      isObject(binding) ? (binding.local ?? 'default') : binding.imported,
      target,
      firstUse,
      values,
    );
    if (!target.module) return this.stay(binding);
    if (binding.local !== undefined && (this.situation.keepsNames || isPinned)) need.keptNames.push(binding.local);
    else {
      need.isRenamed = true;
      if (binding.local === undefined) this.plan.reexports.set(binding, need);
      for (const { site } of values) this.plan.rewrites.push({ kind: 'identifier', site, need });
    }
    return true;
  }

  private planMembers({ binding, values, objectUses }: Usage): void {
    const targetOf = (name: string, node: t.Node): Target =>
      this.ask(binding, binding.imported === 'default', node, (circumstances) =>
        binding.decider.target(name, circumstances),
      );

    // If any use needs the object, all members are read from it: it may have been changed, and it is loaded anyway.
    objectUses.forEach((use, index) => {
      const node = values[index]?.site.node ?? binding.specifier;
      if (use.kind === 'whole') return void this.stay(binding, use.reason, node);
      const method = use.names.find((name) => targetOf(name, node).entryReason === 'whole-object-method');
      if (method !== undefined) this.stay(binding, 'whole-object-method', node, method);
    });
    if (this.plan.staying.has(binding)) return;

    objectUses.forEach((use, index) => {
      if (use.kind === 'whole') return;
      const { site } = use;
      const members = use.names.map((name): [string, Need | undefined] => {
        const isAssigned = this.assigned.get(binding.decider)?.has(name);
        const need = isAssigned
          ? undefined
          : this.need(binding, name, targetOf(name, site.node), site.node, values.slice(index, index + 1));
        if (need?.target.module) need.isRenamed = true;
        else this.stay(binding);
        return [name, need?.target.module && need];
      });
      const need = members[0]?.[1];
      if (use.kind === 'member' && need) this.plan.rewrites.push({ kind: 'member', site, need });
      if (use.kind === 'destructuring' && (!members.length || members.some(([, member]) => member)))
        this.plan.rewrites.push({ kind: 'destructuring', site, members });
    });
  }

  private stay(
    binding: Binding,
    reason?: EntryReason,
    node: t.Node = binding.specifier,
    name = binding.local ?? binding.imported,
  ): false {
    this.plan.staying.add(binding);
    if (reason) this.situation.reporter.noteEntryUse(binding.decider.rule, reason, node, name);
    return false;
  }

  private need(binding: Binding, name: string, target: Target, node: t.Node, references: readonly Reference[]): Need {
    let need = this.needs.get(target);
    if (!need) {
      this.needs.set(
        target,
        (need = { name, target, binding, turn: Infinity, place: Infinity, keptNames: [], isRenamed: false }),
      );
      this.plan.needs.push(need);
      if (!this.situation.imported?.has(target))
        this.situation.reporter.noteTarget(binding.decider.rule, name, target, node);
    }
    for (const reference of references) {
      const turn = turnOf(reference);
      if (turn >= need.turn) continue;
      need.turn = turn;
      need.place = reference.site.entered;
    }
    return need;
  }

  /** Gives a failing callback the position of the use that it was called for. */
  private ask<Answer>(
    { decider }: Binding,
    isMemberOfDefault: boolean,
    node: t.Node,
    question: (circumstances: Circumstances) => Answer,
  ): Answer {
    try {
      return question({ isMemberOfDefault, besideWhole: this.besideWhole.has(decider) });
    } catch (error) {
      if (error instanceof DiagnosticError) error.diagnostic.position ??= positionOf(node);
      throw error;
    }
  }
}

export function planUses(bindings: readonly Binding[], situation: Situation): Plan {
  return new Planner(situation).run(bindings);
}
