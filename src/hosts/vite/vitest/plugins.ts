import type { TransformOptions } from '../../shared/rollup-api/context';
import type { ViteProject } from '../project';
import type { ViteConfig, ViteContext, VitePlugin } from '../types';
import type { ConfigureContext } from './freshness';
import { idOf, switchedImportOf } from './mock-switch';

type ProjectOf = (context: ViteContext | ViteConfig) => ViteProject;

/** One plugin serves the virtual modules of mock-switch.ts, and the other follows our last pass. */
export function vitestPlugins(projectOf: ProjectOf): [VitePlugin, VitePlugin] {
  const modules = {
    name: 'on-demand:vitest-modules',
    enforce: 'pre',
    apply: 'serve',
    configureVitest(context: ConfigureContext): void {
      const { vitest } = projectOf(context.project.vite.config);
      if (!vitest) return;
      vitest.session.projects.push(context.project);
      vitest.session.workspace = context.vitest;
      vitest.freshness.configure(context);
    },
    resolveId(this: ViteContext, specifier: string, importer: string | undefined): unknown {
      const id = idOf(specifier);
      const switched = id ? undefined : switchedImportOf(importer);
      return switched ? this.resolve(specifier, switched.importer) : id;
    },
    load(this: ViteContext, id: string, options?: TransformOptions): Promise<string> | undefined {
      const switched = switchedImportOf(id);
      if (!switched) return undefined;
      const project = projectOf(this);
      const environment = project.environmentOf(this, options?.ssr ?? false);
      return project.vitest?.load(switched, id, environment);
    },
  };
  const finish = {
    name: 'on-demand:vitest',
    enforce: 'post',
    apply: 'serve',
    transform(this: ViteContext, code: string, id: string, options?: TransformOptions): unknown {
      const project = projectOf(this);
      return project.vitest?.finish(this, code, id, project.environmentOf(this, options?.ssr ?? false));
    },
  };
  return [modules, finish];
}
