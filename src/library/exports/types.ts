/** What is taken from a module. `exports` is a CommonJS module's whole `module.exports`. */
export type Pick = { kind: 'named'; name: string } | { kind: 'default' | 'namespace' | 'exports' };

export interface Link {
  source: string;
  pick: Pick;
}

/** What a module exports and does when it loads, as far as its text tells. */
export interface Summary {
  format: 'esm' | 'cjs';
  /** CommonJS that sets `__esModule`. */
  marksEsModule: boolean;
  /** `own` for a value that the module defines itself. */
  exports: Map<string, Link | 'own'>;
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
  /** Sources whose values that code handles, and so may change. */
  touched: Set<string>;
  /** Its `"use client"` or `"use server"` directive. */
  boundary?: string;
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
    touched: new Set(),
  };
}

export const pickOf = (name: string): Pick => (name === 'default' ? { kind: 'default' } : { kind: 'named', name });
