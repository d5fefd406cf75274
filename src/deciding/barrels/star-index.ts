import { ifReadable, isScript, outline, summaryOf } from '../../modules/source-module';
import { Memo } from '../../files/memo';
import type { Resolver } from '../../resolve/resolver';

interface Index {
  /** The sources of `export *` that might offer each name. */
  byName: Map<string, string[]>;
  /** Sources that might offer any name, as far as can be told. */
  open: string[];
}

/** Knows which `export *` of a barrel a name may come through, so that a barrel is searched once, not once per name. */
export class StarIndex {
  private readonly indexes = new Memo<string, Index>();
  private readonly underWay = new Set<string>();

  constructor(private readonly resolver: Resolver) {}

  sourcesFor(barrel: string, exportName: string): string[] {
    const { byName, open } = this.indexOf(barrel);
    const named = byName.get(exportName) ?? [];
    return open.length ? summaryOf(barrel).stars.filter((star) => named.includes(star) || open.includes(star)) : named;
  }

  private indexOf(barrel: string): Index {
    return this.indexes.get(barrel, () => {
      const index: Index = { byName: new Map(), open: [] };
      this.underWay.add(barrel);
      for (const source of new Set(summaryOf(barrel).stars)) {
        const file = this.resolver.strict.fileOf(source, barrel);
        const names = file !== undefined && isScript(file) ? ifReadable(() => this.possibleNames(file)) : undefined;
        if (!names) index.open.push(source);
        for (const name of new Set(names)) index.byName.set(name, [...(index.byName.get(name) ?? []), source]);
      }
      this.underWay.delete(barrel);
      return index;
    });
  }

  private possibleNames(file: string): readonly string[] | undefined {
    const { possibleNames } = outline(file);
    if (possibleNames) return possibleNames;
    const { exports, incomplete, forwardsTo } = summaryOf(file);
    // Barrels may export each other, and a chain of them may be deeper than the stack.
    if (incomplete || forwardsTo !== undefined || this.underWay.has(file) || this.underWay.size > 32) return undefined;
    const { byName, open } = this.indexOf(file);
    return open.length ? undefined : [...exports.keys(), ...byName.keys()];
  }
}
