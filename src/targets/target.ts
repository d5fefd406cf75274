import type { Diagnostic } from '../diagnostics/diagnostic';
import type { EntryReason } from '../diagnostics/entry-reasons';
import type { StepReport } from '../diagnostics/report';
import type { ModuleImport, Unwrap } from '../library/barrels/interop';

export type { ModuleImport, Unwrap };

/** `corrected`: the convention's path did not work, and the library was read instead. */
export type Origin = 'convention' | 'override' | 'auto' | 'corrected' | 'whole';

/** Everything that one export becomes. */
export interface Target {
  /** Unset when the export stays on the entry. It may still have styles. */
  module?: ModuleImport;
  /** Set when the whole library is loaded. */
  entryReason?: EntryReason;
  origin: Origin;
  styles: string[];
  /** Imported once, ahead of and after all the modules and styles. */
  leading: string[];
  trailing: string[];
  /** Its style is written even if another export has the same. */
  repeatsStyle: boolean;
  /** The computed path that did not work. */
  wrongPath?: string;
  skippedStyles: string[];
  warnings: Diagnostic[];
  /** The barrels that the module is imported instead of, outermost first. A mock of any of them would be missed. */
  skippedBarrels: string[];
  /** How it was decided, for `explain`. */
  steps: StepReport[];
}

/** Its module was found by reading the library, not spelled by the options. */
export const wasRead = ({ origin }: Target): boolean => origin === 'auto' || origin === 'corrected';

export function newTarget(origin: Origin, fields: Partial<Target>): Target {
  return {
    origin,
    styles: [],
    leading: [],
    trailing: [],
    repeatsStyle: false,
    skippedStyles: [],
    warnings: [],
    skippedBarrels: [],
    steps: [],
    ...fields,
  };
}
