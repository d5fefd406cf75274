import { isInstalled } from '../../../files/paths';
import { Deferral } from '../../shared/defer/deferral';
import { HeldFunctions } from '../../shared/defer/held-functions';
import { beforeEachCall } from '../../shared/intercept';
import { isObject } from '../../shared/is-object';
import { JestDeferHost, type TestFile } from './host';
import { extendTimeouts } from './timeouts';

/** Sends one test file's `require` calls through a Deferral, and tells that of all that bears on a late load. */
export function installDeferral(file: TestFile): { endTests(): void } {
  const { runtime, environment, sandbox } = file;
  const host = new JestDeferHost(file);
  const deferral = new Deferral(host, environment.global, file.knownFiles);
  const requireActual = runtime.requireActual.bind(runtime);
  const held = new HeldFunctions(deferral.history);
  const through = (load: typeof host.load, isActual: boolean) => (from: string, source: string) => {
    if (typeof source !== 'string') return load(from, source);
    const isTestCode = !isInstalled(from) && !deferral.why(from) && !host.isTornDown;
    if (from === file.path) host.hasSpy ||= held.isAnyReplaced;
    const exports = deferral.require(from, source, () => load(from, source), isActual);
    if (isTestCode && !host.isMocked(source, deferral.graph.resolve(from, source)?.file)) held.add(exports);
    return exports;
  };
  runtime.requireModuleOrMock = through(host.load, false);
  runtime.requireActual = through(requireActual, true);

  let isOver = false;
  const stop = (): void => void (isOver || deferral.stop());
  beforeEachCall(runtime, ['resetModules', 'isolateModules', 'isolateModulesAsync'], stop);
  const plain = (name: string | undefined): string | undefined => name?.replace(/^node:/, '');
  sandbox.mocks.beforeChange = (specifier, mocked): void => {
    if (specifier === undefined) return stop();
    deferral.settle(
      (source, target) =>
        (mocked !== undefined && plain(target) === plain(mocked)) || (source === specifier && !source.startsWith('.')),
    );
  };
  beforeEachCall(environment.moduleMocker ?? {}, ['spyOn', 'replaceProperty'], (object, key) => {
    if (!isObject(object)) return;
    host.hasSpy ||= host.stateOf(file.path) !== undefined && !Object.is(object, environment.global.console);
    deferral.fill(object, key as PropertyKey);
    deferral.history.watch(object, key as PropertyKey);
  });
  beforeEachCall(runtime, ['enterTestCode'], () => (host.isBetweenTests = false));
  beforeEachCall(runtime, ['leaveTestCode'], () => (host.isBetweenTests = true));
  beforeEachCall(runtime, ['teardown'], () => (host.isTornDown = isOver = true));
  extendTimeouts(runtime, environment, () => host.extraTime);
  return { endTests: () => void (isOver = true) };
}
