import { configureBundler } from '../../options/bundler-options';
import type { BundlerOptions } from '../../options/types';
import { currentProject } from '../shared/current-project';
import { OPTIONS } from '../shared/driver';
import type { PluginContext } from '../shared/rollup-api/context';
import { Environment } from '../shared/rollup-api/environment';
import { transformHooks, type Hooks } from '../shared/rollup-api/hooks';
import { rolldownResolutions, ROLLUP_RESOLUTIONS, type RolldownResolve } from '../shared/rollup-api/resolutions';
import { prepareResolving, resolveInBuild, type BuildOptions } from '../shared/rollup-api/resolve-in-build';
import { isOlder, tooOld } from '../shared/version';
import { FileStamps } from './module-cache';

interface InputOptions {
  plugins?: unknown;
  cache?: unknown;
  preserveSymlinks?: boolean;
  jsx?: { factory?: unknown; fragment?: unknown };
  /** Rolldown's. */
  resolve?: RolldownResolve;
  transform?: { jsx?: { pragma?: unknown; pragmaFrag?: unknown } };
}

export function rollupPlugin(options: BundlerOptions): { name: string } {
  const configuration = configureBundler(options, process.cwd());
  let input: InputOptions = {};
  let resolutions = ROLLUP_RESOLUTIONS;
  let environment: Environment | undefined;
  let stamps = new FileStamps();

  const { first, last, transforms, startBuild }: Hooks = transformHooks(options, configuration, {
    async run({ context, pass, split }) {
      environment ??= new Environment(configuration.rules, {
        resolutions,
        transforms,
        bundlesRequire: Boolean(context.meta.rolldownVersion),
        resolve: (...question) => resolveInBuild(context, ...question),
        preservesSymlinks: input.preserveSymlinks || input.resolve?.symlinks === false,
      });
      const result = await split(environment.hostFor);
      const watchFiles = [...result.dependencies.files];
      for (const path of watchFiles) context.addWatchFile(path);
      const isCached = !context.meta.rolldownVersion && input.cache !== false;
      return { ...result, meta: isCached ? stamps.metaFor(pass, watchFiles) : undefined };
    },
    environmentName: () => '',
    // The output's options are not known yet.
    wantsMap: () => true,
    jsxFactories: () => [
      input.jsx?.factory,
      input.jsx?.fragment,
      input.transform?.jsx?.pragma,
      input.transform?.jsx?.pragmaFrag,
    ],
  });
  // A plugin has only one transform hook.
  const lastPlugin = { name: 'on-demand:post', transform: last && { order: 'post', ...last } };

  function forgetFiles(): void {
    currentProject().invalidate();
    environment = undefined;
    stamps = new FileStamps();
  }

  const plugin = {
    name: 'on-demand',
    [OPTIONS]: options,
    options(this: PluginContext, given: InputOptions): InputOptions {
      // Hooks have had an `order` since 2.78.
      const { rollupVersion, rolldownVersion } = this.meta;
      if (!rolldownVersion && isOlder(rollupVersion, [2, 78])) throw tooOld(`Rollup ${rollupVersion}`, 'Rollup 2.78');
      input = given;
      const plugins = [given.plugins ?? []].flat();
      return plugins.includes(lastPlugin) ? given : { ...given, plugins: [...plugins, lastPlugin] };
    },
    buildStart(this: PluginContext, build: BuildOptions & { platform?: string }): void {
      if (this.meta.rolldownVersion) resolutions = rolldownResolutions(build.platform, input.resolve);
      prepareResolving(this, build);
      forgetFiles();
      startBuild(this);
    },
    watchChange: forgetFiles,
    // False would overrule the plugins that come later.
    shouldTransformCachedModule: ({ meta }: { meta: Parameters<FileStamps['isStale']>[0] }): true | null =>
      stamps.isStale(meta) || null,
    transform: first && { order: 'pre', ...first },
  };
  return plugin;
}
