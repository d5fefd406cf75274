/** What is taken from a module. `exports` is a CommonJS module's whole `module.exports`. */
export type Imported = { kind: 'named'; name: string } | { kind: 'default' | 'namespace' | 'exports' };

export interface ReExport {
  source: string;
  imported: Imported;
}

/** What a module exports and does when it loads, as far as its text tells. */
export interface Summary {
  format: 'esm' | 'cjs';
  /** CommonJS that sets `__esModule`. */
  marksEsModule: boolean;
  /** `own` for a value that the module defines itself. */
  exports: Map<string, ReExport | 'own'>;
  stars: string[];
  /** The source in `module.exports = require(source)`. */
  forwardsTo?: string;
  /** It may have exports that are not listed. */
  incomplete: boolean;
  /** Code that was not understood may change even the listed exports. */
  rewritesExports: boolean;
  /** Every source, in the order of loading. */
  sources: string[];
  /** Sources loaded only for their side effects. */
  bareImports: string[];
  runsCode: boolean;
  /** Sources whose values its code handles, as in `Button.Group = Group`. */
  mayChange: Set<string>;
}

/** What a module does with its imports while it is loading, which decides whether a cycle through it is fragile. */
export interface LoadTime {
  /** The sources that really load. Types, and a `require` in a function that is not yet called, do not. */
  loaded: string[];
  /** The sources whose values it reads, as in `class Loop extends Chain`. */
  read: string[];
  /** For each of `read`, the export names that it reads, with `*` for the module as a whole. */
  readNames: string[][];
  /** The sources of its `export *`. */
  stars: string[];
  isEsm: boolean;
  /** It assigns to `module.exports`. */
  replacesExports: boolean;
}

export function emptySummary(format: Summary['format']): Summary {
  return {
    format,
    marksEsModule: false,
    exports: new Map(),
    stars: [],
    incomplete: false,
    rewritesExports: false,
    sources: [],
    bareImports: [],
    runsCode: false,
    mayChange: new Set(),
  };
}

export const importedAs = (exportName: string): Imported =>
  exportName === 'default' ? { kind: 'default' } : { kind: 'named', name: exportName };
