import type { Diagnostic, Position } from './diagnostic';

/** What one export became in one file. */
export interface ExportReport {
  name: string;
  position?: Position;
  /** What gave the path: `convention`, `override`, `auto`, `corrected` or `whole`. */
  origin: string;
  /** Unset when the export stays on the entry. `imported` is an export's name, `default` or `*`. */
  module?: { path: string; imported: string };
  styles: string[];
  /** Base sheets, and what a skipped barrel imports for its side effects. */
  carried: string[];
  /** The computed path that does not work. */
  wrongPath?: string;
  skippedStyles: string[];
}

export interface LibraryReport {
  libraryName: string;
  exports: ExportReport[];
  /** The uses that keep the library's entry loaded. */
  entryUses: Diagnostic[];
}

/** What the plugin did to one file. Babel returns it as `metadata.onDemand`. */
export interface FileReport {
  /** Every configured library, whether or not the file uses it. */
  libraries: LibraryReport[];
  warnings: Diagnostic[];
}
