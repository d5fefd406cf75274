import { posix } from 'node:path';
import { buildEntryOf, defaultExportOf, entryOf } from '../library/barrels/entry';
import { lacksDefault, probe, probeForAnyHost } from '../library/resolve/existence';
import { importOf, isLoadableByNode, type ModuleImport } from '../library/barrels/interop';
import { ifReadable } from '../library/exports/source-module';
import { pickOf } from '../library/exports/types';
import { styleBeside, withSlashes } from '../options/paths';
import type { Rule, Style } from '../options/rule';
import type { Override } from '../options/types';
import { Context, type Importer } from './context';
import { adaptToDelivery } from './delivery';
import type { Host } from './host';
import { readTarget, type Reading } from './read-target';
import { sharedTargets } from './shared-targets';
import { anyExists, existingStyles } from './styles';
import { newTarget, wasRead, type Target } from './target';

export interface Circumstances {
  /** The name is read as a member of the default import. */
  isMemberOfDefault: boolean;
  /** The file also imports the whole library, in a dialect where that brings every sheet. */
  besideWhole: boolean;
  /** The file keeps the entry for another use. */
  besideEntry?: boolean;
}

/** By custom, methods with these names extend or wrap the object that holds the library, which only the entry fills. */
const WHOLE_OBJECT_METHODS = new Set(['chain', 'mixin', 'noConflict', 'runInContext']);

/** The one place that decides where an export lives and which styles go with it. One serves a rule in one file. */
export class Decider {
  private readonly context: Context;
  private readonly shared: Map<string, Target> | undefined;
  private readonly byName = new Map<string, Target>();
  private readonly isMemberOfDefault = new Map<string, Target>();
  private readonly wholes: Partial<Record<'default' | '*', Target>> = {};

  constructor(
    readonly rule: Rule,
    importer: Importer,
    host: Host,
  ) {
    this.context = new Context(rule, importer, host);
    this.shared = sharedTargets(this.context);
  }

  /** False if the specifier is to be left alone and unreported: it is excepted, or the catch-all found no barrel. */
  get applies(): boolean {
    return this.rule.matchedBy !== 'catch-all';
  }

  /** The file that the specifier leads to, if it is known. */
  get barrel(): string | undefined {
    return this.context.library && entryOf(this.context.library);
  }

  get watchFiles(): ReadonlySet<string> {
    return this.context.watchFiles;
  }

  /** Gives the same object for the same question, so that an export is imported once. */
  target(name: string, circumstances: Circumstances): Target {
    const [own, others] = circumstances.isMemberOfDefault
      ? [this.isMemberOfDefault, this.byName]
      : [this.byName, this.isMemberOfDefault];
    const asked = own.get(name);
    if (asked) return asked;
    const shared = circumstances.besideWhole ? undefined : this.shared;
    const fresh =
      shared?.get(name) ??
      adaptToDelivery(this.context, name, this.decide(name, circumstances), circumstances.isMemberOfDefault);
    if (fresh.origin === 'convention') shared?.set(name, fresh);
    const other = others.get(name);
    const target = other && JSON.stringify(other) === JSON.stringify(fresh) ? other : fresh;
    own.set(name, target);
    return target;
  }

  /** What the library object itself becomes, if it has a module of its own. */
  whole(imported: 'default' | '*', circumstances: Circumstances): Target | undefined {
    const { whole } = this.rule.convention;
    if (imported === 'default' && this.rule.overrides.has('default')) return this.target('default', circumstances);
    if (!whole) return undefined;
    let target = this.wholes[imported];
    if (!target) {
      target = this.wholes[imported] = newTarget('whole', {
        entryReason: 'whole-library',
        module: this.rule.auto ? undefined : this.checked(whole.path, imported),
      });
      target.styles = existingStyles(this.context, whole.styles, target);
    }
    return target;
  }

