import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { types } from 'node:util';
import { isRecord } from '../../../options/schema';
import { mapConfig, then, type MaybePromise } from '../../shared/map-config';
import { configureJest, type JestOptions } from '../options';
import { loadPreset } from './preset';
import { readProjects } from './projects';
import type { JestConfig } from './types';
import { wrapProject } from './wrap';

const USAGE = "Pass Jest's configuration first, as an object, a promise or a function, and then the options.";

/** The file that called `callee`. Jest takes the folder of its configuration file for `rootDir`, and tells nobody. */
function callerOf(callee: (...args: never[]) => unknown): string | undefined {
  const { prepareStackTrace } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  try {
    Error.prepareStackTrace = (_, sites) => sites;
    Error.captureStackTrace(holder, callee);
    const file = holder.stack?.[0]?.getFileName() ?? undefined;
    return file?.startsWith('file:') ? fileURLToPath(file) : file;
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
}

function wrapConfig(config: JestConfig, options: JestOptions, file: string | undefined): MaybePromise<JestConfig> {
  const directory = file === undefined ? process.cwd() : dirname(file);
  const rootDirsOf = ({ rootDir = '.' }: JestConfig): string[] =>
    [directory, process.cwd()].map((base) => resolve(base, rootDir.replace(/^<rootDir>/, '.')));
  const wrapOne = (project: JestConfig): MaybePromise<JestConfig> => {
    const rootDirs = rootDirsOf(project);
    const preset = project.preset ? loadPreset(project.preset, rootDirs) : {};
    return then(preset, (loaded) => wrapProject(project, loaded, options, rootDirs[0] ?? directory));
  };
  const { projects, ...own } = config;
  if (!projects?.length) return wrapOne(config);

  const [rootDir = directory] = rootDirsOf(config);
  const ownAt = (path: string): JestConfig | undefined =>
    path === file || path === directory ? { ...own, rootDir } : undefined;
  const lists = projects.map((project): MaybePromise<(JestConfig | string)[]> => {
    if (typeof project !== 'string') return then(wrapOne(project), (wrapped) => [wrapped]);
    return readProjects(project, rootDir, ownAt).then((found) =>
      Promise.all(found.map((one) => (typeof one === 'string' ? one : wrapOne(one)))),
    );
  });
  const all = lists.some(types.isPromise) ? Promise.all(lists) : (lists as (JestConfig | string)[][]);
  return then(all, (wrapped) => ({ ...config, projects: wrapped.flat() }));
}

/** Puts our transformer around each script transformer of a Jest configuration, and lets it reach dependencies. */
export function withOnDemand<Args extends unknown[], Config extends object>(
  config: (...args: Args) => Config | Promise<Config>,
  options: JestOptions,
): (...args: Args) => Promise<Config>;
export function withOnDemand<Config extends object>(config: Promise<Config>, options: JestOptions): Promise<Config>;
/** The result is a promise, which Jest takes too, if `projects` lists paths or the preset is an ES module. */
export function withOnDemand<Config extends object>(config: Config, options: JestOptions): Config;
export function withOnDemand(config: object, options: JestOptions): object {
  const file = callerOf(withOnDemand);
  // A mistake shows here once, rather than in each test file.
  configureJest(isRecord(options as unknown) ? { ...options, wrapped: {} } : options, process.cwd());
  const wrapped = mapConfig(config, USAGE, (given: JestConfig) => wrapConfig(given, options, file));
  return typeof wrapped === 'function' ? async (...args: unknown[]): Promise<unknown> => wrapped(...args) : wrapped;
}
