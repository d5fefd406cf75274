import type { Rule } from '../options/rule';
import type { CallbackFile } from '../options/types';
import { Decider } from '../targets/decide';
import type { Host } from '../targets/host';
import { matchRule } from '../targets/match-rule';

export type CallKind = 'require' | 'dynamic-import';

/** One file's deciders, one for each specifier that a rule applies to. */
export class Deciders {
  private readonly bySpecifier = new Map<string, Decider | undefined>();

  constructor(
    private readonly rules: readonly Rule[],
    private readonly importer: { filename: string; file: CallbackFile },
    private readonly hostFor: (specifier: string) => Host | undefined,
  ) {}

  /** Gives undefined for a specifier that is to be left alone and unreported. */
  get(specifier: string): Decider | undefined {
    const rule = matchRule(this.rules, specifier);
    return rule && this.create(rule, undefined);
  }

  /** A convention says nothing of what `require()` or `import()` yields, so only `auto` splits them. */
  forCall(specifier: string, kind: CallKind): Decider | undefined {
    const rule = matchRule(this.rules, specifier);
    return rule?.auto ? this.create(rule, kind) : undefined;
  }

  private create(rule: Rule, kind: CallKind | undefined): Decider | undefined {
    const key = kind ? `${kind}\0${rule.libraryName}` : rule.libraryName;
    if (!this.bySpecifier.has(key)) {
      const host = this.hostFor(rule.libraryName);
      // The decision does not yet know the conditions of a call.
      const decider = host && !kind ? new Decider(rule, this.importer, host) : undefined;
      this.bySpecifier.set(key, decider?.applies ? decider : undefined);
    }
    return this.bySpecifier.get(key);
  }

  values(): Decider[] {
    return [...this.bySpecifier.values()].filter((decider) => decider !== undefined);
  }

  /** The files that deciders list themselves, rather than telling the host. */
  listedDependencies(): string[] {
    return this.values().flatMap((decider) => [...((decider as { watchFiles?: Iterable<string> }).watchFiles ?? [])]);
  }
}
