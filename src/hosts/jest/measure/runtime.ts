// Jest's `runtime` setting names this module, which makes Jest's own runtime and watches what that loads.
import { types } from 'node:util';
import { DEFER_GLOBAL } from '../../../rewriting/defer';
import type { Deferral } from '../../shared/defer/deferral';
import { intercepted, type Around, type Method } from '../../shared/intercept';
import { ModuleTimer, withDeferral } from '../../shared/measure/module-timer';
import { emit, emitModules, emitUsage, milliseconds, timeOfDay } from '../../shared/measure/run';
import type { ProjectConfig } from '../project-config';
import type { Replaced } from './configs';

type Methods = Record<string, unknown>;

interface LoadOptions {
  isInternalModule?: boolean;
  supportsStaticESM?: boolean;
}

/** Goes on intercepting once another tool, such as `defer`, has replaced the method. */
function keepIntercepting(object: Methods, name: string, around: Around): void {
  if (typeof object[name] !== 'function') return;
  let current = intercepted(object, object[name] as Method, around);
  Object.defineProperty(object, name, {
    configurable: true,
    get: () => current,
    set: (next: Method) => (current = intercepted(object, next, around)),
  });
}

/** Adds up the time of the outermost loads. Jest's own modules do not count. */
function timeLoading(runtime: Methods): () => number {
  let [depth, start, total] = [0, 0, 0];
  const leave = (): void => void (--depth || (total += milliseconds() - start));
  for (const name of [
    'requireModule',
    'requireModuleOrMock',
    'requireActual',
    'requireMock',
    'unstable_importModule',
  ]) {
    keepIntercepting(runtime, name, (call, [, , options]) => {
      if ((options as LoadOptions | undefined)?.isInternalModule) return call();
      if (!depth++) start = milliseconds();
      let result: unknown;
      try {
        return (result = call());
      } finally {
        if (name === 'unstable_importModule' && types.isPromise(result)) result.then(leave, leave);
        else leave();
      }
    });
  }
  return () => total;
}

/** Later versions of Jest 30 have moved these methods from the runtime to its parts. */
function recordModules(runtime: Methods, transformer: Methods): ModuleTimer {
  const timer = new ModuleTimer();
  const [executor, name] = runtime.executor ? [runtime.executor as Methods, 'exec'] : [runtime, '_execModule'];
  if (!executor[name])
    throw new Error('on-demand measure cannot see which modules this version of Jest loads. Please report it.');
  keepIntercepting(executor, name, (call, [module, options, , importer]) =>
    (options as LoadOptions | undefined)?.isInternalModule
      ? call()
      : timer.time((module as NodeModule).filename, (importer as string | null) ?? undefined, call),
  );
  // ES modules are all compiled before any runs, so their own time is that of compiling.
  for (const name of ['transform', 'transformAsync']) {
    keepIntercepting(transformer, name, (call, [file, options]) => {
      const { supportsStaticESM, isInternalModule } = options as LoadOptions;
      return supportsStaticESM && !isInternalModule ? timer.time(file as string, undefined, call) : call();
    });
  }
  return timer;
}

export = function (config: ProjectConfig & Replaced, environment: { global: Methods }, ...rest: unknown[]): object {
  type Runtime = new (...args: unknown[]) => Methods;
  const loaded = require(config.onDemandMeasure.runtime) as Runtime & { default?: Runtime };
  const runtime = new (loaded.default ?? loaded)(config, environment, ...rest);
  const [, transformer, , , file] = rest as [unknown, Methods, unknown, unknown, string];
  const [start, loading, { modules }] = [timeOfDay(), timeLoading(runtime), recordModules(runtime, transformer)];
  const { global } = environment;
  let isOver = false;
  keepIntercepting(runtime, 'teardown', (call) => {
    if (isOver) return call();
    isOver = true;
    const deferral = global[DEFER_GLOBAL] as Deferral | undefined;
    emitModules(file, config.rootDir, withDeferral(modules, deferral));
    emit({ kind: 'timing', start, end: timeOfDay(), loading: loading() });
    emitUsage();
    return call();
  });
  return runtime;
};
