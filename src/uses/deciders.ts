import type { Rule } from '../options/rule';
import type { CallbackFile } from '../options/types';
import { Decider } from '../targets/decide';
import type { Host } from '../targets/host';
import { matchRule } from '../targets/match-rule';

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
    if (!rule) return undefined;
    if (!this.bySpecifier.has(specifier)) {
      const host = this.hostFor(specifier);
      const decider = host && new Decider(rule, this.importer, host);
      this.bySpecifier.set(specifier, decider?.applies ? decider : undefined);
    }
    return this.bySpecifier.get(specifier);
  }

  values(): Decider[] {
    return [...this.bySpecifier.values()].filter((decider) => decider !== undefined);
  }

  /** The files that deciders list themselves, rather than telling the host. */
  listedDependencies(): string[] {
    return this.values().flatMap((decider) => [...((decider as { watchFiles?: Iterable<string> }).watchFiles ?? [])]);
  }
}
