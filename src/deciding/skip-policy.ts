import { dirname } from 'node:path';
import { SideEffects } from './barrels/side-effects';
import { SkipChecker } from './barrels/skip-checker';
import { isInside, isInstalled, realPathOf } from '../files/disk';
import { packageRootOf, packageScopeOf } from '../files/manifest';
import { idOf, Memo } from '../files/memo';
import { changeCount } from '../files/watched';
import type { Rule } from '../options/rule';
import type { Context } from './context';
import { isExceptedFile, matchRule } from './match-rule';

const checkers = new Memo<string, SkipChecker>();
const byContext = new WeakMap<Context, { checker: SkipChecker; changes: number }>();
const descriptions = new WeakMap<Rule, string>();

/** A loader may read its options again for each file, so rules are told apart by what they say. */
function describe(rule: Rule): string {
  const configured = rule.configured ?? rule;
  const { libraryName, except, sideEffects, directory } = configured;
  const text = descriptions.get(configured) ?? JSON.stringify([libraryName, except, sideEffects, directory]);
  descriptions.set(configured, text);
  return text;
}

/** The folder for which a named rule is the user's word. */
export function namedRootOf({ isCatchAll, library, barrel }: Context): string | undefined {
  if (isCatchAll) return undefined;
  return library?.root ?? (barrel && (isInstalled(barrel) ? packageRootOf(barrel) : dirname(barrel)));
}

/** The folders of the project: the configuration's, its package's, and else the importer's package. */
function projectRootsOf({ rule, importerFile }: Context): string[] {
  const directory = realPathOf(rule.directory);
  const roots = [directory, packageScopeOf(directory)?.directory ?? directory];
  const isCovered = isInstalled(importerFile) || roots.some((root) => isInside(importerFile, root));
  return [...new Set(isCovered ? roots : [...roots, packageRootOf(importerFile) || dirname(importerFile)])];
}

/** The checker for a rule. All the files that are compiled alike share one, and so all that it has read. */
export function skipCheckerFor(context: Context): SkipChecker {
  const last = byContext.get(context);
  const checker = last?.changes === changeCount() ? last.checker : sharedChecker(context);
  byContext.set(context, { checker, changes: changeCount() });
  return checker;
}

function sharedChecker(context: Context): SkipChecker {
  const { rule, resolver, isCatchAll } = context;
  const { transforms, ignoresDirectives } = context.host;
  const rules = context.importer.rules ?? [rule.configured ?? rule];
  const [namedRoot, roots] = [namedRootOf(context), projectRootsOf(context)];
  const key = [
    idOf(resolver),
    ignoresDirectives,
    namedRoot,
    ...roots,
    describe(rule),
    ...(isCatchAll ? [idOf(transforms), ...rules.map(describe)] : []),
  ];
  return checkers.get(key.join('\0'), () => {
    const realRule = { ...rule, directory: roots[0] ?? rule.directory };
    const isExcepted = (file: string): boolean => isExceptedFile(realRule, file);
    const splits = (importer: string, source: string): boolean =>
      matchRule(rules, source)?.matchedBy === 'catch-all' &&
      roots.some((root) => isInside(importer, root)) &&
      !isExcepted(importer) &&
      (transforms?.(importer) ?? true);
    return new SkipChecker(resolver, {
      sideEffects: new SideEffects({ value: rule.sideEffects, roots }, namedRoot),
      isExcepted,
      ignoresDirectives,
      splits: isCatchAll ? splits : undefined,
    });
  });
}
