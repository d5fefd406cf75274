import { dirname, relative } from 'node:path';
import { types } from 'node:util';
import type { Files } from '../../files/files';
import { Globs } from '../../options/globs';
import { withSlashes } from '../../options/paths';
import { isRecord } from '../../options/schema';
import { neighbourOf } from '../shared/neighbour';
import type { Compiler } from './compiler';
import { matches } from './externals';

/** An entry of `module.rules`. */
type ModuleRule = Record<string, unknown> & { oneOf?: unknown[]; rules?: unknown[] };

/** A script that is imported without a query or attributes. What is unset is not known. */
export interface ModuleRequest {
  file: string;
  layer: string;
  issuer?: string;
  dependency?: string;
}

/** The keys of a rule that are no conditions. */
const EFFECT =
  /^(use|loaders?|options|query|type|sideEffects|parser|generator|resolve|layer|enforce|rules|oneOf|extractSourceMap|threads)$/;

function holds(condition: unknown, text: string): boolean {
  if (typeof condition === 'string') return condition ? text.startsWith(condition) : !text;
  if (types.isRegExp(condition)) return matches(condition, text);
  if (typeof condition === 'function') return Boolean((condition as (text: string) => unknown)(text));
  if (Array.isArray(condition)) return condition.some((item) => holds(item, text));
  const { and = [], or, test, include, not, exclude } = condition as Record<string, unknown[] | undefined>;
  return (
    [...and, or, test, include].every((item) => !item || holds(item, text)) &&
    [not, exclude].every((item) => !item || !holds(item, text))
  );
}

const changesModule = (rule: ModuleRule): boolean => Boolean(rule.use ?? rule.loader ?? rule.layer);

/** What `module.rules` make of a script. A condition that we cannot evaluate may hold, and may not. */
export class UserRules {
  private readonly globs = new Globs();
  /** For the files on which no condition on the issuer bears, which is nearly all. */
  private readonly known = new Map<string, Map<ModuleRule, boolean>>();

  constructor(
    private readonly compiler: Compiler,
    private readonly files: Files,
  ) {}

  /**
   * Whether the script may be something other than what its text says. A loader that picks it by name or by issuer, as
   * in `{ test: /\.worker\.js$/, loader: 'comlink-loader' }`, is there to do that; one for all scripts is a compiler.
   */
  isRedefined(request: ModuleRequest): boolean {
    const neighbour = neighbourOf(request.file);
    const own = this.matching(request);
    const usual = this.matching({ ...request, file: neighbour });
    const fromNeighbour = this.matching({ ...request, issuer: neighbour });
    return (
      [...own.keys()].some(
        (rule) =>
          String(rule.type).startsWith('asset') ||
          (changesModule(rule) && !(usual.get(rule) && fromNeighbour.has(rule))),
      ) || [...fromNeighbour.keys()].some((rule) => changesModule(rule) && !own.has(rule))
    );
  }

  /** `{ include: /kit/, sideEffects: true }` is how users correct a package.json that claims too much. */
  declaresSideEffects(request: ModuleRequest): boolean {
    return [...this.matching(request).keys()].some((rule) => rule.sideEffects === true);
  }

  /** The `resolve` settings that rules add for the imports of this file, if it is certain which. */
  resolveSettingsFor(file: string, layer: string): object | undefined {
    const rules = [...this.matching({ file, layer, dependency: 'esm' })].filter(([rule]) => rule.resolve);
    const merge = (all: { alias?: object }, next: { alias?: object }): object =>
      all.alias && next.alias ? { ...all, ...next, alias: { ...all.alias, ...next.alias } } : { ...all, ...next };
    return rules.every(([, isCertain]) => isCertain)
      ? rules.map(([rule]) => rule.resolve as object).reduce(merge, {})
      : undefined;
  }

  /** The rules that may apply, each with whether it is certain to. */
  private matching(request: ModuleRequest): Map<ModuleRule, boolean> {
    const key = [request.file, request.layer, request.dependency].join('\0');
    const found = this.known.get(key) ?? new Map<ModuleRule, boolean>();
    if (this.known.has(key)) return found;
    this.known.set(key, found);
    const visit = (rules: readonly unknown[], isCertain: boolean, isOneOf: boolean): void => {
      for (const rule of rules.filter(isRecord) as ModuleRule[]) {
        const names = Object.keys(rule).filter((name) => (rule[name] ?? undefined) !== undefined && !EFFECT.test(name));
        const results = names.map((name) => this.evaluate(name, rule[name], request));
        if (names.includes('issuer') && !results.some((result, index) => result === false && names[index] !== 'issuer'))
          this.known.delete(key);
        if (results.includes(false)) continue;
        const applies = !results.includes(undefined);
        found.set(rule, isCertain && applies);
        visit(rule.rules ?? [], isCertain && applies, false);
        visit(rule.oneOf ?? [], isCertain && applies, true);
        if (isOneOf && applies) return;
        if (isOneOf) isCertain = false;
      }
    };
    visit(this.compiler.options.module.rules, true, false);
    return found;
  }

  private evaluate(
    key: string,
    condition: unknown,
    { file, issuer, layer, dependency }: ModuleRequest,
  ): boolean | undefined {
    if (/^(test|include|exclude|resource|realResource)$/.test(key))
      return holds(condition, file) !== (key === 'exclude');
    if (key === 'glob') return this.matchesGlobs([condition].flat().map(String), withSlashes(file));
    if (key === 'with' || key === 'assert')
      return Object.values(condition as object).every((item) => typeof item !== 'function' && holds(item, ''));
    const scope = key.startsWith('description') ? this.files.packageScopeOf(dirname(file)) : undefined;
    if (key === 'descriptionData') {
      const fieldAt = (path: string): unknown =>
        path.split('.').reduce((part: unknown, name) => (isRecord(part) ? part[name] : undefined), scope?.manifest);
      return Object.entries(condition as object).every(
        ([path, item]) => fieldAt(path) !== undefined && holds(item, String(fieldAt(path))),
      );
    }
    const descriptionRelativePath = scope && `./${withSlashes(relative(scope.directory, file))}`;
    const known = {
      issuer,
      dependency,
      descriptionRelativePath,
      issuerLayer: layer,
      compiler: this.compiler.name ?? '',
    };
    const text = /^(resourceQuery|resourceFragment|mimetype|scheme)$/.test(key) ? '' : known[key as keyof typeof known];
    return text === undefined ? undefined : holds(condition, text);
  }

  /** A relative pattern matches at any depth. Only the syntax that webpack and picomatch share is evaluated. */
  private matchesGlobs(globs: string[], path: string): boolean | undefined {
    if (globs.some((glob) => /[()\\]|\.\.\//.test(glob))) return undefined;
    const isMatch = (glob: string): boolean =>
      this.globs.matches(path, glob.replace(/^!?(\.\/)?/, '').replace(/^(?!\/|\w:)/, '**/'));
    const positive = globs.filter((glob) => !glob.startsWith('!'));
    if (positive.length && !positive.some(isMatch)) return false;
    // In webpack, a wildcard does not match a name that starts with a dot, such as .pnpm.
    return path.includes('/.') ? undefined : !globs.some((glob) => glob.startsWith('!') && isMatch(glob));
  }
}
