// All that we use of esbuild beyond its documented interface: the other plugins of a build.

import type { Project } from '../../project/project';
import { neighbourOf } from '../shared/neighbour';
import type { Build, Filter, LoadArguments, LoadResult, Plugin } from './api';

type Revise = (file: LoadArguments, result: LoadResult) => Promise<LoadResult>;

/** The instances of our plugin in one build. Builds may share a plugin, so they are kept by the build's options. */
const instancesIn = (project: Project, { initialOptions }: Build): LaterPlugins[] =>
  project.cached(initialOptions, 'instances', () => []);

const accepts = ({ filter }: Filter, text: string): boolean => text.search(filter) >= 0;

/**
 * esbuild gives each file to the first plugin that loads it, and has no hook for the result. So the plugins that are
 * yet to be set up get their `onLoad` wrapped: they load a file as they would without us, and we revise the result.
 */
export class LaterPlugins {
  private readonly loadFilters: Filter[] = [];
  private readonly resolveFilters: Filter[] = [];
  private readonly last: Plugin | undefined;
  /** Some plugin is set up out of our sight: it is listed earlier, or frozen. */
  private readonly hasUnseen: boolean;

  /** `afterAll` gets a `build` whose callbacks run after those of the later plugins. */
  constructor(
    project: Project,
    private readonly own: object,
    build: Build,
    private readonly revise: Revise,
    private readonly afterAll: (build: Build) => void,
  ) {
    const plugins = build.initialOptions.plugins ?? [];
    const index = plugins.findIndex((plugin) => plugin === own);
    const later = plugins
      .slice(index + 1)
      .filter((plugin) => project.cached(plugin, 'is wrapped', () => LaterPlugins.wrap(project, plugin)));
    // One object of options may serve several builds in a row.
    const earlier = instancesIn(project, build);
    const stale = earlier.findIndex((observer) => observer.own === own);
    earlier.splice(stale < 0 ? earlier.length : stale, Infinity, this);
    this.hasUnseen = index < 0 || later.length < plugins.length - 1;
    // If another plugin calls our `setup`, it is not known which ones are still to come.
    this.last = index < 0 ? undefined : later[later.length - 1];
    if (!this.last) afterAll(build);
  }

  /** Whether any other plugin has a say in which file a specifier leads to, or in what that file holds. */
  get mayRedirect(): boolean {
    return this.hasUnseen || this.resolveFilters.length + this.loadFilters.length > 0;
  }

  mayResolve(specifier: string): boolean {
    return this.hasUnseen || this.resolveFilters.some((filter) => accepts(filter, specifier));
  }

  /** A plugin that picks a script by its name stands in for it. One that takes all scripts is a compiler. */
  replaces(path: string): boolean {
    return this.loadFilters.some(
      (filter) =>
        (filter.namespace ?? 'file') === 'file' && accepts(filter, path) && !accepts(filter, neighbourOf(path)),
    );
  }

  private static wrap(project: Project, plugin: Plugin): boolean {
    const { setup } = plugin;
    return Reflect.set(plugin, 'setup', async (build: Build): Promise<void> => {
      const all = [...instancesIn(project, build)];
      await setup(LaterPlugins.observed(build, all));
      // Of several instances of our plugin, the last loads a file and those before it revise the result.
      for (const [index, observer] of [...all.entries()].reverse())
        if (observer.last === plugin) observer.afterAll(LaterPlugins.observed(build, all.slice(0, index)));
    });
  }

  private static observed(build: Build, all: readonly LaterPlugins[]): Build {
    return {
      ...build,
      onLoad(options, callback) {
        for (const { loadFilters } of all) loadFilters.push(options);
        build.onLoad(options, async (file) => {
          let result = await callback(file);
          for (const { revise } of all) result &&= await revise(file, result);
          return result;
        });
      },
      onResolve(options, callback) {
        for (const { resolveFilters } of all) resolveFilters.push(options);
        build.onResolve(options, callback);
      },
    };
  }
}
