import type { BundlerOptions } from '../../options/types';
import { resolverOptionsLeadingTo } from '../../text/host-resolution';
import { rollupHooks, type PluginContext } from '../rollup/hooks';
import { packageLoadingOf, resolverOptionsOf, type ViteConfig } from './host';

export function vitePlugins(options: BundlerOptions): { name: string }[] {
  let root: ViteConfig;
  let resolve: ReturnType<ViteConfig['createResolver']> | undefined;
  const configOf = ({ environment }: PluginContext): ViteConfig =>
    (environment?.config as ViteConfig | undefined) ?? root;
  const { buildStart, watchChange, transformScripts, transformVue } = rollupHooks(options, {
    async hostFor({ context, libraryName, filename, isSsr }) {
      const config = configOf(context);
      const packageLoading = packageLoadingOf(config, libraryName, isSsr);
      const resolverOptions = resolverOptionsOf(config, isSsr);
      // Unlike `context.resolve`, this neither loads nor pre-bundles the library.
      const entry = await (resolve ??= root.createResolver())(libraryName, filename, false, isSsr).catch(
        () => undefined,
      );
      const isLeftToNode = packageLoading === 'external' && entry?.includes('/node_modules/');
      return {
        resolverOptions: resolverOptionsLeadingTo(
          isLeftToNode ? undefined : entry,
          [resolverOptions],
          libraryName,
          filename,
        ),
        emitsEsm: true,
        packageLoading,
      };
    },
    wantsMap: (context) => root.command === 'serve' || Boolean(configOf(context).build.sourcemap),
    jsxFactories: () => [
      root.esbuild?.jsxFactory,
      root.esbuild?.jsxFragment,
      root.oxc?.jsx?.pragma,
      root.oxc?.jsx?.pragmaFrag,
    ],
  });
  const configResolved = (config: ViteConfig): void => void (root = config);

  const plugins = [
    { name: 'on-demand', enforce: 'pre', configResolved, buildStart, watchChange, transform: transformScripts },
    { name: 'on-demand:vue', enforce: 'post', transform: transformVue },
  ];
  return plugins;
}
