import { isInstalled } from '../../files/paths';
import type { LoadTime } from '../../modules/load-time/types';
import { hasImports, type ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';

/** What a module with a side effect changes: the files whose values it writes to or calls, and the names of globals. */
interface Change {
  effect: string;
  files: Set<string | undefined>;
  globals: Set<string>;
}

const loadTimeOf = (graph: ModuleGraph, file: string): LoadTime | undefined =>
  hasImports(file) ? ifReadable(() => graph.records.loadTimeOf(file)) : undefined;

function changeBy(graph: ModuleGraph, effect: string): Change {
  const change: Change = { effect, files: new Set(), globals: new Set() };
  for (const { kind, source, text } of loadTimeOf(graph, effect)?.effects ?? []) {
    if (source !== undefined) change.files.add(graph.resolver.fileOf(source, effect));
    // Finding the readers of a global takes a parse of every module, which is too slow for a package.
    const name = kind === 'writes-global' && !isInstalled(effect) && /([\w$]+)\W*?(?:=|$)/.exec(text)?.[1];
    if (name) change.globals.add(name);
  }
  return change;
}

/**
 * The modules that read, as they load, what a side effect changes: `const mode = globalThis.mode` beside
 * `globalThis.mode = 'set'`. Such a module has to stay on its side of the effect. `mayMatter` picks the pairs to look at.
 */
export function readersOfEffects(
  graph: ModuleGraph,
  files: readonly string[],
  effects: ReadonlySet<string>,
  mayMatter: (file: string, effect: string) => boolean = () => true,
): string[] {
  const changes = files
    .filter((file) => effects.has(file))
    .map((effect) => changeBy(graph, effect))
    .filter((change) => change.files.size + change.globals.size);
  return files.filter((file) => {
    const others = changes.filter(({ effect }) => effect !== file && mayMatter(file, effect));
    if (!others.length) return false;
    const changed = [...graph.importsOf(file).inner, ...graph.outerImportsOf(file)].filter((edge) =>
      others.some((change) => change.files.has(edge.file)),
    );
    const isChanged = (name: string): boolean => others.some((change) => change.globals.has(name));
    if (!changed.length && !others.some((change) => change.globals.size)) return false;
    const { uses = [], globals = [] } = loadTimeOf(graph, file) ?? {};
    return (
      uses.some((use) => changed.some(({ source }) => source === use.source)) ||
      globals.some((path) => path.split('.').some(isChanged))
    );
  });
}
