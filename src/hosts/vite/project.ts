import { withSlashes } from '../../options/paths';
import type { Transformed } from '../../rewriting/text/transform';
import type { Adapter, Task } from '../shared/rollup-api/hooks';
import { invalidateModules, watchOutsideRoot } from './dev-server';
import { ViteEnvironment } from './environment';
import { packageRulesOf, type PackageRules } from './package-loading';
import type { DevEnvironment, DevServer, Settings, ViteConfig, ViteContext } from './types';
import { VitestRunner } from './vitest/runner';

/** What we keep for one resolved configuration. Frameworks use one plugin object in several. */
export class ViteProject {
  readonly vitest: VitestRunner | undefined;
  private readonly environments = new Map<string, ViteEnvironment>();
  private server: DevServer | undefined;

  constructor(
    readonly config: ViteConfig,
    private readonly settings: Settings,
  ) {
    if (config.command === 'serve' && config.plugins.some(({ name }) => /^vitest(?::|$)/.test(name))) {
      const { VitestRunner } = require('./vitest/runner') as typeof import('./vitest/runner');
      this.vitest = new VitestRunner(settings.driver.project, config, settings);
    }
  }

  serve(server: DevServer): void {
    this.server = server;
    // Ahead of the listeners of Vite and Vitest, which may transform at once.
    for (const event of ['change', 'add', 'unlink'])
      server.watcher.prependListener(event, (path) => this.noteChange(server, event, withSlashes(path)));
  }

  modeOf({ environment }: ViteContext): ReturnType<Adapter['modeOf']> {
    const { command, isBundled } = environment?.config ?? this.config;
    return command !== 'serve' ? 'build' : isBundled ? 'incremental' : 'dev-server';
  }

  environmentOf({ environment }: Partial<ViteContext>, isSsr: boolean): ViteEnvironment {
    const name = environment?.name ?? (isSsr ? 'ssr' : 'client');
    let known = this.environments.get(name);
    if (!known) {
      const config = environment?.config ?? this.config;
      const isServer = config.consumer ? config.consumer === 'server' : isSsr;
      const isServed = config.command === 'serve' && !config.isBundled;
      const dev = environment ? environment.pluginContainer && (environment as DevEnvironment) : this.server;
      const packageRules = this.packageRules(config, isServer);
      known = new ViteEnvironment(name, this.settings, config, isServer, packageRules, isServed ? dev : undefined);
      this.environments.set(name, known);
    }
    return known;
  }

  async run(task: Task): Promise<Transformed> {
    const { context } = task;
    const environment = this.environmentOf(context, task.isSsr);
    const { hostFor } = environment.current(context);
    const result = await (this.vitest
      ? this.vitest.run(task, environment)
      : environment.dev
        ? environment.served.split(task, hostFor)
        : task.split(hostFor));
    const { server } = this;
    if (environment.dev && server)
      watchOutsideRoot(server, this.settings.driver.newDependencies(result.dependencies, server));
    return result;
  }

  forgetFiles(): void {
    for (const environment of this.environments.values()) environment.forgetFiles();
  }

  private packageRules(config: ViteConfig, isSsr: boolean): PackageRules {
    const session = this.vitest?.session;
    if (!session || (session.isInBrowser && !isSsr)) return packageRulesOf(config, isSsr);
    const { vitestPackageRules } = require('./vitest/packages') as typeof import('./vitest/packages');
    return vitestPackageRules(session.project, config, () => session.tests);
  }

  private noteChange(server: DevServer, event: string, file: string): void {
    this.settings.driver.project.invalidate();
    this.forgetFiles();
    if (this.vitest) return this.vitest.freshness.noteChange(file, server.environments ?? { server });
    for (const environment of this.environments.values()) {
      environment.served.forget(file);
      // Before Vite 6, plugins hear only of edits, and only for the client.
      const hasHotUpdate = server.environments !== undefined || (event === 'change' && environment.name === 'client');
      if (!hasHotUpdate || this.config.server.hmr === false)
        invalidateModules(environment, environment.served.staleIds);
    }
  }
}
