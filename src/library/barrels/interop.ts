import { isDeclaredEsm } from '../files/disk';
import type { Library } from '../resolve/library';
import { sourceModule } from '../exports/source-module';
import type { Pick } from '../exports/types';
import { marksEsModule } from './trace';

/** How the importer's output is linked. */
export interface Linking {
  fullySpecified: boolean;
  /** A default import of CommonJS may be its whole `exports`, as in Node and in webpack's strict ESM. */
  nodeInterop: boolean;
  /** `import *` gives the very `exports` of a module marked `__esModule`, as with Babel. esbuild makes a copy. */
  keepsMarked: boolean;
  /** Imports become calls of Node's `require`, which does not mark an ES module. */
  requiresInNode: boolean;
}

/** When the value is the `default` of what the import yields. */
export type Unwrap = 'if-marked' | 'if-present' | 'always';

export interface ModuleImport {
  path: string;
  /** An export's name, `default`, or `*` for the namespace. */
  imported: string;
  unwrap?: Unwrap;
}

/** Node offers only those names of a CommonJS module that its lexer sees. */
function isVisibleToNode(file: string, name: string): boolean {
  const lexer = require('cjs-module-lexer') as typeof import('cjs-module-lexer');
  try {
    return lexer.parse(sourceModule(file)?.text ?? '').exports.includes(name);
  } catch {
    return false;
  }
}

/** The import that takes `pick` from a file, or undefined if no import gives that very value. */
export function importOf(
  library: Library,
  file: string,
  path: string,
  pick: Pick,
  { nodeInterop, keepsMarked, requiresInNode }: Linking,
): ModuleImport | undefined {
  const marked = marksEsModule(library, file);
  const take = (imported: string, unwrap?: Unwrap): ModuleImport => ({ path, imported, unwrap });
  switch (pick.kind) {
    case 'default':
      return take('default', nodeInterop && marked ? 'if-marked' : undefined);
    case 'named':
      // Rolldown writes `exports.default` without the mark, which no import can name.
      if (pick.name === 'default') return take('default', 'always');
      return marked !== undefined && library.resolverOptions.nativeEsm && !isVisibleToNode(file, pick.name)
        ? undefined
        : take(pick.name);
    case 'namespace':
    case 'exports': {
      if (pick.kind === 'exports' && (marked === false || file.endsWith('.json'))) return take('default');
      if (marked !== undefined) return marked && keepsMarked ? take('*') : undefined;
      const summary = sourceModule(file)?.summary;
      if (pick.kind === 'exports' && (!summary || nodeInterop)) return undefined;
      if (!summary || !requiresInNode) return take('*');
      // The interop helper copies an unmarked namespace, and keeps the real one as the copy's default.
      return summary.exports.has('default') ? undefined : take('*', 'if-present');
    }
  }
}

export function isLoadableByNode(file: string): boolean {
  return /\.[cm]?js$/.test(file) && (isDeclaredEsm(file) || sourceModule(file)?.summary.format === 'cjs');
}
