import type { ResolverOptions } from '../../resolve/resolver-options';
import { withoutSheets } from '../../rewriting/text/selection';
import { isWebpack4, type Compiler } from './compiler';

type ListKey = 'conditionNames' | 'mainFields' | 'aliasFields' | 'extensions' | 'modules';

/** The aliases that replace one text by another. The compiler itself is asked about the rest. */
function textAliasesIn(alias: object = {}): Record<string, string> {
  const entries: unknown[][] = Array.isArray(alias)
    ? (alias as { name: string; alias: unknown; onlyModule?: boolean }[]).map((entry) => [
        entry.name + (entry.onlyModule ? '$' : ''),
        entry.alias,
      ])
    : Object.entries(alias);
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
}

export function resolverOptionsOf(compiler: Compiler): ResolverOptions {
  const { resolve } = compiler.options;
  const list = (key: ListKey): string[] =>
    (resolve.byDependency?.esm?.[key] ?? ['...'])
      .flatMap((item) => (item === '...' ? (resolve[key] ?? []) : [item]))
      .filter((item) => typeof item === 'string');
  const modules = list('modules');
  return {
    conditions: list('conditionNames'),
    mainFields: list('mainFields'),
    aliasFields: list('aliasFields'),
    extensions: withoutSheets(list('extensions')).filter((extension) => extension.startsWith('.')),
    modules: modules.length ? modules : undefined,
    aliases: textAliasesIn(resolve.alias),
    ignoresExports: isWebpack4(compiler) || resolve.exportsFields?.length === 0,
    // A resolver plugin may be the one that reads tsconfig.json.
    ignoresTsconfig: !(resolve.tsconfig || resolve.tsConfig || resolve.tsConfigPath || resolve.plugins?.length),
  };
}