  private decide(name: string, { isMemberOfDefault, besideWhole }: Circumstances): Target {
    const { context, rule } = this;
    const override = rule.overrides.get(name) ?? undefined;
    if (override === false) return newTarget('override', { entryReason: 'overridden' });

    const { target, componentPath } = this.locate(name, isMemberOfDefault, override);
    if (target.module?.path === rule.libraryName && target.module.imported === name)
      Object.assign(target, { module: undefined, entryReason: 'no-custom-name' });
    const stylesAt = (exportName: string, modulePath: string): Style[] =>
      rule.convention.styles({ exportName, modulePath, file: context.importer.file, besideWhole });
    const style = override?.style ?? undefined;
    if (style === true || style === 'css') {
      if (componentPath) target.styles = existingStyles(context, [{ path: styleBeside(componentPath, style) }], target);
    } else if (style !== undefined) {
      target.styles = style ? [style].flat().map(withSlashes) : [];
    } else if (componentPath) {
      let styles = stylesAt(name, componentPath);
      // A helper such as showDialog has no sheet under its own name, but its component has.
      if (wasRead(target) && styles.length && !anyExists(context, styles, target))
        styles = stylesAt(posix.basename(componentPath), componentPath);
      target.styles = existingStyles(context, styles, target, componentPath);
      target.leading.push(
        ...existingStyles(
          context,
          rule.convention.baseStyles(besideWhole).map((path) => ({ path })),
          target,
        ),
      );
      target.repeatsStyle =
        rule.convention.repeatsStyles &&
        rule.importOrder === 'hoist' &&
        target.origin === 'convention' &&
        styles.length === 1;
    }
    return target;
  }

  private locate(name: string, isMemberOfDefault: boolean, override: Override | undefined): Reading {
    const { context, rule } = this;
    const imported = override?.export ?? (rule.convention.importsDefault ? 'default' : name);
    if (override?.path) {
      const path = withSlashes(override.path);
      const module = this.checked(path, imported) ?? { path, imported };
      return { target: newTarget('override', { module }), componentPath: path };
    }
    const origin = rule.auto ? 'auto' : 'convention';
    if (!override && WHOLE_OBJECT_METHODS.has(name) && !this.isPlainBarrel())
      return { target: newTarget(origin, { entryReason: 'whole-object-method' }) };
    if (name === '*' || (!rule.auto && /^\.*$|[/\\!?#\0]/.test(name)))
      return { target: newTarget(origin, { entryReason: 'not-a-path' }) };
    if (rule.auto) return readTarget(context, name, origin, isMemberOfDefault);

    const path = rule.convention.modulePath(name, context.importer.file);
    if (path === undefined) return { target: newTarget(origin, { entryReason: 'no-custom-name' }) };
    const module = this.checked(path, imported);
    if (module) return { target: newTarget(origin, { module }), componentPath: path };

    const { library } = context;
    const buildEntry = library && context.packageLoading !== 'external' ? buildEntryOf(library, path) : undefined;
    const reading = readTarget(context, name, 'corrected', isMemberOfDefault, buildEntry);
    reading.target.wrongPath = path;
    return reading;
  }

  /** The import of a configured path, or undefined if the installed library shows that it cannot work. */
  private checked(path: string, imported: string): ModuleImport | undefined {
    const { library, linking, packageLoading, host } = this.context;
    const trusted: ModuleImport = { path, imported };
    if (!library?.contains(path) || !(this.rule.verify || linking.fullySpecified)) return trusted;
    const existing = (host.mayRespell ? probeForAnyHost : probe)(library, path, linking.fullySpecified);
    if (!existing) return this.rule.verify ? undefined : trusted;
    const { file, specifier } = existing;
    if (this.rule.verify && imported === 'default' && lacksDefault(library, file)) return undefined;
    if (packageLoading === 'external' && !ifReadable(() => isLoadableByNode(file))) return undefined;
    const linked =
      linking.nodeInterop && imported === 'default'
        ? ifReadable(() => importOf(library, file, specifier, pickOf(imported), linking))
        : undefined;
    return linked ?? { ...trusted, path: specifier };
  }

  /** A barrel without a default export has no object for a method to work on. */
  private isPlainBarrel(): boolean {
    const { library } = this.context;
    const entry = library && entryOf(library);
    return library !== undefined && entry !== undefined && defaultExportOf(library, entry) === 'none';
  }
}
