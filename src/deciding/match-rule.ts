import { isAbsolute, relative } from 'node:path';
import { installedNameOf } from '../files/paths';
import { withSlashes } from '../options/paths';
import type { Rule } from '../options/rule';
import { isBuiltInOrAsset, isPath, packageNameOf } from '../resolve/specifier-kinds';

/** Tools find these by name at compile time: a test runner hoists `vi.mock` only if `vi` is imported from the runner. */
const FOUND_BY_NAME = /^(vitest|@jest\/globals)(\/|$)|[./]macro(\.c?js)?$/;

export const isExceptedPackage = ({ except, globs }: Rule, specifier: string): boolean =>
  except.some((glob) => globs.matches(specifier, glob) || globs.matches(packageNameOf(specifier), glob));

/** Whether `except` has a glob for this file, or for a folder above it. */
export function isExceptedFile({ except, directory, globs }: Rule, file: string): boolean {
  return except.some((entry) => {
    const glob = withSlashes(entry).replace(/^\.\/|\/$/g, '');
    const path = withSlashes(isAbsolute(entry) ? file : relative(directory, file));
    return globs.matches(path, glob) || globs.matches(path, `${glob}/**`);
  });
}

/** Whether any rule's `except` lists the file, or the package that it is installed with. */
export function isExceptedModule(rules: readonly Rule[], file: string): boolean {
  const name = installedNameOf(file);
  return rules.some((rule) => isExceptedFile(rule, file) || (name !== undefined && isExceptedPackage(rule, name)));
}

function covers(rule: Rule, specifier: string): boolean {
  if (isBuiltInOrAsset(specifier) || FOUND_BY_NAME.test(specifier) || specifier.endsWith('.vue')) return false;
  if (!isPath(specifier) && isExceptedPackage(rule, specifier)) return false;
  if (rule.matchedBy === 'catch-all' || rule.globs.matches(specifier, rule.libraryName)) return true;
  // A convention's paths start at the entry. Only by reading can a barrel below it be followed.
  return rule.auto && !isPath(specifier) && rule.globs.matches(packageNameOf(specifier), rule.libraryName);
}

function matchWildcard(rule: Rule, specifier: string): Rule | undefined {
  const { matched: bySpecifier } = rule;
  if (!bySpecifier.has(specifier)) {
    // The catch-all spells no paths, so one convention serves every specifier.
    const convention = (): Rule['convention'] =>
      rule.matchedBy === 'pattern' ? rule.conventionFor(specifier) : rule.convention;
    bySpecifier.set(
      specifier,
      covers(rule, specifier)
        ? { ...rule, libraryName: specifier, configured: rule, convention: convention() }
        : undefined,
    );
  }
  return bySpecifier.get(specifier);
}

/**
 * The first step of the decision, which reads no file. A name wins over a pattern, and a pattern over the
 * catch-all. Among equals the first wins. The same question gives the same object.
 */
export function matchRule(rules: readonly Rule[], specifier: string): Rule | undefined {
  let catchAll: Rule | undefined;
  let byPattern: Rule | undefined;
  for (const rule of rules) {
    if (rule.matchedBy === 'name' && rule.libraryName === specifier) return rule;
    if (rule.matchedBy === 'pattern') byPattern ??= matchWildcard(rule, specifier);
    if (rule.matchedBy === 'catch-all') catchAll ??= rule;
  }
  return byPattern ?? (catchAll && matchWildcard(catchAll, specifier));
}
