// What a module's text tells of its imports and exports. It is plain data, since it is stored as JSON.

/** An import, a re-export or a `require` call. */
export interface ModuleImport {
  source: string;
  kind: 'import' | 'export' | 'require';
  /** It takes nothing, as in `import './setup'`. */
  isBare?: true;
  /** Set if it takes nothing but these names, so that the catch-all could split it. */
  exportNames?: string[];
  /** False where only the load-time analysis can tell that it loads: it is in a function or a branch, or may be types. */
  isCertain: boolean;
  /** It has `with { type: 'json' }`, or a phase as in `import defer`. */
  hasAttributes?: true;
}

/** What is taken from a module. `exports` is a CommonJS module's whole `module.exports`. */
export type Imported = { kind: 'named'; name: string } | { kind: 'default' | 'namespace' | 'exports' };

export interface ReExport {
  source: string;
  imported: Imported;
  /** `exports.a = x.a` keeps the value that it had then. esbuild's `__toESM(x)` is a new object with the members of x. */
  isCopy?: true;
  /** `import all from './a.cjs'; const { b } = all;` gives the export `b` only if that file is CommonJS. */
  isOfDefault?: true;
}

export interface ModuleExports {
  format: 'esm' | 'cjs';
  /** CommonJS that sets `__esModule`. */
  marksEsModule: boolean;
  /** Its `"use client"` or `"use server"`. */
  directive?: string;
  /** The entries of a Map. `own` stands for a value that the module defines itself. */
  exports: [exportName: string, value: ReExport | 'own'][];
  /** The sources of its `export *`. */
  stars: string[];
  /** The source in `module.exports = require(source)`. */
  forwardsTo?: string;
  /** It may have exports that are not listed. */
  incomplete: boolean;
  /** Code that was not understood may change even the listed exports. */
  rewritesExports: boolean;
  /** Sources loaded only for their side effects: nothing is taken from them, or nothing that is used. */
  bareImports: string[];
  /** False if it is nothing but imports, re-exports and what a compiler writes for them. */
  hasOwnCode: boolean;
}

export const importedAs = (exportName: string): Imported =>
  exportName === 'default' ? { kind: 'default' } : { kind: 'named', name: exportName };
