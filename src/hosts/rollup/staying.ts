import type { EntryReason } from '../../diagnostics/entry-reasons';
import { newTarget, type Target } from '../../targets/target';

/** The same export, left on its barrel. */
export const staying = ({ origin }: Target, entryReason: EntryReason): Target => newTarget(origin, { entryReason });
