import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { quote } from '../../../diagnostics/diagnostic';
import { currentProject } from '../../shared/current-project';
import { notSplit } from '../../shared/jest/warn';
import { withRootDir } from '../load-module';
import { jestPackage } from '../project-config';
import type { JestConfig } from './types';

interface JestConfigPackage {
  readInitialOptions?(path: string, options: object): Promise<{ config: JestConfig }>;
}

/** Jest passes over other files that a glob finds, such as packages/README.md. */
const mayBeProject = (path: string): boolean =>
  !existsSync(path) || statSync(path).isDirectory() || /\.(?:[cm]?[jt]s|json)$/.test(path);

/**
 * The configurations behind an entry of `projects` that is a path or a glob, read by Jest itself. `own` gives the
 * configuration for a path that leads back to the file which is being read.
 */
export async function readProjects(
  entry: string,
  rootDir: string,
  own: (path: string) => JestConfig | undefined,
): Promise<(JestConfig | string)[]> {
  const manifest = jestPackage('jest-config', rootDir);
  const fromJest = manifest === undefined ? undefined : createRequire(manifest);
  const { readInitialOptions } = (fromJest?.('jest-config') ?? {}) as JestConfigPackage;
  if (!fromJest || !readInitialOptions) {
    currentProject().warnOnce(
      notSplit(
        `withOnDemand cannot read the project ${quote(entry)}, which takes Jest 29.3 or later.`,
        "Call withOnDemand in that project's own configuration.",
      ),
    );
    return [entry];
  }
  const pattern = withRootDir(entry, rootDir);
  const glob = fromJest('glob') as { sync(pattern: string, options: object): string[] };
  const matches = glob.sync(pattern, { windowsPathsNoEscape: true });
  const paths = (matches.length ? matches : [pattern]).map((path) => resolve(path)).filter(mayBeProject);
  const read = async (path: string): Promise<JestConfig> =>
    own(path) ?? (await readInitialOptions(path, { packageRootOrConfig: path })).config;
  return Promise.all(paths.map(read));
}
