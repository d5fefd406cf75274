import { isDeclaredEsm } from '../files/manifest';
import { NODE_COMMONJS, NODE_ESM, type ResolverOptions } from '../resolve/resolver-options';
import type { Rule } from '../options/rule';
import type { ResolveOptions } from '../options/types';
import type { Host } from './host';

/** How the source loads a specifier: by a declaration, or by a call whose result it destructures. */
export type ImportKind = 'import' | 'require' | 'dynamic-import';

const derived = new WeakMap<object, Map<string, ResolverOptions>>();

/** Gives the same object for the same change, since resolvers are found by it. */
function derive(base: ResolverOptions, key: string, create: () => ResolverOptions): ResolverOptions {
  const byKey = derived.get(base) ?? new Map<string, ResolverOptions>();
  const options = byKey.get(key) ?? create();
  derived.set(base, byKey.set(key, options));
  return options;
}

function withCondition(options: ResolverOptions, wanted: 'import' | 'require'): ResolverOptions {
  const other = wanted === 'import' ? 'require' : 'import';
  if (!options.conditions.includes(other)) return options;
  const isNode = options.conditions.includes('node') && !options.mainFields.includes('module');
  return derive(options, wanted, () => ({
    ...options,
    conditions: options.conditions.map((condition) => (condition === other ? wanted : condition)),
    nativeEsm: wanted === 'import' && isNode,
  }));
}

function withResolveOption(options: ResolverOptions, resolve: ResolveOptions | undefined): ResolverOptions {
  if (!resolve) return options;
  const mainFields = resolve.mainFields ?? options.mainFields;
  return derive(options, JSON.stringify(resolve), () => ({
    ...options,
    conditions: resolve.conditions ?? options.conditions,
    mainFields,
    aliasFields: resolve.mainFields
      ? mainFields.filter((field) => field === 'browser' || field === 'react-native')
      : options.aliasFields,
    nativeEsm: options.nativeEsm && !mainFields.includes('module'),
  }));
}

/** How the host is likeliest to resolve this import. `isExternal`: the host leaves it to Node. */
export function resolverOptionsFor(host: Host, rule: Rule, kind: ImportKind, isExternal: boolean): ResolverOptions {
  let options = host.resolverOptions;
  if (isExternal) {
    const node = host.emitsEsm ? NODE_ESM : NODE_COMMONJS;
    options = derive(options, `external ${host.emitsEsm}`, () => ({
      ...node,
      aliases: host.resolverOptions.aliases,
      ignoresTsconfig: true,
    }));
  }
  return withResolveOption(kind === 'require' ? withCondition(options, 'require') : options, rule.resolve);
}

export const withoutExports = (options: ResolverOptions): ResolverOptions =>
  derive(options, 'without exports', () => ({ ...options, ignoresExports: true }));

/** The other ways in which it might. The `resolve` option settles the matter. */
export function alternativesFor(host: Host, rule: Rule, kind: ImportKind, importer: string): ResolverOptions[] {
  if (rule.resolve) return [];
  const mayRunInNode = host.mayExternalise || (host.mayBeNode && isDeclaredEsm(importer));
  const alternatives = [...(host.alternatives ?? []), ...(mayRunInNode ? [NODE_ESM] : [])];
  if (kind === 'require') return alternatives.map((options) => withCondition(options, 'require'));
  const mayStayNative = kind === 'dynamic-import' && !host.emitsEsm && !host.compilesDynamicImport;
  return mayStayNative ? [...alternatives, withCondition(host.resolverOptions, 'import')] : alternatives;
}
