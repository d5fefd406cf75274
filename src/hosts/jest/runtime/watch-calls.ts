import { tryResolve, type JestRequire } from './jest-require';
import { Registry } from './registry';
import type { Sandbox } from './sandbox';

type Method = (...args: unknown[]) => unknown;
type JestObject = Record<string, Method | undefined>;

const watchedObjects = new WeakSet<object>();

/** Runs `around` in each method's stead. Every file has a `jest` object of its own, which `@jest/globals` gives too. */
function intercept(jest: JestObject, names: string[], around: (call: () => unknown, first: unknown) => unknown): void {
  for (const name of names) {
    const method = jest[name];
    if (method) jest[name] = (...args): unknown => around(() => method.apply(jest, args), args[0]);
  }
}

function noteRequired(sandbox: Sandbox, require: JestRequire, specifier: unknown, exports: unknown): unknown {
  const file = typeof specifier === 'string' ? tryResolve(require, specifier) : undefined;
  if (file === undefined) return exports;
  const registry = sandbox.registry(require);
  const module = require.cache[file];
  if (module?.exports !== exports && !registry.isIsolated) return exports;
  registry.noteLoaded(module);
  registry.hold(file, exports);
  if (module) sandbox.mocks.searchRequired(require, file);
  return exports;
}

function watchJestObject(sandbox: Sandbox, require: JestRequire, jest: JestObject): void {
  const before = (names: string[], note: (first: unknown) => void): void =>
    intercept(jest, names, (call, first) => (note(first), call()));
  const { mocks } = sandbox;
  before(['mock', 'doMock', 'setMock'], (specifier) => mocks.note(require, specifier, 'mocked'));
  before(['unmock', 'dontMock', 'deepUnmock'], (specifier) => mocks.note(require, specifier, 'unmocked'));
  before(['enableAutomock', 'autoMockOn'], () => (mocks.coversEverything = true));
  before(['spyOn', 'replaceProperty'], (object) => sandbox.registry(require).noteSpy(require, object));
  intercept(jest, ['requireActual'], (call, specifier) => noteRequired(sandbox, require, specifier, call()));

  const isolate = (): (() => void) => {
    const outer = sandbox.isolated;
    sandbox.isolated = new Registry(true);
    return () => void (sandbox.isolated = outer);
  };
  intercept(jest, ['isolateModules'], (call) => {
    const leave = isolate();
    try {
      return call();
    } finally {
      leave();
    }
  });
  intercept(jest, ['isolateModulesAsync'], (call) => {
    const leave = isolate();
    return (call() as Promise<void>).finally(leave);
  });
}

/** Makes one file report what it mocks. Gives the `require` for it to use, which reports the exports that it takes. */
export function watchCalls(sandbox: Sandbox, require: JestRequire, filename: string): JestRequire {
  const { jest } = require('@jest/globals') as { jest: JestObject };
  if (!watchedObjects.has(jest)) watchJestObject(sandbox, require, jest);
  watchedObjects.add(jest);
  sandbox.mocks.noteReporting(filename);
  return new Proxy(require, {
    apply: (_require, _this, [specifier]: [string]) => noteRequired(sandbox, require, specifier, require(specifier)),
  });
}
