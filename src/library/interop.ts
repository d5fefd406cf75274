import { isDeclaredEsm } from './disk';
import type { Library } from './library';
import { sourceModule } from './source-module';
import type { Pick } from './summary/types';
import { marksEsModule } from './trace';

/** How the importer's output is linked. */
export interface Linking {
  fullySpecified: boolean;
  /** A default import of CommonJS may be its whole `exports`, as in Node and in webpack's strict ESM. */
  nodeInterop: boolean;
}

export interface ModuleImport {
  path: string;
  /** An export's name, `default`, or `*` for the namespace. */
  imported: string;
  /** When the import yields a CommonJS module's `exports`, whose `default` is the value. */
  unwrap?: 'if-marked' | 'always';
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
  { nodeInterop }: Linking,
): ModuleImport | undefined {
  const marked = marksEsModule(library, file);
  const take = (imported: string, unwrap?: ModuleImport['unwrap']): ModuleImport => ({ path, imported, unwrap });
  switch (pick.kind) {
    case 'default':
      return take('default', nodeInterop && marked ? 'if-marked' : undefined);
    case 'named':
      // Rolldown writes `exports.default` without the mark, which no import can name.
      if (pick.name === 'default') return take('default', marked === false ? 'always' : 'if-marked');
      return marked !== undefined && library.profile.nativeEsm && !isVisibleToNode(file, pick.name)
        ? undefined
        : take(pick.name);
    case 'namespace':
      return marked === undefined || (marked && !nodeInterop) ? take('*') : undefined;
    case 'exports':
      if (marked === false || file.endsWith('.json')) return take('default');
      return sourceModule(file) && !nodeInterop ? take('*') : undefined;
  }
}

export function isLoadableByNode(file: string): boolean {
  return /\.[cm]?js$/.test(file) && (isDeclaredEsm(file) || sourceModule(file)?.summary.format === 'cjs');
}
