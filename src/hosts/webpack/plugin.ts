import { formatDiagnostic, PACKAGE_NAME } from '../../diagnostics/diagnostic';
import { configureBundler } from '../../options/bundler-options';
import type { BundlerOptions } from '../../options/types';
import { currentProject } from '../shared/current-project';
import { OPTIONS } from '../shared/driver';
import type { HostAdapter } from '../shared/loader';
import { tooOld } from '../shared/version';
import type { Compiler } from './compiler';
import { keepTokenFile } from './dependencies';
import { loaderRule } from './loader-rule';
import { serveLoader } from './services';

export function webpackPlugin(options: BundlerOptions, adapter?: HostAdapter): { apply(compiler: object): void } {
  const { rules, warnings } = configureBundler(options, process.cwd());

  function apply(compiler: Compiler): void {
    const { rspackVersion } = compiler.webpack ?? {};
    if (!compiler.hooks) throw tooOld('webpack 4');
    if (rspackVersion?.startsWith('0.')) throw tooOld('Rspack 1', `, and this is ${rspackVersion}`);
    const project = currentProject();
    // By now the defaults are filled in, and VueLoaderPlugin has copied the rules that it wants.
    compiler.hooks.afterEnvironment.tap(PACKAGE_NAME, () => {
      compiler.options.module.rules.push(loaderRule(compiler, options, rules, adapter));
    });
    // Several instances of the plugin share these.
    project.cached(compiler, 'is served', () => {
      keepTokenFile(project, compiler);
      compiler.hooks.compilation.tap(PACKAGE_NAME, (compilation, { normalModuleFactory }) =>
        serveLoader(project, compiler, compilation, normalModuleFactory),
      );
    });
    compiler.hooks.thisCompilation.tap(PACKAGE_NAME, (compilation) => {
      for (const warning of warnings)
        compilation.warnings.push(new Error(`[${PACKAGE_NAME}] ${formatDiagnostic(warning)}`));
    });
  }
  const plugin = { apply: (compiler: object): void => apply(compiler as Compiler), [OPTIONS]: options };
  return plugin;
}
