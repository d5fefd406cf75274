import { basename, dirname, sep } from 'node:path';
import type { Answers } from '../files/answers';
import type { Files } from '../files/files';
import { isInstalled } from '../files/paths';
import { isScript } from './extensions';
import { findPackage, moduleFoldersFor } from './find-package';
import type { Resolution, ResolverOptions } from './resolver-options';
import { Search } from './search';
import { isBuiltInOrAsset, isVirtual } from './specifier-kinds';
import type { Tsconfigs } from './tsconfig';

type Answer = Pick<Search, 'isAmbiguous' | 'dependsOnTsconfig'> & { file: Resolution };

/** Dots only at the start, and no empty part: `../../util/a.js`, but not `..`, `./a/` or `./a/../b`. */
const PLAIN_RELATIVE = /^(?:\.\/|(?:\.\.\/)+)(?=(?:\w[\w.-]*\/)*\w[\w.-]*$)/;

/** The path that such a specifier spells. Its importers share one answer, from whatever folder they spell it. */
function plainPathOf(specifier: string, directory: string): string | undefined {
  const dots = PLAIN_RELATIVE.exec(specifier)?.[0].length ?? 0;
  // `path.resolve` would take as long as the rest of the search.
  let end = directory.length;
  for (let ups = dots; ups >= 3; ups -= 3) end = directory.lastIndexOf(sep, end - 1);
  if (!dots || end <= directory.indexOf(sep) + 1) return undefined;
  const rest = specifier.slice(dots);
  return directory.slice(0, end) + sep + (sep === '/' ? rest : rest.replace(/\//g, sep));
}

/** A model of the host's resolver. Every path that it tries is tracked, so its answers go out of date when they should. */
export class Resolver {
  private readonly answers: Answers<string, Answer>;
  private readonly moduleFolders: Answers<string, string[]>;

  /** Gives no answer where hosts differ, as for `./a` with a.mjs beside a/index.js. */
  readonly strict: Pick<Resolver, 'resolve' | 'fileOf'> = {
    resolve: (specifier, directory) => {
      const { file, isAmbiguous, dependsOnTsconfig } = this.answerFor(specifier, directory);
      return isAmbiguous || dependsOnTsconfig ? undefined : file;
    },
    fileOf: (source, importer) => this.strict.resolve(source, dirname(importer)) || undefined,
  };

  constructor(
    readonly files: Files,
    readonly tsconfigs: Tsconfigs,
    readonly options: ResolverOptions,
  ) {
    this.answers = files.answers();
    this.moduleFolders = files.answers();
  }

  /** The likeliest answer. */
  resolve(specifier: string, directory: string): Resolution {
    return this.answerFor(specifier, directory).file;
  }

  /** The file that a module's import leads to, if it leads to one. */
  fileOf(source: string, importer: string): string | undefined {
    return this.resolve(source, dirname(importer)) || undefined;
  }

  /** Whether the host may take another file, by settings that we cannot see. */
  isAmbiguous(source: string, importer: string): boolean {
    return this.answerFor(source, dirname(importer)).isAmbiguous;
  }

  /** Goes by the disk as well as the name: `./theme.css` may be theme.css.js, and `util` the project's src/util. */
  isBuiltInOrAsset(source: string, importer: string): boolean {
    if (!isBuiltInOrAsset(source)) return false;
    const isAsset = source.includes('.');
    const file = isVirtual(source) || (!isAsset && isInstalled(importer)) ? undefined : this.fileOf(source, importer);
    // Jest is often told to map every sheet to one empty script.
    return !file || !isScript(file) || (isAsset ? !file.includes(sep + basename(source)) : isInstalled(file));
  }

  findPackage(name: string, directory: string): string | undefined {
    return findPackage(this.files, name, directory, this.moduleFoldersFor(directory));
  }

  private moduleFoldersFor(directory: string): string[] {
    return this.moduleFolders.get(directory, () => moduleFoldersFor(this.files, directory, this.options.modules));
  }

  private answerFor(specifier: string, directory: string): Answer {
    const { aliases, mapSpecifier } = this.options;
    const path = aliases || mapSpecifier ? undefined : plainPathOf(specifier, directory);
    return this.answers.get(path ?? `${specifier}\0${directory}`, () => {
      const search = new Search(this.files, this.tsconfigs, this.options, (from) => this.moduleFoldersFor(from));
      const file = path ? search.resolvePath(path) : search.resolve(specifier, directory);
      return { file, isAmbiguous: search.isAmbiguous, dependsOnTsconfig: search.dependsOnTsconfig };
    });
  }
}
