import { configureBundler } from '../../options/bundler-options';
import type { Configuration } from '../../options/rule';
import type { BundlerOptions } from '../../options/types';
import { currentProject } from '../shared/current-project';
import { Driver, jsxFactoriesIn, OPTIONS } from '../shared/driver';
import { prepareResolving, type BuildOptions } from '../shared/rollup-api/commonjs-internals';
import { transformHooks } from '../shared/rollup-api/hooks';
import { isOlder, tooOld } from '../shared/version';
import { modulesToUpdate } from './dev-server';
import { addToVite4Workers, moveBehindOthers } from './internals';
import { ViteProject } from './project';
import type { DevServer, ModuleNode, ViteConfig, ViteContext, VitePlugin } from './types';
import { canHookWorkers, workerConfig } from './vitest/node-hooks';
import { vitestPlugins } from './vitest/plugins';

interface Plugins {
  first: VitePlugin & { configResolved(config: ViteConfig): void };
  last: VitePlugin;
  forVitest: VitePlugin[];
}

function createPlugins(options: BundlerOptions, { rules, warnings }: Configuration): Plugins {
  const projects = new WeakMap<object, ViteProject>();
  let latest: ViteProject;
  function projectOf(source: ViteContext | ViteConfig): ViteProject {
    const config = 'plugins' in source ? source : source.environment?.getTopLevelConfig();
    return (config && projects.get(config.plugins)) ?? latest;
  }

  const driver = new Driver(currentProject(), rules);
  const hooks = transformHooks(driver, options, warnings, {
    run: (task) => projectOf(task.context).run(task),
    modeOf: (context) => projectOf(context).modeOf(context),
    wantsMap(context: ViteContext): boolean {
      const { command, build } = context.environment?.config ?? latest.config;
      return command === 'serve' || Boolean(build.sourcemap);
    },
    jsxFactories() {
      const { esbuild, oxc } = latest.config;
      const pragmas = [esbuild?.jsxFactory, esbuild?.jsxFragment, oxc?.jsx?.pragma, oxc?.jsx?.pragmaFrag];
      return [...pragmas, ...jsxFactoriesIn(esbuild?.tsconfigRaw)];
    },
  });

  const settings = { driver, options, rules, transforms: hooks.transforms, resolveIn: prepareResolving() };

  async function hotUpdate(this: ViteContext, { modules }: { modules: ModuleNode[] }): Promise<unknown> {
    const project = projectOf(this);
    return project.vitest ? undefined : modulesToUpdate(project.environmentOf(this, false), modules);
  }

  const forVitest = vitestPlugins(projectOf);
  // Before Vite 6, the hook was `handleHotUpdate`.
  const handleHotUpdate = hotUpdate.bind({} as ViteContext);
  const last = { name: 'on-demand:post', enforce: 'post', transform: hooks.last, hotUpdate, handleHotUpdate };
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
      if (!this.meta.rolldownVersion && isOlder(this.meta.rollupVersion, '3')) throw tooOld('Vite 4');
    },
    buildStart(this: ViteContext, build?: BuildOptions): void {
      settings.resolveIn = prepareResolving(build);
      projectOf(this).forgetFiles();
      hooks.startBuild(this);
    },
    shouldTransformCachedModule: hooks.shouldTransformCachedModule,
    transform: hooks.first,
  };
  return { first, last, forVitest };
}

export function vitePlugins(options: BundlerOptions): { name: string }[] {
  const configuration = configureBundler(options, process.cwd(), {}, canHookWorkers());
  const { first, last, forVitest } = createPlugins(options, configuration);
  // The build of a worker has a list of plugins of its own.
  const forWorkers = (): Plugins => createPlugins(options, { ...configuration, warnings: [] });
  const main = {
    ...first,
    [OPTIONS]: options,
    config(given: Partial<ViteConfig>, env: object): object | undefined {
      const test = workerConfig(currentProject(), given.test, options, configuration.rules);
      // Vite 5 renamed this to `isSsrBuild`.
      if ('ssrBuild' in env) return test && { test };
      const plugins = (): VitePlugin[] => {
        const worker = forWorkers();
        return [worker.first, worker.last];
      };
      return { worker: { plugins }, ...(test && { test }) };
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
