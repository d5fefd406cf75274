import type { Environment, Runtime } from './internals';

type Timer = ReturnType<typeof setTimeout>;

/**
 * Keeps the time of late loads from counting towards the timeout of a test or hook. jest-circus takes its timer
 * functions from the sandbox as it loads, so it alone is given these.
 */
export function extendTimeouts(runtime: Runtime, { global }: Environment, lateTime: () => number): void {
  const { setTimeout, clearTimeout } = global;
  const current = new Map<Timer, Timer>();
  const timers = {
    setTimeout(callback: () => void, delay?: number): Timer {
      let counted = lateTime();
      const fire = (): void => {
        const extra = lateTime() - counted;
        counted += extra;
        if (extra >= 1 && delay) return void current.set(first, setTimeout(fire, extra));
        current.delete(first);
        callback();
      };
      const first: Timer = setTimeout(fire, delay);
      return first;
    },
    clearTimeout(first: Timer): void {
      clearTimeout(current.get(first) ?? first);
      current.delete(first);
    },
  };
  const { requireInternalModule } = runtime;
  runtime.requireInternalModule = (...args): unknown => {
    runtime.requireInternalModule = requireInternalModule;
    Object.assign(global, timers);
    try {
      return requireInternalModule.apply(runtime, args);
    } finally {
      Object.assign(global, { setTimeout, clearTimeout });
    }
  };
}
