import { Answers } from '../../files/answers';
import type { ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { isScript, isStyleSheet } from '../../resolve/extensions';
import type { KeptOrder } from './kept-order';
import type { PositionedEdge } from './load-order';

type Order = ReadonlyMap<string, PositionedEdge>;

/** Which side of "use client" and "use server" the modules behind a barrel run on. */
interface Sides {
  /** Reached with no directive on the way, so on the importer's side. */
  plain: Set<string>;
  /** For a module under a directive, the import of the first module with that directive that loads it. */
  boundaries: Map<string, PositionedEdge[]>;
}

/** A module's "use client" or "use server". Throws an UnreadableModule. */
export const directiveOf = (graph: ModuleGraph, file: string): string | undefined =>
  isScript(file) ? graph.records.exportsOf(file).directive : undefined;

function sidesOf(graph: ModuleGraph, barrel: string, order: Order): Sides {
  const directiveIn = (file: string): string | undefined => ifReadable(() => directiveOf(graph, file));
  const sides: Sides = { plain: new Set(), boundaries: new Map() };
  const marked = [...order.values()].filter(({ file }) => directiveIn(file));
  if (!marked.length) return sides;

  const addLoadedBy = (file: string, files: Set<string>): void => {
    for (const edge of [...graph.importsOf(file).inner, ...graph.outerImportsOf(file)])
      if (order.has(edge.file) && !files.has(edge.file) && graph.loads(file, edge)) files.add(edge.file);
  };
  addLoadedBy(barrel, sides.plain);
  for (const file of sides.plain) if (!directiveIn(file)) addLoadedBy(file, sides.plain);

  const seen = new Set<string>();
  for (const edge of marked.filter(({ file }) => sides.plain.has(file))) {
    const directive = directiveIn(edge.file);
    const under = new Set<string>();
    addLoadedBy(edge.file, under);
    for (const file of under) {
      if (seen.size === seen.add(`${directive}\0${file}`).size) continue;
      sides.boundaries.set(file, [...(sides.boundaries.get(file) ?? []), edge]);
      addLoadedBy(file, under);
    }
  }
  return sides;
}

/** Keeps each side effect behind a barrel on the side where it ran. */
export class SideKeeper {
  private readonly sides: Answers<Order, Sides>;

  constructor(private readonly graph: ModuleGraph) {
    this.sides = new Answers(graph.files.tracker, new WeakMap());
  }

  /**
   * In the importer, the `import './database'` of a "use server" module would run in the browser, so that module is kept
   * in its place. A sheet reaches the page from either side.
   */
  importsOf(barrel: string, { imports, order }: KeptOrder): readonly PositionedEdge[] | 'directive-boundary' {
    if (!order || imports.every(({ file }) => isStyleSheet(file))) return imports;
    const { plain, boundaries } = this.sides.get(order, () => sidesOf(this.graph, barrel, order));
    const kept: PositionedEdge[] = [];
    for (const edge of imports) {
      const above = isStyleSheet(edge.file) ? undefined : boundaries.get(edge.file);
      if (!above) kept.push(edge);
      else if (!plain.has(edge.file)) kept.push(...above);
      // A client component that another one imports runs on one side. Any other module would have to run on both.
      else if (above.every(({ file }) => directiveOf(this.graph, file) === directiveOf(this.graph, edge.file)))
        kept.push(edge);
      else return 'directive-boundary';
    }
    return kept;
  }
}
