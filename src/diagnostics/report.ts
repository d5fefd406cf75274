import type { Diagnostic, Position } from './diagnostic';

/** One step of the decision: what it found, or why the export stays on the barrel. */
export interface StepReport {
  step: 'match the rule' | 'find the export' | 'check that skipping is safe' | 'choose a specifier' | 'add the styles';
  result: string;
  /** This step is the one that kept the export on the barrel. */
  stays?: true;
}

/** What one export became in one file. */
export interface ExportReport {
  name: string;
  position?: Position;
  /** What gave the path: `convention`, `override`, `auto`, `corrected` or `whole`. */
  origin: string;
  /** Unset when the export stays on the entry. `imported` is an export's name, `default` or `*`. */
  module?: {
    path: string;
    imported: string;
    /** Set when the value is the `.default` of what the import yields: `always`, `if-marked` or `if-present`. */
    unwrap?: string;
  };
  /** For the command: the file that provides the export, if it was found, also where the export stays on the entry. */
  moduleFile?: string;
  /** Only when Babel's caller has `onDemandReportOnly`, as the command's has. */
  steps?: StepReport[];
  styles: string[];
  /** Base sheets, and what a skipped barrel imports for its side effects. */
  carried: string[];
  /** The computed path that does not work. */
  wrongPath?: string;
  skippedStyles: string[];
}

export interface LibraryReport {
  /** The configured name, or the specifier that a pattern or the catch-all matched. */
  libraryName: string;
  /** For a pattern or the catch-all: the file that the specifier leads to. */
  barrel?: string;
  exports: ExportReport[];
  /** The uses that keep the library's entry loaded. */
  entryUses: Diagnostic[];
}

/** What the plugin did to one file. Babel returns it as `metadata.onDemand`. */
export interface FileReport {
  /** Every named library, whether or not the file uses it, and each barrel that a pattern or the catch-all matched. */
  libraries: LibraryReport[];
  warnings: Diagnostic[];
}
