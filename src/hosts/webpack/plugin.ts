import { formatDiagnostic, PACKAGE_NAME } from '../../diagnostics/diagnostic';
import { configureBundler } from '../../options/bundler-options';
import type { BundlerOptions } from '../../options/types';
import { assertSupported, type Compiler } from './compiler';
import { loaderRule } from './loader-rule';
import { serveLoader } from './services';

export function webpackPlugin(options: BundlerOptions): { apply(compiler: object): void } {
  const { rules, warnings } = configureBundler(options, process.cwd());

  function apply(compiler: Compiler): void {
    assertSupported(compiler);
    // By now the defaults are filled in, and VueLoaderPlugin has copied the rules that it wants.
    compiler.hooks.afterEnvironment.tap(PACKAGE_NAME, () => {
      compiler.options.module.rules.push(loaderRule(compiler, options, rules));
    });
    compiler.hooks.compilation.tap(PACKAGE_NAME, (compilation, { normalModuleFactory }) =>
      serveLoader(compiler, compilation, normalModuleFactory),
    );
    compiler.hooks.thisCompilation.tap(PACKAGE_NAME, (compilation) => {
      for (const warning of warnings)
        compilation.warnings.push(new Error(`[${PACKAGE_NAME}] ${formatDiagnostic(warning)}`));
    });
  }
  return {
    apply: (compiler) => apply(compiler as Compiler),
    // The command finds the options in a configuration by this key.
    [Symbol.for(`${PACKAGE_NAME}.options`)]: options,
  };
}
