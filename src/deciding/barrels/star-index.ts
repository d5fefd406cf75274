import type { ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { isScript } from '../../resolve/extensions';

interface Index {
  /** The sources of `export *` that might offer each name. */
  byName: Map<string, string[]>;
  /** Sources that might offer any name, as far as can be told. */
  open: string[];
}

/** Knows which `export *` of a barrel a name may come through, so that a barrel is searched once, not once per name. */
export class StarIndex {
  private readonly underWay = new Set<string>();

  constructor(private readonly graph: ModuleGraph) {}

  sourcesFor(barrel: string, exportName: string): string[] {
    const { byName, open } = this.indexOf(barrel);
    const named = byName.get(exportName) ?? [];
    return open.length
      ? this.graph.records.exportsOf(barrel).stars.filter((star) => named.includes(star) || open.includes(star))
      : named;
  }

  private indexOf(barrel: string): Index {
    return this.graph.remember(`stars\0${barrel}`, () => {
      const index: Index = { byName: new Map(), open: [] };
      this.underWay.add(barrel);
      for (const source of new Set(this.graph.records.exportsOf(barrel).stars)) {
        const file = this.graph.resolver.strict.fileOf(source, barrel);
        const names = file !== undefined && isScript(file) ? ifReadable(() => this.possibleNames(file)) : undefined;
        if (!names) index.open.push(source);
        for (const name of new Set(names)) index.byName.set(name, [...(index.byName.get(name) ?? []), source]);
      }
      this.underWay.delete(barrel);
      return index;
    });
  }

  private possibleNames(file: string): readonly string[] | undefined {
    const { exports, stars, incomplete, forwardsTo } = this.graph.records.exportsOf(file);
    const own = exports.map(([name]) => name);
    if (!stars.length && !incomplete && forwardsTo === undefined) return own;
    // Barrels may export each other, and a chain of them may be deeper than the stack.
    if (incomplete || forwardsTo !== undefined || this.underWay.has(file) || this.underWay.size > 32) return undefined;
    const { byName, open } = this.indexOf(file);
    return open.length ? undefined : [...own, ...byName.keys()];
  }
}
