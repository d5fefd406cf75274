import type { BundlerOptions } from '../../options/types';
import { bundlerResolverOptions, NODE_COMMONJS } from '../../targets/host';
import { resolverOptionsLeadingTo } from '../../text/host-resolution';
import { rollupHooks } from './hooks';

interface InputOptions {
  plugins?: unknown;
  jsx?: { factory?: unknown; fragment?: unknown };
  /** Rolldown's. */
  platform?: 'browser' | 'node' | 'neutral';
  resolve?: { conditionNames?: string[] };
  transform?: { jsx?: { pragma?: unknown; pragmaFrag?: unknown } };
}

interface Probe {
  entry?: string;
}

/** The CommonJS plugin loads whatever is resolved, which would be the whole library. So a probe ends as external. */
const resolveId = {
  order: 'pre',
  filter: { id: /^(\/|\w:).*\.[cm]?[jt]sx?$/ },
  handler(source: string, _importer: unknown, { custom }: { custom?: { onDemand?: Probe } }): object | null {
    if (!custom?.onDemand || !resolveId.filter.id.test(source)) return null;
    custom.onDemand.entry = source;
    return { id: source, external: true };
  },
};

export function rollupPlugin(options: BundlerOptions): { name: string } {
  let input: InputOptions = {};
  const { buildStart, watchChange, transformScripts, transformVue } = rollupHooks(options, {
    // Resolution is up to other plugins, so their result is compared with the usual settings.
    async hostFor({ context, libraryName, filename }) {
      const probe: Probe = {};
      const resolved = await context.resolve(libraryName, filename, { custom: { onDemand: probe } });
      const entry = probe.entry ?? (resolved?.external ? undefined : resolved?.id);
      const own = bundlerResolverOptions(input.platform ?? 'neutral', [
        'import',
        ...(input.resolve?.conditionNames ?? []),
      ]);
      const candidates = [
        own,
        bundlerResolverOptions('browser'),
        bundlerResolverOptions('node'),
        { ...own, mainFields: ['main'] },
        NODE_COMMONJS,
      ] as const;
      return { resolverOptions: resolverOptionsLeadingTo(entry, candidates, libraryName, filename), emitsEsm: true };
    },
    // The output's options are not known yet.
    wantsMap: () => true,
    jsxFactories: () => [
      input.jsx?.factory,
      input.jsx?.fragment,
      input.transform?.jsx?.pragma,
      input.transform?.jsx?.pragmaFrag,
    ],
  });
  const vuePlugin = { name: 'on-demand:vue', transform: { order: 'post', ...transformVue } };

  const plugin = {
    name: 'on-demand',
    options(given: InputOptions): InputOptions {
      input = given;
      // A plugin has one place in the order of transforms, and Vue files need a later one.
      const plugins = [given.plugins].flat();
      return plugins.includes(vuePlugin) ? given : { ...given, plugins: [...plugins, vuePlugin] };
    },
    buildStart,
    watchChange,
    resolveId,
    transform: { order: 'pre', ...transformScripts },
  };
  return plugin;
}
