import type * as t from '@babel/types';
import type { Decider } from '../../deciding/decide';
import type { Circumstances, Target } from '../../deciding/target';
import { DiagnosticError } from '../../diagnostics/diagnostic';
import { positionOf } from './ast-path';

/** Gives a failing callback the position of the use that it was called for. */
export function withPosition<Result>(node: t.Node, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof DiagnosticError) error.diagnostic.position ??= positionOf(node);
    throw error;
  }
}

/** The target for an import or re-export. `imported` holds the targets of this file's earlier plans. */
export function targetOf(
  decider: Decider,
  exportName: string,
  given: Circumstances,
  imported: ReadonlyMap<Target, unknown> | undefined,
): Target {
  const circumstances = { ...given, isLiveBinding: true };
  if (circumstances.besideBarrel && imported?.size) {
    // A name that was split before the entry had to stay must not get a second value.
    const earlier = decider.target(exportName, { ...circumstances, besideBarrel: false });
    if (imported.has(earlier)) return earlier;
  }
  return decider.target(exportName, circumstances);
}

/**
 * Whether a name that stays loads an entry, which the file's other names then have to reckon with. One that is not
 * exported is most likely a type. Under a dev server that pre-bundles the package, every name stays anyway.
 */
export function loadsBarrel({ stayReason }: Target, exportName: string): boolean {
  // The default import of CommonJS is its whole `exports`, which no export declares.
  return stayReason === 'not-exported' ? exportName === 'default' : stayReason !== 'prebundled';
}
