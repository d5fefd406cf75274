import { basename, join, sep } from 'node:path';
import * as vm from 'node:vm';
import { PACKAGE_NAME } from '../../../diagnostics/diagnostic';
import type { Host } from '../../../deciding/host';
import { resolveFrom } from '../../../deciding/inspect';
import { keepingAll, keepingMocked, type AdaptTarget } from '../esm/mocked-barrels';
import { settingsOf } from '../runtime/settings';
import { insidePreset, notSplit } from '../warn';
import type { JestRun } from './pass';
import { unseenSetting } from './unseen-setting';

const USE_THE_TRANSFORMER = `Use the transformer "${PACKAGE_NAME}/jest" instead.`;
const KEPT = "no ES module's imports are split";

function adapterFor({ resolverOptions }: Host, { rootDir, isOutsideCacheKey }: JestRun): AdaptTarget {
  const keep = (cause: string): AdaptTarget => keepingAll(notSplit(`${cause}, so ${KEPT}.`, USE_THE_TRANSFORMER));
  // The cache key covers the mocks below the working directory, since it is asked for before any root is known.
  const cwd = process.cwd();
  if (!vm.SourceTextModule) return keep('The imports become require() calls only after Babel, out of reach of mocks');
  if (isOutsideCacheKey) return keepingAll(insidePreset(KEPT));
  if (!(rootDir + sep).startsWith(join(cwd, sep))) return keep(`Jest runs outside its rootDir "${basename(rootDir)}"`);
  const setting = unseenSetting(cwd) ?? unseenSetting(rootDir);
  if (setting) return keep(`The Babel plugin cannot see the value of Jest's "${setting}"`);
  const mocks = settingsOf({ rootDir: cwd }).projectMocks();
  return keepingMocked(mocks, (specifier, importer) => resolveFrom(resolverOptions, specifier, importer));
}

const hosts = new WeakMap<Host, Host>();

/** The host for imports that cannot ask Jest as they run, and so have to be right in every test. */
export function staticHost(host: Host, run: JestRun): Host {
  const { resolverOptions } = host;
  const conditions = resolverOptions.conditions.filter((condition) => !condition.startsWith('node'));
  const known = hosts.get(host) ?? {
    ...host,
    alternatives: [{ ...resolverOptions, conditions: [...conditions, 'browser'] }],
    adaptTarget: adapterFor(host, run),
  };
  hosts.set(host, known);
  return known;
}
