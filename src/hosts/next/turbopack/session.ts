import { dirname, relative, resolve } from 'node:path';
import { bundlesPackages } from '../../../deciding/host';
import { matchRule } from '../../../deciding/match-rule';
import { canonicalPathOf, isInstalled } from '../../../files/paths';
import { configureBundler } from '../../../options/bundler-options';
import { withSlashes } from '../../../options/paths';
import type { Dependencies } from '../../../project/dependencies';
import type { Project } from '../../../project/project';
import { SCRIPT } from '../../../resolve/extensions';
import {
  bundlerResolverOptions,
  type ImportKind,
  type Resolution,
  type ResolverOptions,
} from '../../../resolve/resolver-options';
import { fileSelector, withoutSheets } from '../../../rewriting/text/selection';
import type { AsyncHost, Script, Transformed } from '../../../rewriting/text/transform';
import { AsyncResolver } from '../../shared/async-resolver';
import { Driver, isCatchAll, unresolved } from '../../shared/driver';
import type { BaseLoaderContext } from '../../shared/loader';
import { adaptHost } from '../adapt-host';
import type { TurbopackOptions } from './options';
import { Root } from './root';
import { UserRules } from './user-rules';

/** The part of webpack's loader context that Turbopack has. */
export interface TurbopackContext extends BaseLoaderContext {
  rootContext: string;
  getOptions(): { json: string };
  /** Resolves as the layer of the file in hand does, with its aliases and externals. */
  getResolve(options: object): (directory: string, request: string) => Promise<string>;
  addDependency(path: string): void;
}

const EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.mjs', '.json'];

/** What the loader keeps between files, for the browser or for the server. */
export class Session {
  readonly driver: Driver;
  readonly transforms: (file: string) => boolean;
  private readonly resolverOptions: ResolverOptions;
  private readonly userRules: UserRules;
  private readonly root: Root;

  constructor(
    private readonly project: Project,
    private readonly given: TurbopackOptions,
    private readonly directory: string,
  ) {
    const { options, settings, userRules, extensions = EXTENSIONS } = given;
    const isSelected = fileSelector(options, directory);
    this.resolverOptions = {
      ...bundlerResolverOptions(settings.isServer ? 'node' : 'browser'),
      extensions: withoutSheets(extensions),
    };
    this.driver = new Driver(project, configureBundler(options, directory).rules);
    this.transforms = (file): boolean => SCRIPT.test(file) && isSelected(file);
    this.userRules = new UserRules(userRules, directory, project.files);
    this.root = new Root(directory);
  }

  async split(context: TurbopackContext, script: Script): Promise<Transformed> {
    const { project, driver } = this;
    // A loader is not told when a build starts, so in the dev server each file may be the first after a change.
    if (this.given.watches) driver.startBuild();
    // Turbopack notes each question as a dependency of the file that asked it, so files do not share answers.
    const { resolve, settle } = new AsyncResolver((...question) => this.ask(context, ...question));
    const host: AsyncHost = {
      resolution: { options: this.resolverOptions, resolve },
      format: 'esm',
      destination: 'bundled',
      keepsUnusedSheets: true,
      packages: bundlesPackages,
      transforms: this.transforms,
      settle,
    };
    const transformed = await driver.split(script, (specifier) => {
      const byCatchAll = isCatchAll(matchRule(driver.rules, specifier));
      return adaptHost(host, { project, script, specifier, isCatchAll: byCatchAll }, this.given.settings);
    });
    await this.addDependencies(context, transformed.dependencies);
    return transformed;
  }

  private async ask(
    context: TurbopackContext,
    specifier: string,
    importer: string,
    kind: ImportKind,
  ): Promise<Resolution> {
    const conditionNames = [kind === 'require' ? 'require' : 'import', '...'];
    const found = await context
      .getResolve({ conditionNames })(dirname(importer), specifier)
      // It also fails for a package that is left to Node.
      .catch(() => undefined);
    if (found === undefined) return unresolved(this.project, this.resolverOptions, specifier, importer);
    const file = canonicalPathOf(resolve(this.directory, found));
    if (file === undefined || (SCRIPT.test(file) && this.userRules.isRedefined(file))) return false;
    // An edit to a file in one of Turbopack's additional roots could not be followed.
    await this.learnRoot(context, [file]);
    return (this.root.contains(file) || isInstalled(file)) && file;
  }

  private async addDependencies(context: TurbopackContext, { files, missing }: Dependencies): Promise<void> {
    await this.learnRoot(context, files);
    // Next 15 ignores addMissingDependency, but watches a dependency that is not there.
    for (const path of [...files, ...missing]) if (this.root.contains(path)) context.addDependency(path);
  }

  private learnRoot(context: TurbopackContext, files: Iterable<string>): Promise<void> {
    return this.root.learn(files, (file) =>
      context
        .getResolve({})(this.directory, withSlashes(relative(this.directory, file)))
        .then(Boolean, () => false),
    );
  }
}
