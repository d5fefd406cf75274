import type { Rule } from '../options/rule';
import type { ResolveOptions } from '../options/types';
import { NODE_COMMONJS, NODE_ESM, type ImportKind, type ResolverOptions } from '../resolve/resolver-options';
import type { Host } from './host';

/** The same settings for a `require` call, or for an import. */
export function withCondition(options: ResolverOptions, wanted: 'import' | 'require'): ResolverOptions {
  const other = wanted === 'import' ? 'require' : 'import';
  if (!options.conditions.includes(other)) return options;
  const isNode = options.conditions.includes('node') && !options.mainFields.includes('module');
  return {
    ...options,
    conditions: options.conditions.map((condition) => (condition === other ? wanted : condition)),
    nativeEsm: wanted === 'import' && isNode,
  };
}

function withResolveOption(options: ResolverOptions, resolve: ResolveOptions | undefined): ResolverOptions {
  if (!resolve) return options;
  const mainFields = resolve.mainFields ?? options.mainFields;
  return {
    ...options,
    conditions: resolve.conditions ?? options.conditions,
    mainFields,
    aliasFields: resolve.mainFields
      ? mainFields.filter((field) => field === 'browser' || field === 'react-native')
      : options.aliasFields,
    nativeEsm: options.nativeEsm && !mainFields.includes('module'),
  };
}

/** How the host is likeliest to resolve this import. `isExternal`: the host leaves it to Node. */
export function resolverOptionsFor(host: Host, rule: Rule, kind: ImportKind, isExternal: boolean): ResolverOptions {
  const node = host.format === 'esm' ? NODE_ESM : NODE_COMMONJS;
  const { options: own, externalConditions: conditions = node.conditions } = host.resolution;
  const { aliases, mapSpecifier } = own;
  const options = isExternal ? { ...node, conditions, aliases, mapSpecifier, ignoresTsconfig: true } : own;
  return withResolveOption(kind === 'require' ? withCondition(options, 'require') : options, rule.resolve);
}

/** Whether Node itself runs an `import()` of a file whose other imports have become `require` calls. */
export const leavesToNode = ({ format }: Host, kind: ImportKind): boolean =>
  kind === 'dynamic-import' && (format === 'cjs' || format === 'cjs-copied');

/** The other ways in which it might. The `resolve` option settles the matter. */
export function alternativesFor(host: Host, rule: Rule, kind: ImportKind, isDeclaredEsm: boolean): ResolverOptions[] {
  if (rule.resolve) return [];
  const { options, alternatives: given = [], mayAlsoBe } = host.resolution;
  const mayRunInNode =
    host.packages(rule.libraryName) === 'bundled-or-external' || (isDeclaredEsm && mayAlsoBe?.includes('node'));
  const alternatives = [...given, ...(mayRunInNode ? [NODE_ESM] : [])];
  if (kind === 'require') return alternatives.map((other) => withCondition(other, 'require'));
  return leavesToNode(host, kind) ? [...alternatives, withCondition(options, 'import')] : alternatives;
}
