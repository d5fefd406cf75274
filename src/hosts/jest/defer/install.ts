import { isInstalled } from '../../../files/paths';
import { Deferral } from '../../shared/defer/deferral';
import { isObject } from '../../shared/is-object';
import { JestDeferHost, type TestFile } from './host';
import { beforeEachCall } from './internals';
import { extendTimeouts } from './timeouts';

type Held = [exports: object, key: string, value: unknown];

function functionsOf(exports: unknown): Held[] {
  if (!isObject(exports)) return [];
  const all = Object.keys(exports).map((key): Held => [
    exports,
    key,
    Object.getOwnPropertyDescriptor(exports, key)?.value,
  ]);
  return all.filter(([, , value]) => typeof value === 'function');
}

/** Sends one test file's `require` calls through a Deferral, and tells that of all that bears on a late load. */
export function installDeferral(file: TestFile): { endTests(): void } {
  const { runtime, environment, sandbox } = file;
  const host = new JestDeferHost(file);
  const deferral = new Deferral(host, environment.global);
  const requireActual = runtime.requireActual.bind(runtime);
  // `api.get = jest.fn()` is a spy that no call tells of, so the functions that test code gets hold of are watched.
  const [held, seen] = [[] as Held[], new WeakSet<object>()];
  const through = (load: typeof host.load, isActual: boolean) => (from: string, source: string) => {
    if (typeof source !== 'string') return load(from, source);
    const isTestCode = !isInstalled(from) && !deferral.why(from) && !host.isTornDown;
    if (from === file.path) host.hasSpy ||= held.some(([object, key, value]) => Reflect.get(object, key) !== value);
    const exports = deferral.require(from, source, () => load(from, source), isActual);
    if (!isTestCode || host.isMocked(source, host.resolve(from, source)) || !isObject(exports)) return exports;
    for (const one of seen.has(exports) ? [] : functionsOf(exports)) {
      deferral.history.watch(exports, one[1]);
      held.push(one);
    }
    seen.add(exports);
    return exports;
  };
  runtime.requireModuleOrMock = through(host.load, false);
  runtime.requireActual = through(requireActual, true);

  let isOver = false;
  const stop = (): void => void (isOver || deferral.stop());
  for (const name of ['resetModules', 'isolateModules', 'isolateModulesAsync'] as const)
    beforeEachCall(runtime, name, stop);
  const plain = (name: string | undefined): string | undefined => name?.replace(/^node:/, '');
  sandbox.mocks.beforeChange = (specifier, mocked): void => {
    if (specifier === undefined) return stop();
    deferral.settle(
      (source, target) =>
        (mocked !== undefined && plain(target) === plain(mocked)) || (source === specifier && !source.startsWith('.')),
    );
  };
  for (const name of ['spyOn', 'replaceProperty'] as const) {
    beforeEachCall(environment.moduleMocker ?? {}, name, (object, key) => {
      if (!isObject(object)) return;
      host.hasSpy ||= host.stateOf(file.path) !== undefined && !Object.is(object, environment.global.console);
      deferral.fill(object, key as PropertyKey);
      deferral.history.watch(object, key as PropertyKey);
    });
  }
  beforeEachCall(runtime, 'enterTestCode', () => (host.isBetweenTests = false));
  beforeEachCall(runtime, 'leaveTestCode', () => (host.isBetweenTests = true));
  beforeEachCall(runtime, 'teardown', () => (host.isTornDown = isOver = true));
  extendTimeouts(runtime, environment, () => host.extraTime);
  return { endTests: () => void (isOver = true) };
}
