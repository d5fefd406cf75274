import { basename, dirname, sep } from 'node:path';
import { isRecord } from '../../options/schema';
import { manifestThrough, type ProjectConfig } from '../../hosts/jest/project-config';
import type { LoadedConfig } from './config-files';
import { loadModule } from './load-module';

export interface JestProject extends ProjectConfig {
  transform?: [pattern: string, transformer: string, options: unknown][];
}

interface JestConfig {
  readConfigs(argv: object, projectPaths: string[]): Promise<{ configs: JestProject[] }>;
}

export interface JestConfiguration {
  /** Empty where Jest is not installed. */
  projects: JestProject[];
  /** Holds each transformer as `[name, options]`. */
  transformers: unknown;
}

/** Jest's own reader applies presets, `projects` and `<rootDir>`. */
export async function loadJest(path: string): Promise<JestConfiguration> {
  const manifest = manifestThrough(path, ['jest', '@jest/core', 'jest-config']);
  if (manifest) {
    const jestConfig = require(dirname(manifest)) as JestConfig;
    const { configs } = await jestConfig.readConfigs({ config: path }, [dirname(path)]);
    return {
      projects: configs,
      transformers: configs.map(({ transform = [] }) => transform.map((item) => item.slice(1))),
    };
  }
  const exported = await loadModule(path);
  const written = basename(path) === 'package.json' && isRecord(exported) ? exported.jest : exported;
  return { projects: [], transformers: typeof written === 'function' ? await written() : written };
}

export const jestProjectsOf = (config: LoadedConfig | undefined): JestProject[] =>
  (config?.tool?.host === 'jest' && (config.value as JestConfiguration | undefined)?.projects) || [];

const DEFAULT_PROJECT: JestProject = { rootDir: process.cwd() };

/** The project with the innermost root that holds the file. */
export function jestProjectFor(config: LoadedConfig | undefined, filename: string): JestProject {
  const projects = jestProjectsOf(config);
  const holding = projects.filter(({ rootDir }) => filename.startsWith(rootDir + sep));
  return holding.sort((a, b) => b.rootDir.length - a.rootDir.length)[0] ?? projects[0] ?? DEFAULT_PROJECT;
}
