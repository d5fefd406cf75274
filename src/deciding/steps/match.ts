import { isInstalled } from '../../files/paths';
import { reasonFromDeclaration } from '../barrels/barrel-effects';
import { isBarrel, isDeclaredEntry } from '../barrels/entry';
import type { Context } from '../context';
import { isExceptedFile } from '../match-rule';
import { skipCheckerFor } from '../skip-policy';

/** The rest of the first step, which `matchRule` begins: whether the rule is meant for the file that it found. */
export function ruleApplies(context: Context): boolean {
  const { rule, importer } = context;
  if (rule.except.length && isExceptedFile(rule, importer.filename)) return false;
  if (!context.isCatchAll) return !rule.except.length || !isExceptedFile(rule, context.barrel ?? importer.filename);

  const { barrel } = context;
  if (barrel === undefined || (context.packageLoading === 'prebundled' && !importer.explains)) return false;
  // A package's own imports were written for the order in which its entry loads them.
  if (
    isInstalled(importer.filename) &&
    context.files.packageRootOf(barrel) === context.files.packageRootOf(context.importerFile)
  )
    return false;
  // The cheaper question comes first: a package's manifest is already read, and most own modules are no barrels.
  if (!isInstalled(barrel) && !isBarrel(context.graph, barrel)) return false;
  const { sideEffects, isExcepted } = skipCheckerFor(context).policy;
  if (isExcepted(barrel) || (!importer.explains && reasonFromDeclaration(sideEffects, barrel))) return false;
  return isBarrel(context.graph, barrel);
}

/** Whether an alias, an external or a shared module stands in for the library that we would read. */
export function isReplaced(context: Context): boolean {
  const { rule, host, library, resolver, directory } = context;
  const { aliases, mapSpecifier } = resolver.options;
  if (!host.resolution.resolve && !aliases && !mapSpecifier) return false;
  const answer = context.askHost(rule.libraryName);
  if (answer === false || resolver.resolve(rule.libraryName, directory) === false) return true;

  const { barrel } = context;
  const actual = answer ?? barrel;
  if (actual === undefined) return false;
  if (!library) return actual !== barrel;
  if (library.subpathOf(actual) === undefined) return true;
  // Reading starts from the barrel, wherever in the library that is. A convention holds only for a real entry.
  return rule.auto ? actual !== barrel : !isDeclaredEntry(library, rule.libraryName, actual);
}
