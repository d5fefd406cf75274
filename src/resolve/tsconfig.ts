import { dirname, join, resolve } from 'node:path';
import type { TsConfigResult } from 'get-tsconfig';
import { isFile, readText, upFrom } from '../files/disk';
import { Memo } from '../files/memo';
import { withReplaceAll } from './replace-all';

export interface Tsconfig {
  /** The files that it was read from. */
  files: string[];
  /** The paths that `paths` and `baseUrl` offer for a specifier, in order. */
  pathsFor(specifier: string): string[];
}

interface Project extends Tsconfig {
  mapsSpecifiers: boolean;
  references: string[];
  includes(file: string): boolean;
}

const projects = new Memo<string, Project | undefined>();
const byDirectory = new Memo<string, Tsconfig | undefined>();

function readProject(path: string): Project | undefined {
  if (!/"(paths|baseUrl|extends|references)"/.test(readText(path))) return undefined;
  const { createFilesMatcher, createPathsMatcher, parseTsconfig } =
    require('get-tsconfig') as typeof import('get-tsconfig');
  try {
    const reads = new Map<string, string>();
    const tsconfig: TsConfigResult = { path, config: parseTsconfig(path, reads) };
    // The library's cache is the only record of the files that `extends` led to.
    const extended = [...reads.keys()].flatMap((key) => /^readFileSync:(.*):utf8$/.exec(key)?.[1] ?? []);
    const files = [...new Set([path, ...extended.map((file) => resolve(file))])];
    files.forEach((file) => readText(file));

    const pathsFor = createPathsMatcher(tsconfig);
    let matchFile: ReturnType<typeof createFilesMatcher> | undefined;
    return {
      files,
      mapsSpecifiers: pathsFor !== null,
      pathsFor: (specifier) => withReplaceAll(() => pathsFor?.(specifier) ?? []).map((found) => resolve(found)),
      references: (tsconfig.config.references ?? [])
        .map((reference) => resolve(dirname(path), reference.path))
        .map((target) => (isFile(target) ? target : join(target, 'tsconfig.json'))),
      includes: (file) => Boolean(withReplaceAll(() => (matchFile ??= createFilesMatcher(tsconfig, true))(file))),
    };
  } catch {
    // A broken tsconfig.json is TypeScript's to report.
    return undefined;
  }
}

const projectAt = (path: string): Project | undefined =>
  projects.get(path, () => (isFile(path) ? withReplaceAll(() => readProject(path)) : undefined));

/** The nearest tsconfig.json or jsconfig.json, or the project among its `references` that the folder belongs to. */
export function tsconfigFor(directory: string): Tsconfig | undefined {
  return byDirectory.get(directory, () => {
    for (const folder of upFrom(directory)) {
      const path = ['tsconfig.json', 'jsconfig.json'].map((name) => join(folder, name)).find(isFile);
      if (!path) continue;
      const nearest = projectAt(path);
      const referenced = nearest?.references
        .map(projectAt)
        .find((project) => project?.mapsSpecifiers && project.includes(join(directory, 'index.ts')));
      return referenced ? { ...referenced, files: [path, ...referenced.files] } : nearest;
    }
    return undefined;
  });
}
