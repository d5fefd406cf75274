// Babel can report only files. webpack accepts one that is not there yet, but babel-loader 10 then never reuses the
// result, and versions 8 and 9 cache no result that has any dependency. So what is listed depends on who keeps it.

import { existsSync, rmSync } from 'node:fs';
import { isInInstalledPackage, isInstalled } from '../../files/paths';
import type { Observation, Reads } from '../../files/tracker';
import type { Rule } from '../../options/rule';
import type { Dependencies } from '../../project/dependencies';
import type { Project } from '../../project/project';
import { currentProject } from '../shared/current-project';
import { TokenFile } from '../shared/token-file';
import { runningWebpack } from './internals';

const tokenFileOf = (project: Project): TokenFile => new TokenFile(project, 'babel-loader', process.cwd());

/** Call it as the plugin is loaded: while babel-loader 10 finds its results in its cache, nothing else of ours runs. */
export function checkLoaderCache(): void {
  const { isLoaded, isPersistent, isWatching } = runningWebpack();
  const token = isLoaded ? tokenFileOf(currentProject()) : undefined;
  const path = token?.isInUse ? token.refresh() : undefined;
  // The results that list the token file do not list what this webpack has to follow.
  if (path && (isPersistent || isWatching)) rmSync(path, { force: true });
}

/** Chooses the paths that babel-loader is given for a file. */
export class LoaderDependencies {
  readonly webpack = runningWebpack();
  private token?: { file: TokenFile; path: string | undefined };

  constructor(private readonly project: Project) {}

  /** `hashesOptions`: the loader's cache key already covers all that was read, as in versions 8 and 9. */
  pathsFor(dependencies: Dependencies, rules: readonly Rule[], hashesOptions: boolean): string[] {
    const { isPersistent, isWatching, buildsOnce } = this.webpack;
    const followed = [...dependencies.followed];
    const isOwnModule = (path: string): boolean =>
      !isInstalled(path) && !rules.some(({ convention }) => convention.callbackFiles?.has(path));
    const all = (): string[] => Object.values(dependencies.list()).flatMap((paths: Set<string>) => [...paths]);
    if (!followed.length || (hashesOptions && !isPersistent && !followed.some(isOwnModule))) return [];
    if (isPersistent || isWatching) return all();
    const isShortened = buildsOnce && dependencies.areMany;
    const files = isShortened ? followed : [...dependencies.files];
    const token = hashesOptions ? [] : this.tokenFor(dependencies.reads, isShortened ? undefined : this.isLookUp);
    return token ? files.concat(token) : all();
  }

  /** Which names were found in which folders, and where links led. Inside a package, its package.json stands for that. */
  private readonly isLookUp = ({ fact, path }: Observation): boolean =>
    Object.values(this.project.files.lookUps).includes(fact) && !isInInstalledPackage(path);

  private tokenFor(reads: Reads, filter?: (observation: Observation) => boolean): [path: string] | undefined {
    const file = this.token?.file ?? tokenFileOf(this.project);
    if (!this.token?.path || !existsSync(this.token.path)) this.token = { file, path: file.refresh() };
    file.key.add(reads, filter);
    file.key.save();
    return this.token.path ? [this.token.path] : undefined;
  }
}
