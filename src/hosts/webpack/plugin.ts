import { createHash } from 'node:crypto';
import { formatDiagnostic, PACKAGE_NAME } from '../../diagnostics/diagnostic';
import { configureBundler } from '../../options/bundler-options';
import type { BundlerOptions } from '../../options/types';
import type { ResolverOptions } from '../../targets/host';
import { textAliases } from '../../text/host-resolution';
import { fingerprintOf, type LoaderOptions } from './loader-options';
import { SCRIPT } from '../../text/parse';
import { fileSelector } from '../../text/selection';

type ListKey = 'conditionNames' | 'mainFields' | 'aliasFields';
type Resolve = Partial<Record<ListKey, unknown[]>> & { alias?: object; byDependency?: { esm?: Resolve } };

interface Hook<Argument> {
  tap(name: string, callback: (argument: Argument) => void): void;
}

/** What webpack and Rspack have in common. */
interface Compiler {
  context: string;
  options: { module: { rules: object[] }; resolve: Resolve };
  hooks: { afterEnvironment: Hook<void>; thisCompilation: Hook<{ warnings: Error[] }> };
}

function resolverOptionsOf(resolve: Resolve): ResolverOptions {
  const list = (key: ListKey): string[] =>
    (resolve.byDependency?.esm?.[key] ?? ['...'])
      .flatMap((item) => (item === '...' ? (resolve[key] ?? []) : [item]))
      .filter((item) => typeof item === 'string');
  return {
    conditions: list('conditionNames'),
    mainFields: list('mainFields'),
    aliasFields: list('aliasFields'),
    aliases: textAliases(Object.entries(resolve.alias ?? {})),
  };
}

export function webpackPlugin(options: BundlerOptions): { apply(compiler: object): void } {
  const { warnings } = configureBundler(options, process.cwd());

  function apply(compiler: Compiler): void {
    // By now the defaults are filled in, and VueLoaderPlugin has copied the rules that it wants.
    compiler.hooks.afterEnvironment.tap(PACKAGE_NAME, () => {
      const libraries = { ...options, include: undefined, exclude: undefined };
      const loaderOptions: LoaderOptions = {
        libraries,
        fingerprint: fingerprintOf(libraries),
        directory: compiler.context,
        resolverOptions: resolverOptionsOf(compiler.options.resolve),
      };
      // The ident is part of each module's name, so a persistent cache sees a change of options.
      const ident = `on-demand-${createHash('sha256').update(loaderOptions.fingerprint).digest('hex').slice(0, 12)}`;
      const use = (suffix: string): object[] => [
        { loader: require.resolve('./loader'), options: loaderOptions, ident: ident + suffix },
      ];
      const include = fileSelector(options, compiler.context);
      compiler.options.module.rules.push(
        { enforce: 'pre', test: SCRIPT, include, dependency: { not: ['url'] }, use: use('') },
        // Until a Vue file is compiled, a name that only its template uses looks unused.
        { enforce: 'post', test: /\.vue$/, resourceQuery: /type=script/, include, use: use('-vue') },
      );
    });
    compiler.hooks.thisCompilation.tap(PACKAGE_NAME, (compilation) => {
      for (const warning of warnings)
        compilation.warnings.push(new Error(`[${PACKAGE_NAME}] ${formatDiagnostic(warning)}`));
    });
  }
  return { apply: (compiler) => apply(compiler as Compiler) };
}
