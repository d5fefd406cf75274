import { configureBundler } from '../../options/bundler-options';
import type { BundlerOptions } from '../../options/types';
import { currentProject } from '../shared/current-project';
import { Driver, OPTIONS } from '../shared/driver';
import { prepareResolving, type BuildOptions } from '../shared/rollup-api/commonjs-internals';
import type { PluginContext } from '../shared/rollup-api/context';
import { Environment } from '../shared/rollup-api/environment';
import { transformHooks } from '../shared/rollup-api/hooks';
import { rolldownResolutions, ROLLUP_RESOLUTIONS, type RolldownResolve } from '../shared/rollup-api/resolutions';
import { isOlder, tooOld } from '../shared/version';

interface InputOptions {
  plugins?: unknown;
  external?: unknown;
  preserveSymlinks?: boolean;
  jsx?: { factory?: unknown; fragment?: unknown };
  /** Rolldown's. */
  resolve?: RolldownResolve;
  experimental?: { incrementalBuild?: unknown; devMode?: unknown };
  transform?: { jsx?: { pragma?: unknown; pragmaFrag?: unknown } };
}

export function rollupPlugin(options: BundlerOptions): { name: string } {
  const { rules, warnings } = configureBundler(options, process.cwd());
  const driver = new Driver(currentProject(), rules);
  let input: InputOptions = {};
  let create: (context: PluginContext) => Environment;
  let environment: Environment | undefined;

  const { first, last, transforms, startBuild, shouldTransformCachedModule } = transformHooks(
    driver,
    options,
    warnings,
    {
      run: ({ context, split }) => split((environment ??= create(context)).hostFor),
      modeOf: () => (input.experimental?.incrementalBuild || input.experimental?.devMode ? 'incremental' : 'build'),
      // The output's options are not known yet.
      wantsMap: () => true,
      jsxFactories: () => [
        input.jsx?.factory,
        input.jsx?.fragment,
        input.transform?.jsx?.pragma,
        input.transform?.jsx?.pragmaFrag,
      ],
    },
  );
  // A plugin has only one transform hook.
  const lastPlugin = { name: 'on-demand:post', transform: last && { order: 'post', ...last } };

  const plugin = {
    name: 'on-demand',
    [OPTIONS]: options,
    options(this: PluginContext, given: InputOptions): InputOptions {
      // Hooks have had an `order` since 2.78.
      const { rollupVersion, rolldownVersion } = this.meta;
      if (!rolldownVersion && isOlder(rollupVersion, '2.78'))
        throw tooOld('Rollup 2.78', `, and it was started by Rollup ${rollupVersion}`);
      input = given;
      const plugins = [given.plugins ?? []].flat();
      return plugins.includes(lastPlugin) ? given : { ...given, plugins: [...plugins, lastPlugin] };
    },
    buildStart(this: PluginContext, build: BuildOptions & { platform?: string }): void {
      const isRolldown = Boolean(this.meta.rolldownVersion);
      const resolveIn = prepareResolving(build);
      const seesImporter = ({ name = '', resolveId }: { name?: string; resolveId?: unknown }): boolean =>
        Boolean(resolveId) || name.startsWith('builtin:');
      const loading = {
        resolutions: isRolldown ? rolldownResolutions(build.platform, input.resolve) : ROLLUP_RESOLUTIONS,
        answersByFolder: typeof input.external !== 'function' && build.plugins?.some(seesImporter) === false,
        bundlesRequire: isRolldown,
        preservesSymlinks: input.preserveSymlinks || input.resolve?.symlinks === false,
        transforms,
      };
      create = (context) => new Environment(driver.project, rules, { ...loading, resolve: resolveIn(context) });
      environment = undefined;
      startBuild(this);
    },
    watchChange(): void {
      driver.project.invalidate();
      environment = undefined;
    },
    shouldTransformCachedModule,
    transform: first && { order: 'pre', ...first },
  };
  return plugin;
}
