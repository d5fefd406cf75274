// All that we use of Rspack beyond its documented interface: the options of its builtin plugins.

import { isAbsolute, resolve } from 'node:path';
import { isWithin } from '../../resolve/specifier-kinds';
import type { Compiler } from './compiler';
import { isExternal, matches, type ExternalRequest } from './externals';

export type ResolveData = ExternalRequest & { createData?: { request: string; userRequest: string; resource: string } };

/** The options of the plugins that can replace a module, as Rspack hands them to its native side. */
interface NativeOptions {
  externals?: unknown[];
  consumes?: { key: string; request?: string }[];
  remotes?: { key: string }[];
  resourceRegExp?: RegExp;
  contextRegExp?: RegExp;
  checkResource?(request: string, context: string): boolean;
  newResource?: string | ((data: ResolveData) => unknown);
  context?: string;
  scope?: string;
  content?: object;
  manifest?: { content?: object };
}

export interface NativePlugin {
  name: string;
  options: NativeOptions;
}

/** Unlike `options.plugins`, this list has the plugins that other plugins apply, as Module Federation's does. */
export function nativePluginsOf(compiler: Compiler): NativePlugin[] {
  const { __internal__builtinPlugins: all } = compiler as { __internal__builtinPlugins?: NativePlugin[] };
  if (!all?.length) throw new Error("Rspack's builtin plugins were not found.");
  const plugins = all.filter(({ name }) => /^(Externals|ConsumeShared|Ignore|NormalModuleRepl)|Reference/.test(name));
  // Rspack turns `externals` into the last plugin with functions. Those are called as the user wrote them instead.
  const hasFunction = (items: unknown): boolean => [items].flat().some((item) => typeof item === 'function');
  const configured =
    hasFunction(compiler.options.externals) && plugins.filter(({ options }) => hasFunction(options.externals)).pop();
  return plugins.filter((plugin) => plugin !== configured);
}

/** Rspack has wrapped a function, so that it reads the request from `data()` and answers with `{ result }`. */
function fromNative(item: unknown): unknown {
  if (typeof item === 'function') {
    const native = item as (context: object) => Promise<{ result?: unknown }>;
    return async (data: ExternalRequest) => (await native({ ...data, getResolve: undefined, data: () => data })).result;
  }
  const { values, byLayer } = item as { values?: object; byLayer?: object };
  return typeof values === 'object' && 'byLayer' in (item as object) ? { ...values, byLayer } : item;
}

function isRewritten({ resourceRegExp, newResource }: NativeOptions, data: ResolveData): boolean {
  if (!resourceRegExp || !matches(resourceRegExp, data.createData?.resource ?? data.request)) return false;
  if (typeof newResource !== 'function') return true;
  const copy = { ...data, createData: data.createData && { ...data.createData } };
  newResource(copy);
  return copy.request !== data.request || copy.createData?.resource !== data.createData?.resource;
}

function isIgnored({ resourceRegExp, contextRegExp, checkResource }: NativeOptions, data: ResolveData): boolean {
  if (checkResource?.(data.request, data.context)) return true;
  if (!resourceRegExp || !matches(resourceRegExp, data.request)) return false;
  return !contextRegExp || matches(contextRegExp, data.context);
}

/** Whether the plugin takes the request over before it is resolved. */
export async function replacesRequest({ name, options }: NativePlugin, data: ResolveData): Promise<boolean> {
  const { request } = data;
  if (name === 'IgnorePlugin') return isIgnored(options, data);
  if (name === 'NormalModuleReplacementPlugin') return isRewritten(options, data);
  const shared = options.consumes?.map((config) => config.request ?? config.key) ?? [];
  return (
    shared.some((key) => (key.endsWith('/') ? request.startsWith(key) : key === request && !key.startsWith('.'))) ||
    (options.remotes ?? []).some(({ key }) => isWithin(request, key)) ||
    (options.scope !== undefined && isWithin(request, options.scope)) ||
    isExternal(options.externals?.map(fromNative), data)
  );
}

/** Whether the plugin takes over the file that a request was resolved to. */
export async function replacesFile(
  { name, options }: NativePlugin,
  data: ResolveData,
  root: string,
  resolveFromRoot: (request: string) => Promise<unknown>,
): Promise<boolean> {
  if (name === 'NormalModuleReplacementPlugin') return isRewritten(options, data);
  const file = data.createData?.resource;
  for (const { key } of options.consumes ?? [])
    if ((key.startsWith('.') || isAbsolute(key)) && (await resolveFromRoot(key)) === file) return true;
  const inDll = options.scope ? undefined : (options.content ?? options.manifest?.content);
  return Object.keys(inDll ?? {}).some((path) => resolve(options.context ?? root, path) === file);
}
