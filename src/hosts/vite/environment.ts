import type { ResolverOptions } from '../../resolve/resolver-options';
import type { Resolve } from '../shared/rollup-api/commonjs-internals';
import type { PluginContext } from '../shared/rollup-api/context';
import { Environment } from '../shared/rollup-api/environment';
import { Orphans, resolveInDevServer } from './internals';
import type { PackageRules } from './package-loading';
import { resolverOptionsOf } from './resolver-options';
import { ServedModules } from './served-modules';
import type { DevEnvironment, Settings, ViteConfig } from './types';

/** What we keep for one of Vite's environments. Before Vite 6 there are two: the client and SSR. */
export class ViteEnvironment {
  readonly orphans = new Orphans();
  readonly served: ServedModules;
  readonly resolverOptions: ResolverOptions;
  private answers: Environment | undefined;

  constructor(
    readonly name: string,
    private readonly settings: Settings,
    private readonly config: ViteConfig,
    private readonly isSsr: boolean,
    private readonly packageRules: PackageRules,
    /** Unset in a build. */
    readonly dev: DevEnvironment | undefined,
  ) {
    this.served = new ServedModules(settings.driver.project);
    this.resolverOptions = resolverOptionsOf(settings.driver.project, config, isSsr);
  }

  /** The resolver's answers since files last changed. A build asks through the context of a hook. */
  current(context?: PluginContext): Environment {
    const { dev, settings } = this;
    const inBuild = (): Resolve => (context ? settings.resolveIn(context) : async (): Promise<null> => null);
    return (this.answers ??= new Environment(settings.driver.project, settings.rules, {
      transforms: settings.transforms,
      bundlesRequire: !dev && Boolean(context?.meta.rolldownVersion),
      isServed: Boolean(dev),
      ...this.packageRules,
      resolutions: [this.resolverOptions],
      preservesSymlinks: this.config.resolve.preserveSymlinks,
      resolve: dev ? resolveInDevServer(dev, this.isSsr) : inBuild(),
    }));
  }

  forgetFiles(): void {
    this.answers = undefined;
  }
}
