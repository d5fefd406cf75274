// `on-demand measure` starts Vitest with `--require` of this file.
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import { emitUsage } from '../../../shared/measure/run';

const asUrl = (code: string): string => `data:text/javascript,${encodeURIComponent(code)}`;

/**
 * Each of Vitest's projects has a Vite configuration of its own, and no setting adds a plugin to them all. So Vitest
 * gets a `vite` whose two ways in add ours. The hook runs in another thread, so it is given as text.
 */
const HOOKS = `export async function resolve(specifier, context, next) {
  const resolved = await next(specifier, context);
  if (specifier !== 'vite' || !context.parentURL?.includes('/vitest/dist/')) return resolved;
  const [vite, plugin] = [resolved.url, ${JSON.stringify(pathToFileURL(require.resolve('./plugin')).href)}].map((url) => JSON.stringify(url));
  const code = 'export * from ' + vite + '; import * as vite from ' + vite + '; import plugin from ' + plugin + ';' +
    'export const createServer = (config) => vite.createServer(plugin.withMeasuring(config));' +
    'export const resolveConfig = (config, ...rest) => vite.resolveConfig(plugin.withMeasuring(config), ...rest);';
  return { url: 'data:text/javascript,' + encodeURIComponent(code), shortCircuit: true };
}`;

const { register } = Module as { register?(url: string): void };
// Node also runs this file in the thread of the hooks, and Vitest may pass its own flags on to workers.
if (isMainThread && !process.env.VITEST) {
  if (!register)
    throw new Error(`on-demand measure needs Node 18.19 or 20.6 or later for Vitest, and this is ${process.version}.`);
  register(asUrl(HOOKS));
  process.on('exit', emitUsage);
}
