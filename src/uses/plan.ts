import type * as t from '@babel/types';
import { DiagnosticError } from '../diagnostics/diagnostic';
import type { EntryReason } from '../diagnostics/entry-reasons';
import type { Circumstances, Decider } from '../targets/decide';
import type { Target } from '../targets/target';
import { isObject, type Binding } from './declarations';
import type { Ledger } from './ledger';
import { objectUseAt, type ObjectUse } from './object-use';
import { mayBecomeMetadata, turnOf } from './reference-facts';
import type { Reference, References } from './references';
import { positionOf, type Site } from './site';

/** One export that the file needs: its module, if it has one, and its styles. */
export interface Need {
  name: string;
  target: Target;
  /** The first binding that asks for it. */
  binding: Binding;
  /** Its first use, as babel-plugin-import counts. */
  turn: number;
  place: number;
  /** The file's own names that are to be bound to it. */
  keptNames: string[];
  /** Some use refers to it by a generated name. */
  isRenamed: boolean;
}

export type Rewrite =
  | { kind: 'identifier' | 'member'; site: Site; need: Need }
  /** A member without a need is still read from the object. */
  | { kind: 'destructuring'; site: Site; members: [name: string, need: Need | undefined][] };

export interface Plan {
  needs: Need[];
  rewrites: Rewrite[];
  reexports: Map<Binding, Need>;
  /** Bindings that stay on the entry. */
  staying: Set<Binding>;
  /** Bindings that only types still refer to, each with one such reference. */
  typed: Map<Binding, Reference>;
}

export interface Situation {
  references: References;
  ledger: Ledger;
  /** Names that JSX will be compiled to use. */
  pinned: readonly string[];
  /** Bind the file's own names, rather than renaming their references. */
  keepsNames: boolean;
  /** Whatever types are in the tree now will be in the output. */
  typesStay: boolean;
  /** Targets that an earlier plan for this file has imported. */
  imported?: ReadonlyMap<Target, unknown>;
}

interface Usage {
  binding: Binding;
  values: Reference[];
  types: Reference[];
  isPinned: boolean;
  /** Where it is first used as a value, if it is. */
  firstUse: t.Node | undefined;
  objectUses: ObjectUse[];
}

/** Turns one file's uses into targets and the edits that they call for. */
class Planner {
  private readonly needs = new Map<Target, Need>();
  private readonly plan: Plan = { needs: [], rewrites: [], reexports: new Map(), staying: new Set(), typed: new Map() };
  private readonly besideWhole = new Set<Decider>();
  private readonly assigned = new Map<Decider, Set<string | undefined>>();

  constructor(private readonly situation: Situation) {}

  run(bindings: readonly Binding[]): Plan {
    const usages = bindings.map((binding) => this.usageOf(binding));
    for (const { binding, firstUse, objectUses } of usages) {
      if (firstUse && isObject(binding) && binding.decider.rule.convention.whole) this.besideWhole.add(binding.decider);
      for (const use of objectUses) {
        if (use.kind === 'whole' && use.assigned !== undefined) this.assigned.set(binding.decider, (this.assigned.get(binding.decider) ?? new Set<string>()).add(use.assigned));
      }
    }
    for (const usage of usages) this.planBinding(usage);
    return this.plan;
  }

  private usageOf(binding: Binding): Usage {
    const { references, pinned } = this.situation;
    const all = binding.local === undefined ? [] : (references.byName.get(binding.local) ?? []);
    const isValueToo = !isObject(binding) && all.some(({ isType }) => !isType);
    const isValue = (reference: Reference): boolean => !binding.isMarkedType && (!reference.isType || (isValueToo && mayBecomeMetadata(reference)));
    const values = all.filter(isValue);
    const isPinned = references.hasJsx && binding.local !== undefined && pinned.includes(binding.local);
    const isUsedUnseen = !binding.isMarkedType && (isPinned || binding.local === undefined);
    return {
      binding,
      values,
      types: all.filter((reference) => !isValue(reference)),
      isPinned,
      firstUse: values[0]?.site.node ?? (isUsedUnseen ? binding.specifier : undefined),
      objectUses: isObject(binding) ? values.map(({ site }) => objectUseAt(site)) : [],
    };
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
    if (!firstType || !typesStay || this.plan.staying.has(binding) || (isBound && (keepsNames || usage.isPinned))) return;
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
      return this.bind(usage, this.ask(binding, false, firstUse, (circumstances) => decider.target(imported, circumstances)), firstUse);
    }
    const whole = this.ask(binding, false, firstUse, (circumstances) => decider.whole(imported === '*' ? '*' : 'default', circumstances));
    if (whole) return this.bind(usage, whole, firstUse);
    if (usage.isPinned || binding.local === undefined) return this.stay(binding, unseenReason, this.situation.references.evalCall ?? firstUse);
    this.planMembers(usage);
    return false;
  }

  private bind({ binding, values, isPinned }: Usage, target: Target, firstUse: t.Node): boolean {
    const need = this.need(binding, isObject(binding) ? (binding.local ?? 'default') : binding.imported, target, firstUse, values);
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
      this.ask(binding, binding.imported === 'default', node, (circumstances) => binding.decider.target(name, circumstances));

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
        const need = isAssigned ? undefined : this.need(binding, name, targetOf(name, site.node), site.node, values.slice(index, index + 1));
        if (need?.target.module) need.isRenamed = true;
        else this.stay(binding);
        return [name, need?.target.module && need];
      });
      const need = members[0]?.[1];
      if (use.kind === 'member' && need) this.plan.rewrites.push({ kind: 'member', site, need });
      if (use.kind === 'destructuring' && (!members.length || members.some(([, member]) => member))) this.plan.rewrites.push({ kind: 'destructuring', site, members });
    });
  }

  private stay(binding: Binding, reason?: EntryReason, node: t.Node = binding.specifier, name = binding.local ?? binding.imported): false {
    this.plan.staying.add(binding);
    if (reason) this.situation.ledger.noteEntryUse(binding.decider.rule, reason, node, name);
    return false;
  }

  private need(binding: Binding, name: string, target: Target, node: t.Node, references: readonly Reference[]): Need {
    let need = this.needs.get(target);
    if (!need) {
      this.needs.set(target, (need = { name, target, binding, turn: Infinity, place: Infinity, keptNames: [], isRenamed: false }));
      this.plan.needs.push(need);
      if (!this.situation.imported?.has(target)) this.situation.ledger.noteTarget(binding.decider.rule, name, target, node);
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
  private ask<Answer>({ decider }: Binding, viaDefault: boolean, node: t.Node, question: (circumstances: Circumstances) => Answer): Answer {
    try {
      return question({ viaDefault, besideWhole: this.besideWhole.has(decider) });
    } catch (error) {
      if (error instanceof DiagnosticError) error.diagnostic.position ??= positionOf(node);
      throw error;
    }
  }
}

export function planUses(bindings: readonly Binding[], situation: Situation): Plan {
  return new Planner(situation).run(bindings);
}

/** The names to look for, each with the identifier that declares it. */
export function wantedBy(bindings: Iterable<Binding>): Map<string, t.Node> {
  const wanted = new Map<string, t.Node>();
  for (const { local, specifier } of bindings) if (local !== undefined) wanted.set(local, specifier.local);
  return wanted;
}
