import type * as t from '@babel/types';
import type { Decider } from '../../deciding/decide';
import { dynamicImportText, pathsOf, requireText, type Member } from './call-text';
import type { CallKind, DeciderSource } from './deciders';
import type { Load } from './destructured-calls';
import { isUnchanged, mockedBy } from './loads';
import type { Plan } from './plan';
import { withPosition } from './target-of';

/** A destructured `require()` or `import()` that a rule with `auto` applies to. */
export interface SplittableCall {
  kind: CallKind;
  node: t.Node;
  decider: Decider;
  exportNames: string[];
}

/** Each is a request that waits for the one before it. Beyond a few, one request for the barrel is quicker. */
const MAX_CHAINED_IMPORTS = 8;

/** Separates the calls that may be split from the loads that stay as written. */
export function separateCalls(
  loads: readonly Load[],
  deciders: DeciderSource,
): { calls: SplittableCall[]; others: Load[] } {
  const mocked = mockedBy(loads);
  const calls: SplittableCall[] = [];
  const others: Load[] = [];
  for (const load of loads) {
    const { specifier, node, exportNames } = load;
    const kind = load.reason === 'require' ? 'require' : 'dynamic-import';
    const decider = exportNames && !mocked.has(specifier) && isUnchanged(load) && deciders.forCall(specifier, kind);
    if (decider) calls.push({ kind, node, decider, exportNames });
    else others.push(load);
  }
  return { calls, others };
}

/** Adds to the plan an expression that gives the same names as the call, at the same moment. */
export function planCall(
  { kind, node, decider, exportNames }: SplittableCall,
  besideBarrel: boolean,
  plan: Plan,
): void {
  const specifier = decider.rule.libraryName;
  const members = exportNames.map((exportName): Member => {
    const circumstances = { isMemberOfDefault: false, besideWhole: false, besideBarrel };
    const target = withPosition(node, () => decider.target(exportName, circumstances));

    return { exportName, target, module: target.module ?? { path: specifier, imported: exportName } };
  });
  const { leading, main, trailing } = pathsOf(members);
  if (kind === 'dynamic-import' && leading.length + trailing.length > MAX_CHAINED_IMPORTS) {
    plan.keptBarrels.add(specifier);
    plan.outcomes.push({ decider, node, reason: kind });
    return;
  }
  for (const { exportName, target } of members) {
    plan.outcomes.push({ decider, node, exportName, target });
    // Unlike an import, a pattern cannot name a type, so a name that is not exported loads the entry too.
    if (!target.module && target.stayReason !== 'prebundled') plan.keptBarrels.add(specifier);
  }
  if (leading.length || trailing.length || main.some((path) => path !== specifier))
    plan.calls.set(node, kind === 'require' ? requireText(members) : dynamicImportText(members));
}
