import { basename, dirname, sep } from 'node:path';
import { isRecord } from '../../options/schema';
import type { HostDescription } from '../shared/describe';
import { evaluate, loadModule } from '../shared/load-config';
import { manifestThrough } from '../shared/resolve-in-node';
import { jestHost } from './host';
import type { ProjectConfig } from './project-config';

interface JestConfigPackage {
  readConfigs(argv: object, projectPaths: string[]): Promise<{ configs: ProjectConfig[] }>;
}

interface LoadedJest {
  /** Empty where Jest is not installed. */
  projects: ProjectConfig[];
  /** Holds each transformer as `[name, options]`. */
  transformers: unknown;
}

/** Jest's own reader applies presets, `projects` and `<rootDir>`. */
export async function loadJest(path: string): Promise<LoadedJest> {
  const manifest = manifestThrough(path, ['jest', '@jest/core', 'jest-config']);
  if (manifest) {
    const jestConfig = require(dirname(manifest)) as JestConfigPackage;
    const { configs } = await jestConfig.readConfigs({ config: path }, [dirname(path)]);
    return {
      projects: configs,
      transformers: configs.map(({ transform = [] }) => transform.map((item) => item.slice(1))),
    };
  }
  const exported = await loadModule(path);
  const written = basename(path) === 'package.json' && isRecord(exported) ? exported.jest : exported;
  return { projects: [], transformers: await evaluate(written) };
}

const projectsIn = (config: unknown): ProjectConfig[] => (config as Partial<LoadedJest> | undefined)?.projects ?? [];

/** A file belongs to the project with the innermost root that holds it. */
export function describeJest(config: unknown, rootDir: string): HostDescription {
  const projects = [...projectsIn(config)].sort((a, b) => b.rootDir.length - a.rootDir.length);
  const hosts = projects.map((project) => jestHost(project, false));
  const fallback = hosts[0] ?? jestHost({ rootDir }, false);
  return { hostOf: (file) => hosts[projects.findIndex(({ rootDir }) => file.startsWith(rootDir + sep))] ?? fallback };
}

/** The root of the project whose transformer has these options, and the files that Jest gives to that transformer. */
export function transformerScopeOf(
  config: unknown,
  options: unknown,
): { rootDir: string; holds(file: string): boolean } | undefined {
  const project = projectsIn(config).find(({ transform }) => transform?.some((entry) => entry[2] === options));
  if (!project) return undefined;
  const { rootDir, transform } = project;
  // The first pattern that matches wins.
  const holds = (file: string): boolean =>
    file.startsWith(rootDir + sep) && transform?.find(([pattern]) => new RegExp(pattern).test(file))?.[2] === options;
  return { rootDir, holds };
}
