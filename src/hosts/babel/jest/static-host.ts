import { basename, join } from 'node:path';
import * as vm from 'node:vm';
import type { Host } from '../../../deciding/host';
import { PACKAGE_NAME } from '../../../diagnostics/diagnostic';
import { isInside } from '../../../files/paths';
import type { Project } from '../../../project/project';
import { keepingAll, keepingMocked, mayRunAsEsm, mocksKey, type IsMocked } from '../../shared/jest/mocked-barrels';
import { withRealFs } from '../../shared/real-fs';
import { Runs } from '../../shared/jest/runs';
import { Settings } from '../../shared/jest/settings';
import { insidePreset, notSplit } from '../../shared/jest/warn';
import type { JestRun } from './run';

const USE_THE_TRANSFORMER = `Use the transformer "${PACKAGE_NAME}/jest" instead.`;
const KEPT = "no ES module's imports are split";
const CHANGES_RESOLUTION =
  /\b(?:moduleNameMapper|modulePaths|moduleDirectories|resolver|automock|customExportConditions)\b/;

/** Jest's configuration may be built at run time, so its text only shows that a setting is there. */
function unseenSetting(project: Project, directory: string): string | undefined {
  const { files } = project;
  const search = (): string | undefined => {
    const configs = files.listDirectory(directory).filter((name) => /^jest\b.*\.(?:[cm]?[jt]s|json)$/.test(name));
    const texts = configs.map((name) => files.readText(join(directory, name)));
    return CHANGES_RESOLUTION.exec([...texts, JSON.stringify(files.manifestIn(directory)?.jest)].join('\n'))?.[0];
  };
  return project.instanceOf(Runs).oncePerRun(`unseen setting ${directory}`, () => withRealFs(search));
}

/** What the output for ES modules depends on, beside the files that decisions read. Jest asks before it tells rootDir. */
export const esmCacheKey = (project: Project): string =>
  unseenSetting(project, process.cwd()) ?? mocksKey(project, Settings.ofRootDir(project, process.cwd()).projectMocks());

function mockCheckFor({ resolution }: Host, { project, rootDir, isOutsideCacheKey }: JestRun): IsMocked {
  const keep = (cause: string): IsMocked => keepingAll(project, notSplit(`${cause}, so ${KEPT}.`, USE_THE_TRANSFORMER));
  const cwd = process.cwd();
  if (!vm.SourceTextModule) return keep('The imports become require() calls only after Babel, out of reach of mocks');
  if (isOutsideCacheKey) return keepingAll(project, insidePreset(KEPT));
  if (!isInside(rootDir, cwd)) return keep(`Jest runs outside its rootDir "${basename(rootDir)}"`);
  const setting = unseenSetting(project, cwd) ?? unseenSetting(project, rootDir);
  if (setting) return keep(`The Babel plugin cannot see the value of Jest's "${setting}"`);
  const mocks = Settings.ofRootDir(project, cwd).projectMocks();
  const { resolver, id } = project.graphFor(resolution.options);
  return project.cached(mocks, `Babel ${id}`, () =>
    keepingMocked(project, mocks, (specifier, importer) => resolver.fileOf(specifier, importer)),
  );
}

/** The host for imports that cannot ask Jest as they run, and so have to be right in every test. */
export function staticHost(host: Host, run: JestRun, filename: string): Host {
  const { project } = run;
  const { options } = host.resolution;
  const resolution = project.cached(host, 'any test environment', () => {
    const conditions = [...options.conditions.filter((condition) => !condition.startsWith('node')), 'browser'];
    return { options, alternatives: [{ ...options, conditions }] };
  });
  const isNeverRun = run.isEsm && !mayRunAsEsm(project, filename);
  return { ...host, resolution, isMocked: isNeverRun ? keepingAll(project) : mockCheckFor(host, run) };
}
