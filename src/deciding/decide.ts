import type { Answers } from '../files/answers';
import type { Reads } from '../files/tracker';
import type { Rule } from '../options/rule';
import type { Dependencies } from '../project/dependencies';
import { ifReadable } from '../project/records';
import { isScript } from '../resolve/extensions';
import type { ImportKind } from '../resolve/resolver-options';
import { Context, type Importer } from './context';
import type { Host } from './host';
import { splitImportFor } from './other-importer';
import { existingStyles } from './steps/add-styles';
import type { ChosenImports } from './steps/choose-specifier';
import { checkConfiguredPath } from './steps/configured-module';
import type { FoundExport } from './steps/find-export';
import { isReplaced, ruleApplies } from './steps/match';
import { decideExport } from './steps/run';
import { newTarget, stayingOn, type Circumstances, type Target } from './target';

/** May give the same target with other text for its paths, so that they can be found again in compiled code. */
export type Respell = (decider: Decider, decided: Decided) => Target | undefined;

export interface Decided {
  exportName: string;
  isMemberOfDefault: boolean;
  target: Target;
}

/** The one place that decides where an export lives and which styles go with it. One serves a specifier in one file. */
export class Decider {
  /** False if the specifier is to be left alone and unreported: it is excepted, or the catch-all has nothing to skip. */
  readonly applies: boolean;
  /** All that its decisions were read from. */
  readonly reads: Reads;
  private readonly context: Context;
  private readonly targets = new Map<string, Map<string, Target>>();
  private readonly wholes: Partial<Record<'default' | '*', Target>> = {};
  /** The barrels and modules that an export was followed through. Unset while no output rests on what was read. */
  private followedFiles?: string[];

  private isReplaced?: boolean;

  constructor(
    readonly rule: Rule,
    private readonly importer: Importer,
    host: Host,
    kind: ImportKind = 'import',
    private readonly respell?: Respell,
  ) {
    this.reads = importer.project.files.tracker.newReads();
    this.context = this.tracked(
      () =>
        new Context(rule, importer, host, kind, (context) =>
          splitImportFor(context, (...question) => new Decider(...question)),
        ),
    );
    this.applies = this.tracked(() => ruleApplies(this.context));
  }

  /** The file that the specifier leads to, if it is known. */
  get barrel(): string | undefined {
    return this.tracked(() => this.context.barrel);
  }

  /** Gives the same object for the same answer, so that an export is imported once. */
  target(exportName: string, circumstances: Circumstances): Target {
    const { isMemberOfDefault, besideBarrel, isMethodCall } = circumstances;
    const besideKey = `${Boolean(besideBarrel)} ${exportName}`;
    const known = this.targets.get(besideKey) ?? new Map<string, Target>();
    const key = `${isMemberOfDefault} ${Boolean(isMethodCall)}`;
    let target = known.get(key);
    if (target) return target;
    const decided = this.tracked(() =>
      this.forThisUse(exportName, this.sharedOrDecided(exportName, circumstances), circumstances),
    );
    // The export may itself be what keeps the barrel. Then the command gives that reason, and not "loaded anyway".
    const isBeside = decided.stayReason === 'beside-barrel' || decided.stayReason === 'second-copy';
    const alone =
      isBeside && this.importer.explains && this.target(exportName, { ...circumstances, besideBarrel: false });
    if (alone && alone.stayReason) return alone;
    const fresh = this.respell?.(this, { exportName, isMemberOfDefault, target: decided }) ?? decided;
    target = [...known.values()].find((other) => JSON.stringify(other) === JSON.stringify(fresh)) ?? fresh;
    this.targets.set(besideKey, known.set(key, target));
    return target;
  }

  /** Adds the paths that the output rests on. Staying on a barrel is right whatever the barrel becomes, and needs none. */
  addDependencies(dependencies: Dependencies): void {
    const { library } = this.context;
    const paths = [library?.manifestPath, ...(this.rule.convention.callbackFiles ?? []), ...(this.followedFiles ?? [])];
    for (const path of this.applies ? paths : []) if (path !== undefined) dependencies.followed.add(path);
    if (this.followedFiles) dependencies.reads.sources.push(this.reads);
  }

  /** What the library object itself becomes, if it has a module of its own. */
  whole(imported: 'default' | '*', circumstances: Circumstances): Target | undefined {
    return this.tracked(() => this.decideWhole(imported, circumstances));
  }

