import { configureBundler } from '../../options/bundler-options';
import type { Configuration } from '../../options/rule';
import type { BundlerOptions } from '../../options/types';
import { currentProject } from '../shared/current-project';
import { OPTIONS } from '../shared/driver';
import { transformHooks } from '../shared/rollup-api/hooks';
import { prepareResolving, type BuildOptions } from '../shared/rollup-api/resolve-in-build';
import { isOlder, tooOld } from '../shared/version';
import { modulesToUpdate, type HotUpdate } from './dev-server';
import { addToVite4Workers, moveBehindOthers } from './plugin-lists';
import { ViteProject } from './project';
import type { DevServer, ModuleNode, ViteConfig, ViteContext, VitePlugin } from './types';
import { vitestPlugins } from './vitest/plugins';

interface Plugins {
  first: VitePlugin & { configResolved(config: ViteConfig): void };
  last: VitePlugin;
  forVitest: VitePlugin[];
}

function createPlugins(options: BundlerOptions, configuration: Configuration): Plugins {
  const projects = new WeakMap<object, ViteProject>();
  let latest: ViteProject;
  function projectOf(source: ViteContext | ViteConfig): ViteProject {
    const config = 'plugins' in source ? source : source.environment?.getTopLevelConfig();
    return (config && projects.get(config.plugins)) ?? latest;
  }

  const hooks = transformHooks(options, configuration, {
    run: (task) => projectOf(task.context).run(task),
    environmentName: (context, isSsr) => projectOf(context).environmentOf(context, isSsr).name,
    wantsMap(context: ViteContext): boolean {
      const { command, build } = context.environment?.config ?? latest.config;
      return command === 'serve' || Boolean(build.sourcemap);
    },
    jsxFactories() {
      const { esbuild, oxc } = latest.config;
      return [esbuild?.jsxFactory, esbuild?.jsxFragment, oxc?.jsx?.pragma, oxc?.jsx?.pragmaFrag];
    },
  });

  const settings = { options, rules: configuration.rules, transforms: hooks.transforms };

  async function hotUpdate(context: ViteContext, update: HotUpdate): Promise<ModuleNode[] | undefined> {
    const project = projectOf(context);
    return project.vitest ? undefined : modulesToUpdate(project.environmentOf(context, false), update);
  }

  const forVitest = vitestPlugins(projectOf);
  const last = {
    name: 'on-demand:post',
    enforce: 'post',
    transform: hooks.last,
    hotUpdate(this: ViteContext, update: HotUpdate): Promise<ModuleNode[] | undefined> {
      return hotUpdate(this, update);
    },
    // Before Vite 6.
    handleHotUpdate: (update: HotUpdate): Promise<ModuleNode[] | undefined> => hotUpdate({} as ViteContext, update),
  };
  const first = {
    name: 'on-demand',
    enforce: 'pre',
    configResolved(config: ViteConfig): void {
      projects.set(config.plugins, (latest = new ViteProject(config, settings)));
      moveBehindOthers(config.plugins, last);
      moveBehindOthers(config.plugins, forVitest[1]);
    },
    configureServer: (server: DevServer): void => projectOf(server.config).serve(server),
    options(this: ViteContext): void {
      // Vite does not tell its version before 7, but Vite 4 was the first with Rollup 3.
      if (!this.meta.rolldownVersion && isOlder(this.meta.rollupVersion, [3, 0]))
        throw tooOld('Vite 3 or earlier', 'Vite 4');
    },
    buildStart(this: ViteContext, build?: BuildOptions): void {
      prepareResolving(this, build);
      currentProject().invalidate();
      projectOf(this).forgetFiles();
      hooks.startBuild(this);
    },
    transform: hooks.first,
  };
  return { first, last, forVitest };
}

export function vitePlugins(options: BundlerOptions): { name: string }[] {
  const configuration = configureBundler(options, process.cwd());
  const { first, last, forVitest } = createPlugins(options, configuration);
  // The build of a worker has a list of plugins of its own.
  const forWorkers = (): Plugins => createPlugins(options, { ...configuration, warnings: [] });
  const main = {
    ...first,
    [OPTIONS]: options,
    config(_: unknown, env: object): object | undefined {
      // Vite 5 renamed this to `isSsrBuild`.
      if ('ssrBuild' in env) return undefined;
      const plugins = (): VitePlugin[] => {
        const worker = forWorkers();
        return [worker.first, worker.last];
      };
      return { worker: { plugins } };
    },
    configResolved(config: ViteConfig): void {
      first.configResolved(config);
      if (!Array.isArray(config.worker?.plugins)) return;
      const worker = forWorkers();
      worker.first.configResolved(config);
      addToVite4Workers(config, worker.first, worker.last);
    },
  };
  return [main, last, ...forVitest];
}
