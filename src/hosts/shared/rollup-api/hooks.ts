import { DiagnosticError, formatDiagnostic, type Diagnostic } from '../../../diagnostics/diagnostic';
import type { Configuration } from '../../../options/rule';
import type { BundlerOptions } from '../../../options/types';
import { fileSelector } from '../../../rewriting/text/selection';
import type { Transformed } from '../../../rewriting/text/transform';
import { currentProject } from '../current-project';
import { Driver, type HostFor } from '../driver';
import { withoutQuery, type PluginContext, type TransformOptions } from './context';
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

export interface Output extends Pick<Transformed, 'edit' | 'warnings'> {
  meta?: object;
}

export interface Adapter {
  run(task: Task): Promise<Output>;
  /** Tells apart the environments that transform the same module. */
  environmentName(context: PluginContext, isSsr: boolean): string;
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
}

const logFor = (diagnostic: Diagnostic): object => ({ code: diagnostic.code, message: formatDiagnostic(diagnostic) });
const positionOf = ({ position }: Diagnostic): object | undefined =>
  position && { line: position.line, column: position.column - 1 };

/** The hooks that Rollup, Rolldown and Vite have in common. */
export function transformHooks(options: BundlerOptions, { rules, warnings }: Configuration, adapter: Adapter): Hooks {
  const isSelected = fileSelector(options, process.cwd());
  const passes = new Passes(rules);
  const driver = new Driver(currentProject(), rules);

  async function run(task: Task, key: string): Promise<Result> {
    const { context, id } = task;
    try {
      const { edit, warnings, meta } = await adapter.run(task);
      for (const warning of driver.newWarnings(warnings)) context.warn(logFor(warning), positionOf(warning));
      if (task.pass === 'first') passes.noteFirstOutput(key, edit?.code ?? task.code);
      if (!edit) return meta ? { meta } : null;
      return { code: edit.code, map: adapter.wantsMap(context) ? edit.map(id) : null, ...(meta && { meta }) };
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
        const key = `${adapter.environmentName(this, isSsr)}\0${id}`;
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
      for (const warning of driver.newWarnings(warnings)) context.warn(logFor(warning));
    },
  };
}
