import type * as t from '@babel/types';
import { isCatchAll, isObject, type Binding, type Declaration } from './declarations';
import { objectUseAt, type ObjectUse } from './object-use';
import type { Reference, References } from './reference';
import { mayBecomeMetadata } from './reference-facts';

/** How a file uses one binding. */
export interface Usage {
  binding: Binding;
  values: Reference[];
  types: Reference[];
  /** Code that cannot be edited uses it by name: compiled JSX, or `eval`. */
  keepsName: boolean;
  /** Where it is first used as a value, if it is. */
  firstUse: t.Node | undefined;
  objectUses: ObjectUse[];
}

export function usageOf(binding: Binding, references: References, jsxFactories: readonly string[]): Usage {
  const all = binding.local === undefined ? [] : (references.byName.get(binding.local) ?? []);
  const isValueToo = !isObject(binding) && all.some(({ isType }) => !isType);
  const isValue = (reference: Reference): boolean =>
    !binding.isMarkedType && (!reference.isType || (isValueToo && mayBecomeMetadata(reference)));
  const values = all.filter(isValue);
  const keepsName = references.hasJsx && binding.local !== undefined && jsxFactories.includes(binding.local);
  const isUsedWithoutReference = !binding.isMarkedType && (keepsName || binding.local === undefined);
  return {
    binding,
    values,
    types: all.filter((reference) => !isValue(reference)),
    keepsName,
    firstUse: values[0]?.astPath.node ?? (isUsedWithoutReference ? binding.specifier : undefined),
    objectUses: isObject(binding) ? values.map(({ astPath }) => objectUseAt(astPath)) : [],
  };
}

/** The declarations under the catch-all from which no value is used. Removing one could drop a side effect. */
export function unusedDeclarations(usages: readonly Usage[]): Set<Declaration> {
  const unused = new Set<Declaration>();
  for (const { binding } of usages) if (isCatchAll(binding.decider)) unused.add(binding.declaration);
  for (const { binding, firstUse } of usages) if (firstUse) unused.delete(binding.declaration);
  return unused;
}
