import { dirname } from 'node:path';
import { installedRootOf, isInside, isInstalled } from '../files/paths';
import type { Rule } from '../options/rule';
import type { ImportEdge } from '../project/module-graph';
import { SideEffects } from './barrels/side-effects';
import { SkipChecker } from './barrels/skip-checker';
import type { Context } from './context';
import { isExceptedFile, matchRule } from './match-rule';

/** By naming "kit", the user says that the files in node_modules/kit may be skipped. This gives that folder. */
export function namedRootOf({ isCatchAll, library, barrel }: Context): string | undefined {
  if (isCatchAll) return undefined;
  return library?.root ?? (barrel && (installedRootOf(barrel) ?? dirname(barrel)));
}

/** The folders of the project: the configuration's, its package's, and else the importer's package. */
function projectRootsOf({ rule, importerFile, files }: Context): string[] {
  const directory = files.realPathOf(rule.directory);
  const roots = [directory, files.packageScopeOf(directory)?.directory ?? directory];
  const isCovered = isInstalled(importerFile) || roots.some((root) => isInside(importerFile, root));
  return [...new Set(isCovered ? roots : [...roots, files.packageRootOf(importerFile) || dirname(importerFile)])];
}

/** The checker for a rule. All the files that are compiled alike share one, and so all that it has read. */
export function skipCheckerFor(context: Context): SkipChecker {
  const {
    rule,
    graph,
    isCatchAll,
    host,
    importer: { rules, project },
  } = context;
  const transforms = typeof host.transforms === 'function' ? host.transforms : undefined;
  const { destination, format, resolution, keepsUnusedSheets } = host;
  const alternatives = project.cached(resolution.alternatives ?? graph, 'text', () =>
    JSON.stringify(resolution.alternatives),
  );
  const hostKey = isCatchAll
    ? [
        format,
        resolution.mayAlsoBe,
        alternatives,
        host.packages(rule.libraryName),
        host.transforms === 'untracked',
        context.importer.mayRespell,
      ]
    : [];
  const [namedRoot, roots] = [namedRootOf(context), projectRootsOf(context)];
  // A loader may read its options again for each file, so rules are told apart by what they say.
  const describe = (one: Rule): string => {
    const { libraryName, except, sideEffects, directory } = one.configured ?? one;
    return project.cached(one, 'text', () => JSON.stringify([libraryName, except, sideEffects, directory]));
  };
  const key = [
    destination,
    keepsUnusedSheets,
    ...hostKey,
    namedRoot,
    ...roots,
    ...[rule, ...(isCatchAll ? rules : [])].map(describe),
  ].join('\0');
  return project.cached((isCatchAll && transforms) || graph, `${graph.id}\0${key}`, () => {
    const realRule = { ...rule, directory: roots[0] ?? rule.directory };
    const isExcepted = (file: string): boolean => isExceptedFile(realRule, file);
    const splitImport = context.splitImportFor(context);
    const splits = ({ importer, source }: ImportEdge): boolean =>
      matchRule(rules, source)?.matchedBy === 'catch-all' &&
      roots.some((root) => isInside(importer, root)) &&
      !isExcepted(importer) &&
      (transforms?.(importer) ?? true);
    return new SkipChecker(graph, {
      sideEffects: new SideEffects(graph, { value: rule.sideEffects, roots }, namedRoot),
      isExcepted,
      destination,
      keepsUnusedSheets,
      splitImport: isCatchAll ? (edges) => (edges[0] && splits(edges[0]) ? splitImport(edges) : undefined) : undefined,
    });
  });
}
