import { dirname } from 'node:path';
import type { Callback, Compilation } from './compiler';
import { isExternal, isExternalByPreset } from './externals';
import { nativePluginsOf, replacesFile, replacesRequest, type ResolveData } from './rspack-internals';
import type { UserRules } from './user-rules';
import type { RequestResolver, ResolvedRequest } from './webpack-internals';

type HookName = 'beforeResolve' | 'factorize' | 'resolve' | 'afterResolve';

interface Factory {
  hooks: Partial<Record<HookName, { promise(data: object): Promise<unknown> }>>;
}

interface ResolverFactory {
  get(
    type: 'normal',
    options: object,
  ): { resolve(info: object, directory: string, request: string, found: object, callback: Callback<string>): void };
}

/**
 * Rspack creates modules on its native side, where it cannot be asked. This takes a request through the same steps:
 * the plugins before the resolver, Rspack's own resolver, and the plugins after it.
 */
export function rspackResolver(compilation: Compilation, factory: object, rules: UserRules): RequestResolver {
  const { compiler, resolverFactory } = compilation as Compilation & { resolverFactory: ResolverFactory };
  const plugins = nativePluginsOf(compiler);

  const resolveWith = (options: object, directory: string, request: string, found = {}): Promise<string | false> =>
    new Promise((done, fail) =>
      resolverFactory
        .get('normal', options)
        .resolve({}, directory, request, found, (error, path) => (error ? fail(error) : done(path || false))),
    );

  /** Plugins that are written in JavaScript. */
  async function isChangedBy(names: HookName[], data: ResolveData): Promise<boolean> {
    const lists = { fileDependencies: [], missingDependencies: [], contextDependencies: [] };
    const copy = { ...data, ...lists, createData: data.createData && { ...data.createData } };
    for (const name of names) if ((await (factory as Factory).hooks[name]?.promise(copy)) === false) return true;
    return copy.request !== data.request || copy.createData?.resource !== data.createData?.resource;
  }

  async function resolveRequest(data: ResolveData, options: object): Promise<ResolvedRequest> {
    const { request, context } = data;
    if (isExternalByPreset(compiler, request) || (await isExternal(compiler.options.externals, data)))
      return { path: false };
    for (const plugin of plugins) if (await replacesRequest(plugin, data)) return { path: false };
    if (await isChangedBy(['beforeResolve', 'factorize', 'resolve'], data)) return { path: false };

    const found = { fileDependencies: new Set<string>(), missingDependencies: new Set<string>() };
    const resource = await resolveWith(options, context, request, found).catch(() => undefined);
    if (!resource || resource.includes('?')) return { ...found, path: resource === undefined ? undefined : false };

    // Rspack marks a "#" that is part of the path.
    const path = resource.replace(/[\0\u200b]#/g, '#');
    const resolved = { ...data, createData: { request: path, userRequest: path, resource: path } };
    const fromRoot = (shared: string): Promise<unknown> =>
      resolveWith({ dependencyType: 'esm' }, compiler.context, shared).catch(() => undefined);
    for (const plugin of plugins)
      if (await replacesFile(plugin, resolved, compiler.context, fromRoot)) return { ...found, path: false };
    return { ...found, path: !(await isChangedBy(['afterResolve'], resolved)) && path };
  }

  return async ({ specifier, importer, kind }, issuer) => {
    const settings = rules.resolveSettingsFor(importer, issuer.layer ?? '');
    if (!settings) return { path: false };
    const byKind = { dependencyType: kind === 'require' ? 'commonjs' : 'esm' };
    const options = { ...settings, ...byKind };
    const getResolve = (own?: object) => (directory: string, request: string, callback?: Callback<unknown>) => {
      const result = resolveWith({ ...options, ...own }, directory, request);
      return callback ? void result.then((path) => callback(null, path), callback) : result;
    };
    const contextInfo = { issuer: importer, issuerLayer: issuer.layer ?? null };
    const data = { request: specifier, context: dirname(importer), ...byKind, contextInfo, getResolve };
    return resolveRequest(data, options);
  };
}
