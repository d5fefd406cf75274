import { loadJest } from '../../hosts/jest/describe';
import { loadMetro } from '../../hosts/metro/describe';
import { loadRollup } from '../../hosts/rollup/describe';
import type { ConfigLoader } from '../../hosts/shared/describe';
import { loadVite } from '../../hosts/vite/describe';
import { loadWebpack } from '../../hosts/webpack/describe';
import { loadCraco, loadNext, loadRewired, loadRsbuild, loadVueCli } from '../../hosts/webpack/describe-frameworks';
import type { HostName } from '../host-names';

export interface Tool {
  /** The tool that resolves and loads the imports in the end. */
  host: HostName;
  /** A framework that builds with `host`, and that the command can answer for too. */
  framework?: HostName;
  /** The names of its configuration files, relative to the project. */
  files: RegExp;
  load: ConfigLoader;
}

const named = (stem: string): RegExp => new RegExp(`^${stem}\\.[cm]?[jt]s$`);
const VARIANT = '(?:\\.[\\w-]+)*';

export const WEBPACK: Tool = {
  files: named(`(?:(?:config|build|webpack)/)?webpack${VARIANT}`),
  host: 'webpack',
  load: loadWebpack,
};

const JEST: Tool = {
  host: 'jest',
  files: new RegExp(`^(?:jest${VARIANT}\\.config${VARIANT}\\.(?:[cm]?[jt]s|json)|package\\.json)$`),
  load: loadJest,
};

/** In the order in which they are searched: a tool comes before the one that it wraps, and builds come before tests. */
export const TOOLS: readonly Tool[] = [
  { files: named('(?:craco\\.config|\\.cracorc)'), host: 'webpack', load: loadCraco },
  { files: named('config-overrides(?:/index)?'), host: 'webpack', load: loadRewired },
  { files: named('vue\\.config'), host: 'webpack', load: loadVueCli },
  { files: named('next\\.config'), host: 'webpack', framework: 'next', load: loadNext },
  { files: named(`rsbuild\\.config${VARIANT}`), host: 'rspack', load: loadRsbuild },
  { host: 'vite', files: named(`(?:vite|astro)\\.config${VARIANT}`), load: loadVite },
  WEBPACK,
  { files: named(`rspack${VARIANT}`), host: 'rspack', load: loadWebpack },
  { host: 'rollup', files: named(`(?:rollup|rolldown)\\.config${VARIANT}`), load: loadRollup },
  { host: 'metro', files: named('metro\\.config'), load: loadMetro },
  { host: 'vitest', files: named(`vitest\\.config${VARIANT}`), load: loadVite },
  JEST,
];

/** What such a tool's `load` gives is one or more configurations in webpack's format. */
export const usesWebpack = (tool: Pick<Tool, 'host'> | undefined): boolean =>
  tool?.host === 'webpack' || tool?.host === 'rspack';

export const isToolOf = (host: HostName | undefined, tool: Tool | undefined): boolean =>
  !host || tool?.host === host || tool?.framework === host;
