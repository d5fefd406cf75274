import { types } from 'node:util';
import { isBuiltIn } from '../../resolve/specifier-kinds';
import type { Callback, Compiler } from './compiler';

/** What a function in `externals` is given. */
export interface ExternalRequest {
  request: string;
  context: string;
  dependencyType: string;
  contextInfo: { issuer: string; issuerLayer: string | null };
  getResolve?: unknown;
}

type ExternalFunction = (data: ExternalRequest, callback: Callback<unknown>) => unknown;
type ByLayer = Record<string, unknown> | ((layer: string | null) => unknown);

export const matches = (pattern: RegExp, text: string): boolean => text.search(pattern) >= 0;

function resultOf(external: ExternalFunction, data: ExternalRequest): Promise<unknown> {
  return new Promise((done, fail) => {
    const returned = external(data, (error, result) => (error ? fail(error) : done(result)));
    if (types.isPromise(returned) || external.length < 2) done(returned);
  });
}

/** Whether `externals`, in any of its forms, takes the request out of the bundle. */
export async function isExternal(externals: unknown, data: ExternalRequest): Promise<boolean> {
  if (!externals) return false;
  if (typeof externals === 'string') return externals === data.request;
  if (types.isRegExp(externals)) return matches(externals, data.request);
  if (typeof externals === 'function') return Boolean(await resultOf(externals as ExternalFunction, data));
  if (Array.isArray(externals)) {
    for (const item of externals) if (await isExternal(item, data)) return true;
    return false;
  }
  const { byLayer, ...values } = externals as { byLayer?: ByLayer };
  const { issuerLayer } = data.contextInfo;
  const forLayer =
    typeof byLayer === 'function' ? byLayer(issuerLayer) : (byLayer?.[String(issuerLayer)] ?? byLayer?.default);
  return (
    Object.entries(values).some(([request, value]) => request === data.request && value !== false) ||
    isExternal(forLayer, data)
  );
}

/** Installed packages may share a name with these, as `events` and `electron` do. */
export function isExternalByPreset({ options: { externalsPresets = {} } }: Compiler, request: string): boolean {
  const presets = Object.keys(externalsPresets).filter((name) => externalsPresets[name]);
  if (request === 'electron') return presets.some((name) => name.startsWith('electron'));
  return presets.includes('node') && isBuiltIn(request);
}