  private tracked<Value>(action: () => Value): Value {
    return this.importer.project.files.tracker.track(this.reads, action);
  }

  private decideWhole(imported: 'default' | '*', circumstances: Circumstances): Target | undefined {
    const { context, rule } = this;
    const { whole } = rule.convention;
    if (imported === 'default' && rule.overrides.has('default')) return this.target('default', circumstances);
    if (!whole || context.isCatchAll || (this.isReplaced ??= isReplaced(context))) return undefined;
    let target = this.wholes[imported];
    if (!target) {
      target = this.wholes[imported] = newTarget('whole', {
        stayReason: 'whole-library',
        module: rule.auto ? undefined : checkConfiguredPath(context, whole.path, imported)?.module,
      });
      target.styles = existingStyles(context, whole.styles, target);
    }
    return target;
  }

  /** A convention without callbacks gives the same in every file that finds the same library. */
  private sharedOrDecided(exportName: string, circumstances: Circumstances): Target {
    const { rule, library, packageLoading, linking, host, files } = this.context;
    const { project, explains, mayRespell } = this.importer;
    this.isReplaced ??= isReplaced(this.context);
    const isShared =
      !(rule.auto || circumstances.besideWhole || circumstances.besideBarrel || this.isReplaced || explains) &&
      rule.convention.dependsOnlyOnNames &&
      packageLoading === 'bundled' &&
      !linking.fullySpecified &&
      (library !== undefined || !(host.resolution.resolve || host.resolution.options.aliases));
    if (!isShared) return this.decide(exportName, circumstances);
    const byLibrary = project.cached(
      rule,
      `targets ${mayRespell}`,
      () => new WeakMap<object, Answers<string, Target>>(),
    );
    const shared = byLibrary.get(library ?? rule) ?? files.answers();
    byLibrary.set(library ?? rule, shared);
    const known = shared.find(exportName)?.value;
    // A path that had to be corrected was found by reading, for one importer.
    if (known) return known.origin === 'convention' ? known : this.decide(exportName, circumstances);
    return shared.set([exportName], () => this.decide(exportName, circumstances)).value;
  }

  /** The reasons to stay that lie in how the file uses the export, or in the project's tests. */
  private forThisUse(
    exportName: string,
    target: Target,
    { besideBarrel, isLiveBinding, isMethodCall }: Circumstances,
  ): Target {
    const { rule, kind, host, isCatchAll } = this.context;
    if (!target.module) return target;
    if (host.isMocked?.({ rule, barrel: this.context.barrel, exportName, target }))
      return newTarget(target.origin, { stayReason: 'mocked' });
    const { moduleFile = '' } = target;
    if (host.removesServerImports && target.keptFiles?.length) return stayingOn(target, 'side-effects');
    if (isMethodCall && isScript(moduleFile) && ifReadable(() => this.context.graph.records.usesThis(moduleFile)))
      return stayingOn(target, 'whole-object-method');
    // An unwrapped value is copied to a `var`.
    if (isLiveBinding && isCatchAll && target.module.unwrap) return stayingOn(target, 'interop');
    // The file may have changed the barrel: `require('lib').a = patched; const { a } = require('lib');`
    if (besideBarrel && kind !== 'import')
      return { ...stayingOn(target, kind), leading: target.styles.length ? target.leading : [] };
    return target;
  }

  private decide(exportName: string, circumstances: Circumstances): Target {
    const { target, found, imports } = decideExport(this.context, exportName, circumstances, Boolean(this.isReplaced));
    this.noteFollowed(found, imports);
    return target;
  }

  private noteFollowed({ origin, providers = [], unreadable }: FoundExport, imports: ChosenImports | undefined): void {
    const { context } = this;
    // Reading a callback's module is what makes an edit to it count as a change.
    for (const file of this.rule.convention.callbackFiles ?? []) context.files.readText(file);
    // A barrel with a syntax error is about to be mended.
    if ((origin !== 'auto' && origin !== 'corrected') || (context.isCatchAll && !imports && !unreadable)) return;
    const followed = [
      context.barrel,
      unreadable?.file,
      ...providers.map(({ file }) => file),
      ...(imports?.publicBarrels ?? []),
    ];
    (this.followedFiles ??= []).push(...followed.flatMap((file) => file ?? []));
  }
}
