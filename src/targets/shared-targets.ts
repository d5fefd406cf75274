import type { Rule } from '../options/rule';
import type { Context } from './context';
import type { Target } from './target';

interface Store {
  targets: Map<string, Target>;
  trustedUntil: number;
}

const stores = new WeakMap<Rule, WeakMap<object, Store>>();

/** The targets that a convention has given in other files, where it would give the same in this one. */
export function sharedTargets({ rule, library, packageLoading, linking }: Context): Map<string, Target> | undefined {
  if (!rule.convention.dependsOnlyOnNames || packageLoading || linking.fullySpecified) return undefined;
  let byLibrary = stores.get(rule);
  if (!byLibrary) stores.set(rule, (byLibrary = new WeakMap()));
  let store = byLibrary.get(library ?? rule);
  if (!store || Date.now() >= store.trustedUntil)
    byLibrary.set(library ?? rule, (store = { targets: new Map(), trustedUntil: library?.trustedUntil() ?? Infinity }));
  return store.targets;
}
