import { isInstalled } from '../../files/paths';
import type { Imported } from '../../modules/record';
import type { ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { isScript } from '../../resolve/extensions';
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
  /** The source itself calls `require`, so no interop helper stands in between. */
  isRequireCall: boolean;
}

/** When the value is the `default` of what the import yields. */
export type Unwrap = 'if-marked' | 'if-present' | 'always';

export interface ProviderImport {
  path: string;
  /** An export's name, `default`, or `*` for the namespace. */
  imported: string;
  unwrap?: Unwrap;
}

/** The import that takes a value from a file, or undefined if no import gives that very value. */
export function importOf(
  graph: ModuleGraph,
  file: string,
  path: string,
  wanted: Imported,
  { nodeInterop, keepsMarked, requiresInNode, isRequireCall }: Linking,
): ProviderImport | undefined {
  const isMarked = marksEsModule(graph, file);
  const take = (imported: string, unwrap?: Unwrap): ProviderImport => ({ path, imported, unwrap });
  const isPlainValue = isMarked === false || file.endsWith('.json');
  if (isRequireCall) {
    if (wanted.kind === 'named') return take(wanted.name);
    if (wanted.kind === 'default') return isPlainValue ? take('*') : isScript(file) ? take('default') : undefined;
    return wanted.kind === 'exports' || isMarked ? take('*') : undefined;
  }
  switch (wanted.kind) {
    case 'default':
      return take('default', nodeInterop && isMarked ? 'if-marked' : undefined);
    case 'named': {
      // Rolldown writes `exports.default` without the mark, which no import can name.
      if (wanted.name === 'default') return take('default', 'always');
      const needsLexer = isMarked !== undefined && graph.resolver.options.nativeEsm;
      return needsLexer && !ifReadable(() => graph.records.namesVisibleToNode(file))?.includes(wanted.name)
        ? undefined
        : take(wanted.name);
    }
    case 'namespace':
    case 'exports': {
      if (wanted.kind === 'exports' && isPlainValue) return take('default');
      if (isMarked !== undefined) return isMarked && keepsMarked ? take('*') : undefined;
      if (wanted.kind === 'exports' && (!isScript(file) || nodeInterop)) return undefined;
      // The project's own modules are compiled along with the importer, which marks them.
      const isCompiled = !isInstalled(file) && !graph.files.isDeclaredEsm(file);
      if (!isScript(file) || !requiresInNode || isCompiled) return take('*');
      // The interop helper copies an unmarked namespace, and keeps the real one as the copy's default.
      return graph.records.exportNamed(file, 'default') ? undefined : take('*', 'if-present');
    }
  }
}

/** Whether every supported Node can load the file by `import`, or else by `require`. */
export function isLoadableByNode(graph: ModuleGraph, file: string, byImport: boolean): boolean {
  if (!/\.[cm]?js$/.test(file)) return false;
  if (graph.files.isDeclaredEsm(file)) return byImport;
  return ifReadable(() => graph.records.exportsOf(file).format === 'cjs') ?? false;
}

/** Whether a module surely has no default export, so that a default import of it would be undefined. */
export function lacksDefault(graph: ModuleGraph, file: string): boolean {
  const lacks = (): boolean => {
    if (!isScript(file)) return false;
    const { format, marksEsModule: isMarked, exports, incomplete, stars } = graph.records.exportsOf(file);
    return (
      (format === 'esm' || isMarked) &&
      !incomplete &&
      exports.length + stars.length > 0 &&
      !graph.records.exportNamed(file, 'default')
    );
  };
  return ifReadable(lacks) ?? false;
}
