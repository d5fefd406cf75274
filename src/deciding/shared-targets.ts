import { idOf, Memo } from '../files/memo';
import type { Context } from './context';
import type { Target } from './target';

const stores = new Memo<string, Map<string, Target>>();

/** The targets that a convention has given in other files, where it would give the same in this one. */
export function sharedTargets(context: Context): Map<string, Target> | undefined {
  const { rule, library, packageLoading, linking, host } = context;
  if (rule.auto || !rule.convention.dependsOnlyOnNames || packageLoading || linking.fullySpecified) return undefined;
  if (host.explains || (!library && (host.resolve || host.resolverOptions.aliases))) return undefined;
  return stores.get(`${idOf(rule)} ${idOf(library)}`, () => new Map());
}
