import type * as t from '@babel/types';
import { DiagnosticError } from '../../diagnostics/diagnostic';
import type { Circumstances, Decider } from '../../deciding/decide';
import type { Target } from '../../deciding/target';
import { positionOf } from './ast-path';
import { isCatchAll } from './declarations';

/** Gives a failing callback the position of the use that it was called for. */
export function withPosition<Result>(node: t.Node, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof DiagnosticError) error.diagnostic.position ??= positionOf(node);
    throw error;
  }
}

const onEntry = new WeakMap<Target, Target>();

/** An unwrapped value is copied to a `var`, which would not follow later changes of the export as an import does. */
function withLiveBinding(target: Target): Target {
  if (!target.module?.unwrap) return target;
  const staying = onEntry.get(target) ?? {
    ...target,
    module: undefined,
    entryReason: 'interop',
    leading: [],
    trailing: [],
  };
  onEntry.set(target, staying);
  return staying;
}

/** The target for an import or re-export. `imported` holds the targets of this file's earlier plans. */
export function targetOf(
  decider: Decider,
  exportName: string,
  circumstances: Circumstances,
  imported: ReadonlyMap<Target, unknown> | undefined,
): Target {
  if (circumstances.besideEntry && imported?.size) {
    // A name that was split before the entry had to stay must not get a second value.
    const earlier = decider.target(exportName, { ...circumstances, besideEntry: false });
    if (imported.has(earlier)) return earlier;
  }
  const target = decider.target(exportName, circumstances);
  return isCatchAll(decider) ? withLiveBinding(target) : target;
}

/**
 * Whether a name that stays loads an entry, which the file's other names then have to reckon with. One that is not
 * exported is most likely a type. Under a dev server that pre-bundles the package, every name stays anyway.
 */
export function loadsEntry({ entryReason }: Target, exportName: string): boolean {
  // The default import of CommonJS is its whole `exports`, which no export declares.
  return entryReason === 'not-exported' ? exportName === 'default' : entryReason !== 'prebundled';
}
