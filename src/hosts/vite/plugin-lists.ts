import type { ViteConfig, VitePlugin } from './types';

/**
 * Moves our plugins behind the user's other `enforce: 'post'` plugins, which may add imports. `order: 'post'` would
 * come too late: by then the dev server has rewritten the imports, and Vitest has made them dynamic to hoist mocks.
 */
export function moveBehindOthers(plugins: VitePlugin[], plugin: VitePlugin): void {
  const from = plugins.indexOf(plugin);
  if (from < 0) return;
  const isUsers = (other: VitePlugin | undefined): boolean =>
    other?.enforce === 'post' && !/^vitest\b/.test(other.name);
  let to = from;
  while (isUsers(plugins[to + 1])) to++;
  plugins.splice(to, 0, ...plugins.splice(from, 1));
}

/** Vite 4 has listed the plugins of worker builds before any hook runs. */
export function addToVite4Workers({ worker }: ViteConfig, first: VitePlugin, last: VitePlugin): void {
  const plugins = worker.plugins as VitePlugin[];
  if (plugins.some(({ name }) => name === first.name)) return;
  const insertBefore = (name: string, plugin: VitePlugin): unknown =>
    plugins.splice(
      plugins.findIndex((other) => other.name === name),
      0,
      plugin,
    );
  insertBefore('vite:resolve', first);
  insertBefore('vite:build-import-analysis', last);
}
