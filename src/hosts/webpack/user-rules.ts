import { dirname, extname, join } from 'node:path';
import { types } from 'node:util';
import { matches } from './externals';

/** An entry of `module.rules`. */
type ModuleRule = Record<string, unknown> & { oneOf?: unknown[]; rules?: unknown[] };

function holds(condition: unknown, text: string): boolean {
  if (typeof condition === 'string') return condition ? text.startsWith(condition) : !text;
  if (types.isRegExp(condition)) return matches(condition, text);
  if (typeof condition === 'function') return Boolean((condition as (text: string) => unknown)(text));
  if (Array.isArray(condition)) return condition.some((item) => holds(item, text));
  const { and = [], or, test, include, resource, not, exclude } = condition as Record<string, unknown[] | undefined>;
  return (
    [...and, or, test, include, resource].every((item) => !item || holds(item, text)) &&
    [not, exclude].every((item) => !item || !holds(item, text))
  );
}

function isForPlainImport(rule: ModuleRule): boolean {
  const { resourceQuery, dependency, mimetype, scheme, descriptionData } = rule;
  if (rule.with || rule.assert || mimetype || scheme || descriptionData) return false;
  return (!resourceQuery || holds(resourceQuery, '')) && (!dependency || holds(dependency, 'esm'));
}

function matchingRules(rules: readonly unknown[], file: string, isOneOf = false): ModuleRule[] {
  const applies = (rule: unknown): rule is ModuleRule =>
    typeof rule === 'object' && rule !== null && isForPlainImport(rule as ModuleRule) && holds(rule, file);
  return rules
    .filter(applies)
    .slice(0, isOneOf ? 1 : undefined)
    .flatMap((rule) => [
      rule,
      ...matchingRules(rule.rules ?? [], file),
      ...matchingRules(rule.oneOf ?? [], file, true),
    ]);
}

/**
 * Whether the user's rules make a script something other than what its text says. A loader that picks files by name,
 * as in `{ test: /\.worker\.js$/, loader: 'comlink-loader' }`, is there to do that; one for all scripts is a compiler.
 */
export function isRedefined(rules: readonly unknown[], file: string): boolean {
  const usual = matchingRules(rules, join(dirname(file), `_${extname(file)}`));
  return matchingRules(rules, file).some(
    (rule) => String(rule.type).startsWith('asset') || (Boolean(rule.use ?? rule.loader) && !usual.includes(rule)),
  );
}

/** `{ include: /kit/, sideEffects: true }` is how users correct a package.json that claims too much. */
export function hasSideEffectsByRule(rules: readonly unknown[], file: string): boolean {
  return matchingRules(rules, file).some((rule) => rule.sideEffects === true);
}

/** The `resolve` settings that rules add for the imports of this file. */
export function resolveSettingsFor(rules: readonly unknown[], file: string): object {
  const settings = matchingRules(rules, file).flatMap(({ resolve }) =>
    resolve ? [resolve as { alias?: object }] : [],
  );
  const merge = (all: { alias?: object }, next: { alias?: object }): object =>
    all.alias && next.alias ? { ...all, ...next, alias: { ...all.alias, ...next.alias } } : { ...all, ...next };
  return settings.reduce(merge, {});
}
