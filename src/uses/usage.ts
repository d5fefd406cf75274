import type * as t from '@babel/types';
import { isObject, type Binding } from './declarations';
import { objectUseAt, type ObjectUse } from './object-use';
import { mayBecomeMetadata } from './reference-facts';
import type { Reference, References } from './references';

/** How a file uses one binding. */
export interface Usage {
  binding: Binding;
  values: Reference[];
  types: Reference[];
  isPinned: boolean;
  /** Where it is first used as a value, if it is. */
  firstUse: t.Node | undefined;
  objectUses: ObjectUse[];
}

export function usageOf(binding: Binding, references: References, pinned: readonly string[]): Usage {
  const all = binding.local === undefined ? [] : (references.byName.get(binding.local) ?? []);
  const isValueToo = !isObject(binding) && all.some(({ isType }) => !isType);
  const isValue = (reference: Reference): boolean =>
    !binding.isMarkedType && (!reference.isType || (isValueToo && mayBecomeMetadata(reference)));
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
