import type { Rule } from '../../options/rule';
import type { Importer } from '../../deciding/context';
import { Decider, type ImportKind } from '../../deciding/decide';
import type { Host } from '../../deciding/host';
import { matchRule } from '../../deciding/match-rule';

export type CallKind = Exclude<ImportKind, 'import'>;

/** One file's deciders, one for each specifier that a rule applies to. */
export class Deciders {
  private readonly bySpecifier = new Map<string, Decider | undefined>();

  constructor(
    private readonly importer: Required<Importer>,
    private readonly hostFor: (specifier: string) => Host | undefined,
  ) {}

  /** Gives undefined for a specifier that is to be left alone and unreported. */
  get(specifier: string): Decider | undefined {
    const rule = matchRule(this.importer.rules, specifier);
    return rule && this.create(rule, 'import');
  }

  /** A convention says nothing of what `require()` or `import()` yields, so only `auto` splits them. */
  forCall(specifier: string, kind: CallKind): Decider | undefined {
    const rule = matchRule(this.importer.rules, specifier);
    return rule?.auto ? this.create(rule, kind) : undefined;
  }

  private create(rule: Rule, kind: ImportKind): Decider | undefined {
    const key = kind === 'import' ? rule.libraryName : `${kind}\0${rule.libraryName}`;
    if (!this.bySpecifier.has(key)) {
      const host = this.hostFor(rule.libraryName);
      const decider = host && new Decider(rule, this.importer, host, kind);
      this.bySpecifier.set(key, decider?.applies ? decider : undefined);
    }
    return this.bySpecifier.get(key);
  }
}
