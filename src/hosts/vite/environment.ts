import type { ResolverOptions } from '../../resolve/resolver-options';
import type { PluginContext, ResolvedId } from '../shared/rollup-api/context';
import { Environment } from '../shared/rollup-api/environment';
import { resolveInBuild } from '../shared/rollup-api/resolve-in-build';
import { Orphans } from './orphans';
import type { PackageRules } from './package-loading';
import { resolverOptionsOf } from './resolver-options';
import { ServedModules } from './served-modules';
import type { DevEnvironment, Settings, ViteConfig } from './types';

/** What we keep for one of Vite's environments. Before Vite 6 there are two: the client and SSR. */
export class ViteEnvironment {
  readonly orphans = new Orphans();
  readonly served = new ServedModules();
  readonly resolverOptions: ResolverOptions;
  private readonly preservesSymlinks: boolean | undefined;
  private answers: Environment | undefined;

  constructor(
    readonly name: string,
    private readonly settings: Settings,
    config: ViteConfig,
    private readonly isSsr: boolean,
    private readonly packageRules: PackageRules,
    /** Unset in a build. */
    readonly dev: DevEnvironment | undefined,
  ) {
    this.preservesSymlinks = config.resolve.preserveSymlinks;
    this.resolverOptions = resolverOptionsOf(config, isSsr);
  }

  /** The resolver's answers since files last changed. A build asks through the context of a hook. */
  current(context?: PluginContext): Environment {
    const { resolverOptions, preservesSymlinks } = this;
    return (this.answers ??= new Environment(this.settings.rules, {
      transforms: this.settings.transforms,
      bundlesRequire: !this.dev && Boolean(context?.meta.rolldownVersion),
      isServed: Boolean(this.dev),
      ...this.packageRules,
      resolutions: [resolverOptions],
      preservesSymlinks,
      resolve: (...question) => this.resolve(context, ...question),
    }));
  }

  forgetFiles(): void {
    this.answers = undefined;
  }

  private async resolve(
    context: PluginContext | undefined,
    specifier: string,
    importer: string,
    isRequire: boolean,
  ): Promise<ResolvedId | null> {
    // `scan` is how Vite's own dependency scanner asks every plugin without pre-bundling what it finds.
    if (this.dev) return this.dev.pluginContainer.resolveId(specifier, importer, { scan: true, ssr: this.isSsr });
    return context ? resolveInBuild(context, specifier, importer, isRequire) : null;
  }
}
