import { basename, join, sep } from 'node:path';
import * as vm from 'node:vm';
import type { Host } from '../../../deciding/host';
import { PACKAGE_NAME } from '../../../diagnostics/diagnostic';
import { currentProject } from '../../shared/current-project';
import { keepingAll, keepingMocked, type IsMocked } from '../../shared/jest/mocked-barrels';
import { settingsOf } from '../../shared/jest/settings';
import { insidePreset, notSplit } from '../../shared/jest/warn';
import type { JestRun } from './pass';
import { unseenSetting } from './unseen-setting';

const USE_THE_TRANSFORMER = `Use the transformer "${PACKAGE_NAME}/jest" instead.`;
const KEPT = "no ES module's imports are split";

function mockCheckFor({ resolution }: Host, { rootDir, isOutsideCacheKey }: JestRun): IsMocked {
  const keep = (cause: string): IsMocked => keepingAll(notSplit(`${cause}, so ${KEPT}.`, USE_THE_TRANSFORMER));
  // The cache key covers the mocks below the working directory, since it is asked for before any root is known.
  const cwd = process.cwd();
  if (!vm.SourceTextModule) return keep('The imports become require() calls only after Babel, out of reach of mocks');
  if (isOutsideCacheKey) return keepingAll(insidePreset(KEPT));
  if (!(rootDir + sep).startsWith(join(cwd, sep))) return keep(`Jest runs outside its rootDir "${basename(rootDir)}"`);
  const setting = unseenSetting(cwd) ?? unseenSetting(rootDir);
  if (setting) return keep(`The Babel plugin cannot see the value of Jest's "${setting}"`);
  const mocks = settingsOf({ rootDir: cwd }).projectMocks();
  return keepingMocked(mocks, (specifier, importer) =>
    currentProject().graphFor(resolution.options).resolver.fileOf(specifier, importer),
  );
}

/** The host for imports that cannot ask Jest as they run, and so have to be right in every test. */
export function staticHost(host: Host, run: JestRun): Host {
  const { options } = host.resolution;
  const conditions = [...options.conditions.filter((condition) => !condition.startsWith('node')), 'browser'];
  return currentProject().cached(host, 'static', () => ({
    ...host,
    resolution: { options, alternatives: [{ ...options, conditions }] },
    isMocked: mockCheckFor(host, run),
  }));
}
