import type { EntryReason } from '../../diagnostics/entry-reasons';
import { newTarget, type Target } from '../../deciding/target';

/** The same export, left on its barrel. */
export const staying = ({ origin }: Target, entryReason: EntryReason): Target => newTarget(origin, { entryReason });
