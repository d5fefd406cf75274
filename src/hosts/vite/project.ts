import type { Rule } from '../../options/rule';
import type { BundlerOptions } from '../../options/types';
import type { Transformed } from '../../text/transform';
import type { Task } from '../rollup/hooks';
import {
  invalidateDependents,
  keepingAcceptedImports,
  onFileEvent,
  outsideWatcher,
  type FileEvent,
} from './dev-server';
import { ViteEnvironment } from './environment';
import { packageRulesOf, type PackageRules } from './package-loading';
import type { DevEnvironment, DevServer, ViteConfig, ViteContext } from './types';
import type { VitestRunner } from './vitest/runner';

/** What we keep for one resolved configuration. Frameworks use one plugin object in several. */
export class ViteProject {
  readonly vitest: VitestRunner | undefined;
  private readonly environments = new Map<string, ViteEnvironment>();
  private server: DevServer | undefined;
  private watchOutside: ((paths: readonly string[]) => void) | undefined;

  constructor(
    readonly config: ViteConfig,
    options: BundlerOptions,
    private readonly rules: readonly Rule[],
  ) {
    if (config.command === 'serve' && config.plugins.some(({ name }) => /^vitest(?::|$)/.test(name))) {
      const { VitestRunner } = require('./vitest/runner') as typeof import('./vitest/runner');
      this.vitest = new VitestRunner(config, options, rules);
    }
  }

  serve(server: DevServer): void {
    this.server = server;
    this.watchOutside = outsideWatcher(server);
    onFileEvent(server, (event) => this.noteChange(event, server));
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
      known = new ViteEnvironment(name, this.rules, config, isServer, packageRules, isServed ? dev : undefined);
      this.environments.set(name, known);
    }
    return known;
  }

  async run(given: Task): Promise<Transformed> {
    const { context } = given;
    const environment = this.environmentOf(context, given.isSsr);
    const task = environment.dev ? keepingAcceptedImports(given) : given;
    const result = await (this.vitest
      ? this.vitest.run(task, environment)
      : task.split(environment.current(context).hostFor));
    if (environment.dev) {
      environment.served.add(task, result);
      this.watchOutside?.(result.watchFiles);
    } else if (context.meta.watchMode) {
      for (const path of result.watchFiles) context.addWatchFile(path);
    }
    return result;
  }

  forgetFiles(): void {
    for (const environment of this.environments.values()) environment.forgetFiles();
  }

  private packageRules(config: ViteConfig, isSsr: boolean): PackageRules {
    const session = this.vitest?.session;
    if (!session || (session.isInBrowser && !isSsr)) return packageRulesOf(config, isSsr);
    const { vitestPackageRules } = require('./vitest/packages') as typeof import('./vitest/packages');
    return vitestPackageRules(config, () => session.tests);
  }

  private noteChange(event: FileEvent, server: DevServer): void {
    this.forgetFiles();
    const environments = [...this.environments.values()];
    for (const { served } of environments) served.forget(event.file);
    if (this.vitest) {
      const dependents = environments.flatMap(({ served }) =>
        served.dependents(event.isStructural ? undefined : event.file),
      );
      this.vitest.freshness.noteChange(event, dependents, Object.values(server.environments ?? { server }));
      return;
    }
    // Before Vite 6, plugins hear only of edits, and only for the client.
    for (const environment of environments) {
      const hasHotUpdate = server.environments !== undefined || (!event.isStructural && environment.name === 'client');
      if (!hasHotUpdate || this.config.server.hmr === false) invalidateDependents(environment, event);
    }
  }
}
