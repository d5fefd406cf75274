import { DiagnosticError, formatDiagnostic, type Diagnostic } from '../../../diagnostics/diagnostic';
import type { BundlerOptions } from '../../../options/types';
import type { Dependencies } from '../../../project/dependencies';
import { withoutQuery } from '../../../resolve/specifier-kinds';
import { fileSelector } from '../../../rewriting/text/selection';
import type { Transformed } from '../../../rewriting/text/transform';
import type { Driver, HostFor } from '../driver';
import type { PluginContext, TransformOptions } from './context';
import { ModuleCache, type ModuleMeta } from './module-cache';
import { idFilter, isScriptOrComponent, languageIn, Passes, type Pass } from './passes';

/** One pass over one module. */
export interface Task {
  context: PluginContext;
  pass: Pass;
  id: string;
  filename: string;
  code: string;
  isSsr: boolean;
  /** May be called again, with the answers of a later time. */
  split(hostFor: HostFor): Promise<Transformed>;
}

/** What differs between Rollup and Vite. */
export interface Adapter {
  run(task: Task): Promise<Transformed>;
  /** A `dev-server` watches by itself. An `incremental` build calls no hook for a module whose files are unchanged. */
  modeOf(context: PluginContext): 'build' | 'incremental' | 'dev-server';
  jsxFactories(): unknown[];
  wantsMap(context: PluginContext): boolean;
}

type Result = { code?: string; map?: object | null; meta?: object } | null;

export interface TransformHook {
  /** Lets Rolldown skip the call into JavaScript. */
  filter: object;
  handler(this: PluginContext, code: string, id: string, options?: TransformOptions): Promise<Result> | null;
}

export interface Hooks extends Record<Pass, TransformHook | undefined> {
  /** Whether the hooks split this file's imports. */
  transforms: (file: string) => boolean;
  startBuild(context: PluginContext): void;
  shouldTransformCachedModule(this: PluginContext, module: { meta: ModuleMeta }): true | null;
}

/** Vite 6 and later transform one module in several environments. */
const environmentOf = (context: object): string | undefined =>
  (context as { environment?: { name: string } }).environment?.name;
const logFor = (diagnostic: Diagnostic): object => ({ code: diagnostic.code, message: formatDiagnostic(diagnostic) });
const positionOf = ({ position }: Diagnostic): object | undefined =>
  position && { line: position.line, column: position.column - 1 };

/** The hooks that Rollup, Rolldown and Vite have in common. */
export function transformHooks(
  driver: Driver,
  options: BundlerOptions,
  warnings: Diagnostic[],
  adapter: Adapter,
): Hooks {
  const isSelected = fileSelector(options, process.cwd());
  const passes = new Passes(driver.rules);
  const cache = driver.project.instanceOf(ModuleCache);
  /** The context of `buildStart`, by environment. What Rollup watches through it makes no module's cache stale. */
  const builds = new Map<string | undefined, PluginContext>();

  function watch(context: PluginContext, dependencies: Dependencies): void {
    const build = builds.get(environmentOf(context)) ?? context;
    for (const path of context.meta.watchMode ? driver.newDependencies(dependencies, build) : dependencies.followed)
      (context.meta.rolldownVersion ? context : build).addWatchFile(path);
  }

  async function run(task: Task, key: string): Promise<Result> {
    const { context, pass, id } = task;
    try {
      const result = await adapter.run(task);
      const { edit, dependencies } = result;
      for (const warning of driver.newWarnings(result.warnings)) context.warn(logFor(warning), positionOf(warning));
      if (pass === 'first') passes.noteFirstOutput(key, edit?.code ?? task.code);
      const mode = dependencies.followed.size ? adapter.modeOf(context) : undefined;
      if (mode === 'incremental') for (const path of dependencies.files) context.addWatchFile(path);
      if (mode === 'build') watch(context, dependencies);
      const meta = mode === 'build' && !context.meta.rolldownVersion ? { meta: cache.metaFor(pass, id, result) } : null;
      return edit ? { code: edit.code, map: adapter.wantsMap(context) ? edit.map(id) : null, ...meta } : meta;
    } catch (error) {
      if (error instanceof DiagnosticError) context.error(logFor(error.diagnostic), positionOf(error.diagnostic));
      throw error;
    }
  }

  function hook(pass: Pass): TransformHook | undefined {
    const codeFilter = passes.codeFilter(pass);
    if (!codeFilter) return undefined;
    return {
      filter: { id: idFilter(options), code: codeFilter },
      handler(code, id, transformOptions): Promise<Result> | null {
        const filename = withoutQuery(id);
        const language = languageIn(pass, id, transformOptions ?? {});
        if (!language || !isSelected(filename)) return null;
        const isSsr = transformOptions?.ssr ?? false;
        const key = `${environmentOf(this) ?? isSsr}\0${id}`;
        const scope = passes.scopeOf(pass, key, id, code);
        if (!scope) return null;
        const script = { code, filename, language, jsxFactories: adapter.jsxFactories() };
        const split: Task['split'] = (hostFor) => driver.split(script, hostFor, scope);
        return run({ context: this, pass, id, filename, code, isSsr, split }, key);
      },
    };
  }

  return {
    first: hook('first'),
    last: hook('last'),
    transforms: (file) => isScriptOrComponent(file) && isSelected(file),
    startBuild(context): void {
      driver.startBuild();
      builds.set(environmentOf(context), context);
      for (const warning of driver.newWarnings(warnings)) context.warn(logFor(warning));
    },
    shouldTransformCachedModule({ meta }): true | null {
      const all = cache.dependenciesOf(meta);
      for (const dependencies of all ?? []) watch(this, dependencies);
      // False would overrule the plugins that come later.
      return all ? null : true;
    },
  };
}
