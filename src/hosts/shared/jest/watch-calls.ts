import { beforeEachCall, intercept } from '../intercept';
import { registeredModule, tryResolve, type JestRequire } from './internals';
import { Registry } from './registry';
import type { Sandbox } from './sandbox';

interface Watched {
  sandbox: Sandbox;
  require: JestRequire;
  filename: string;
}

function noteRequired({ sandbox, require, filename }: Watched, specifier: unknown, exports: unknown): unknown {
  const file = typeof specifier === 'string' ? tryResolve(require, specifier) : undefined;
  if (file === undefined) return exports;
  const registry = sandbox.registry(require, filename);
  const module = registeredModule(require, file);
  if (module?.exports !== exports && !registry.isIsolated) return exports;
  registry.noteLoaded(module);
  registry.hold(file, exports);
  if (module) sandbox.mocks.searchRequired(require, file);
  return exports;
}

/** Every file has a `jest` object of its own, which `@jest/globals` gives too. */
function watchJestObject(watched: Watched, jest: object): void {
  const { sandbox, require, filename } = watched;

  const { mocks } = sandbox;
  beforeEachCall(jest, ['mock', 'doMock', 'setMock'], (specifier) => mocks.note(require, specifier, 'mocked'));
  beforeEachCall(jest, ['unmock', 'dontMock', 'deepUnmock'], (specifier) => mocks.note(require, specifier, 'unmocked'));
  beforeEachCall(jest, ['enableAutomock', 'autoMockOn'], () => mocks.noteAutomock());
  beforeEachCall(jest, ['spyOn', 'replaceProperty'], (object) =>
    sandbox.registry(require, filename).noteSpy(require, object),
  );
  intercept(jest, ['requireActual'], (call, [specifier]) => noteRequired(watched, specifier, call()));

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
  const watched = { sandbox, require, filename };
  const { jest } = require('@jest/globals') as { jest: object };
  if (!sandbox.watchedJestObjects.has(jest)) watchJestObject(watched, jest);
  sandbox.watchedJestObjects.add(jest);
  sandbox.mocks.noteReporting(filename);
  return new Proxy(require, {
    apply: (_require, _this, [specifier]: [string]) => noteRequired(watched, specifier, require(specifier)),
  });
}
