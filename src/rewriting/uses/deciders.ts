import type { Importer } from '../../deciding/context';
import { Decider, type Respell } from '../../deciding/decide';
import type { Host } from '../../deciding/host';
import { matchRule } from '../../deciding/match-rule';
import type { Reads } from '../../files/tracker';
import type { Rule } from '../../options/rule';
import { Dependencies } from '../../project/dependencies';
import type { ImportKind } from '../../resolve/resolver-options';

export type CallKind = Exclude<ImportKind, 'import'>;

export type DeciderSource = Pick<Deciders, 'get' | 'forCall'>;

/** One file's deciders, one for each specifier that a rule applies to. */
export class Deciders {
  /** All that was read for the file, also for the specifiers that are left alone. */
  readonly reads: Reads;
  private readonly bySpecifier = new Map<string, Decider | undefined>();

  constructor(
    private readonly importer: Importer,
    private readonly hostFor: (specifier: string) => Host | undefined,
    private readonly respell?: Respell,
  ) {
    this.reads = importer.project.files.tracker.newReads();
  }

  /** The paths that the file's output rests on, for the host's watcher and cache. */
  dependencies(): Dependencies {
    const dependencies = new Dependencies(this.importer.project, this.importer.filename);
    for (const decider of this.bySpecifier.values()) decider?.addDependencies(dependencies);

    return dependencies;
  }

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
      const decider = host && new Decider(rule, this.importer, host, kind, this.respell);
      if (decider) this.reads.sources.push(decider.reads);
      this.bySpecifier.set(key, decider?.applies ? decider : undefined);
    }
    return this.bySpecifier.get(key);
  }
}
