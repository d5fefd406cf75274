import { dirname, join, resolve } from 'node:path';
import type { TsConfigResult } from 'get-tsconfig';
import type { Answers } from '../files/answers';
import type { Files } from '../files/files';
import { upFrom } from '../files/paths';
import { withReplaceAll } from './replace-all';

export interface Tsconfig {
  /** The paths that `paths` and `baseUrl` offer for a specifier, in order. */
  pathsFor(specifier: string): string[];
}

interface ParsedTsconfig extends Tsconfig {
  mapsSpecifiers: boolean;
  jsxFactories: string[];
  references: string[];
  includes(file: string): boolean;
}

function readTsconfig(files: Files, path: string): ParsedTsconfig | undefined {
  if (!/"(paths|baseUrl|extends|references|jsx\w*Factory)"/.test(files.readText(path))) return undefined;
  const { createFilesMatcher, createPathsMatcher, parseTsconfig } =
    require('get-tsconfig') as typeof import('get-tsconfig');
  try {
    const reads = new Map<string, string>();
    const tsconfig: TsConfigResult = { path, config: parseTsconfig(path, reads) };
    // The library's cache is the only record of the files that `extends` led to.
    const extended = [...reads.keys()].flatMap((key) => /^readFileSync:(.*):utf8$/.exec(key)?.[1] ?? []);
    for (const file of extended) files.readText(resolve(file));

    const { jsxFactory, jsxFragmentFactory } = tsconfig.config.compilerOptions ?? {};
    const pathsFor = createPathsMatcher(tsconfig);
    let matchFile: ReturnType<typeof createFilesMatcher> | undefined;
    return {
      mapsSpecifiers: pathsFor !== null,
      pathsFor: (specifier) => withReplaceAll(() => pathsFor?.(specifier) ?? []).map((found) => resolve(found)),
      jsxFactories: [jsxFactory, jsxFragmentFactory].flatMap((name) => name ?? []),
      references: (tsconfig.config.references ?? [])
        .map((reference) => resolve(dirname(path), reference.path))
        .map((target) => (files.isFile(target) ? target : join(target, 'tsconfig.json'))),
      includes: (file) => Boolean(withReplaceAll(() => (matchFile ??= createFilesMatcher(tsconfig, true))(file))),
    };
  } catch {
    // A broken tsconfig.json is TypeScript's to report.
    return undefined;
  }
}

const pathsIn = (folder: string): string[] => ['tsconfig.json', 'jsconfig.json'].map((name) => join(folder, name));

/** The tsconfig.json and jsconfig.json files of a project. */
export class Tsconfigs {
  private readonly byPath: Answers<string, ParsedTsconfig | undefined>;
  private readonly byDirectory: Answers<string, Tsconfig | undefined>;
  private readonly jsxFactories: Answers<string, string[]>;

  constructor(private readonly files: Files) {
    this.byPath = files.answers();
    this.byDirectory = files.answers();
    this.jsxFactories = files.answers();
  }

  /** The nearest one, or the one among its `references` that the folder belongs to. */
  forDirectory(directory: string): Tsconfig | undefined {
    return this.byDirectory.get(directory, () => {
      for (const folder of upFrom(directory)) {
        const path = pathsIn(folder).find(this.files.isFile);
        if (!path) continue;
        const nearest = this.at(path);
        const referenced = nearest?.references
          .map((reference) => this.at(reference))
          .find((tsconfig) => tsconfig?.mapsSpecifiers && tsconfig.includes(join(directory, 'index.ts')));
        return referenced ?? nearest;
      }
      return undefined;
    });
  }

  /** What JSX may be compiled to under this file, or under one of its `references`. */
  jsxFactoriesOf(path: string): string[] {
    const tsconfig = this.at(path);
    return [tsconfig, ...(tsconfig?.references ?? []).map((reference) => this.at(reference))].flatMap(
      (one) => one?.jsxFactories ?? [],
    );
  }

  /** The same for all such files in and above a folder, since tools differ in which of them they read. */
  jsxFactoriesUpFrom(directory: string): string[] {
    return this.jsxFactories.get(directory, () =>
      [...upFrom(directory)].flatMap(pathsIn).flatMap((path) => this.jsxFactoriesOf(path)),
    );
  }

  private at(path: string): ParsedTsconfig | undefined {
    const { files } = this;
    return this.byPath.get(path, () =>
      files.isFile(path) ? withReplaceAll(() => readTsconfig(files, path)) : undefined,
    );
  }
}
