import { dirname } from 'node:path';
import { matchRule } from '../../deciding/match-rule';
import { firstTimeFilter, PACKAGE_NAME, type Diagnostic } from '../../diagnostics/diagnostic';
import type { Rule } from '../../options/rule';
import type { Dependencies } from '../../project/dependencies';
import type { Project } from '../../project/project';
import type { Resolution, ResolverOptions } from '../../resolve/resolver-options';
import type { AsyncHost, Script, Transformed } from '../../rewriting/text/transform';
import { EarlierResults } from './earlier-results';

/** The command finds a plugin's options under this key. */
export const OPTIONS = Symbol.for(`${PACKAGE_NAME}.options`);

/** And under this one the host, where a framework's wrapper has added the plugin. */
export const HOST = Symbol.for(`${PACKAGE_NAME}.host`);

/** Gives undefined for a specifier that is to be left alone. */
export type HostFor = (specifier: string, importer: string) => AsyncHost | Promise<AsyncHost | undefined> | undefined;

/**
 * The rules that one pass applies. `named` runs on the source, so that a library gets its styles even if a later
 * plugin writes `require`. `catch-all` runs after the other plugins, since macros know an import by its specifier.
 * `all` is for a file that is seen only once, such as a compiled Vue component.
 */
export type RuleScope = 'named' | 'catch-all' | 'all';

export const isCatchAll = (rule: Rule | undefined): boolean => rule?.matchedBy === 'catch-all';

/** Splits scripts for a bundler. Each host adds only how it is asked, and how it takes the result. */
export class Driver {
  private readonly namedRules: readonly Rule[];
  private listed = new WeakMap<object, Set<object>>();
  private isFirstTime = firstTimeFilter();

  /** Drivers that are given the same `results` reuse each other's. */
  constructor(
    readonly project: Project,
    readonly rules: readonly Rule[],
    private readonly results = new EarlierResults(project),
  ) {
    this.namedRules = project.cached(rules, 'named', () => rules.filter((rule) => !isCatchAll(rule)));
  }

  startBuild(): void {
    this.project.invalidate();
    this.results.startBuild();
    this.listed = new WeakMap();
  }

  /** Throws a DiagnosticError for a failing callback or a forbidden use. */
  split(script: Script, hostFor: HostFor, scope: RuleScope = 'all'): Promise<Transformed> {
    const rules = scope === 'named' ? this.namedRules : this.rules;
    const jsxFactories = [...(script.jsxFactories ?? []), ...this.jsxFactoriesFor(script)];
    return this.results.transform(`${scope}\0${script.filename}`, { ...script, jsxFactories }, rules, (specifier) =>
      scope === 'catch-all' && !isCatchAll(matchRule(rules, specifier))
        ? undefined
        : hostFor(specifier, script.filename),
    );
  }

  /** Those that have not been shown yet. */
  newWarnings(warnings: readonly Diagnostic[]): Diagnostic[] {
    return warnings.filter(this.isFirstTime);
  }

  /** For a bundler that reports each build on its own. */
  forgetWarnings(): void {
    this.isFirstTime = firstTimeFilter();
  }

  /** For a watcher that does not ask who depends on a path. Leaves out what other scripts of this build have listed. */
  newDependencies(dependencies: Dependencies, watcher: object = this): string[] {
    const seen = this.listed.get(watcher) ?? new Set();
    this.listed.set(watcher, seen);
    const { files, missing } = dependencies.list(seen);
    return [...files, ...missing];
  }

  /** With `"jsxFactory": "dom"`, an import of `dom` is used although nothing names it. */
  private jsxFactoriesFor({ code, filename, language }: Script): string[] {
    if (language === 'ts' || !/<\/|\/>/.test(code)) return [];
    return this.project.tsconfigs.jsxFactoriesUpFrom(dirname(filename));
  }
}

/** The answer for a specifier that the bundler fails to resolve. A library without an entry has no barrel to stay on. */
export const unresolved = (
  project: Project,
  options: ResolverOptions,
  specifier: string,
  importer: string,
): Resolution => (project.graphFor(options).resolver.fileOf(specifier, importer) === undefined ? undefined : false);

/** The factories in esbuild's `tsconfigRaw`, which is an object or JSON with comments. */
export const jsxFactoriesIn = (tsconfigRaw: unknown = ''): string[] =>
  (typeof tsconfigRaw === 'string' ? tsconfigRaw : JSON.stringify(tsconfigRaw)).match(
    /(?<="jsx\w*Factory"\s*:\s*")[^"]+/g,
  ) ?? [];
