import { join } from 'node:path';
import type { Host } from '../../deciding/host';
import { isExceptedModule, matchRule } from '../../deciding/match-rule';
import type { Diagnostic } from '../../diagnostics/diagnostic';
import { hashOf } from '../../files/hash';
import { OWN_BUILD } from '../../files/own-build';
import { isInside, isInstalled } from '../../files/paths';
import { asText } from '../../options/json';
import type { Rule } from '../../options/rule';
import type { CacheKey } from '../../project/cache-key';
import type { Project } from '../../project/project';
import { isScript } from '../../resolve/extensions';
import { currentProject } from '../shared/current-project';
import { Settings } from '../shared/jest/settings';
import { SplitSources } from '../shared/jest/split-sources';
import type { Output } from './compiled/source-map';
import { ENTRY_POINT, entryFor, ignoredByUser, PLAIN_SCRIPT } from './config/entries';
import { jestHost } from './host';
import { IdleWatch, obstacleToDefer, sayOnce, shadowingEntry } from './idle';
import type { TransformOptions } from './inner-transformer';
import { configureJest, withoutRootDirTag, type EntryOptions } from './options';
import type { ProjectConfig } from './project-config';
import { Splits, type ProjectFacts } from './splits';

const IS_PLAIN_SCRIPT = new RegExp(PLAIN_SCRIPT);

/** The transformer's options for one Jest project. Jest makes a new transformer for each test file, and this lasts. */
export class JestProject implements ProjectFacts {
  readonly rules: readonly Rule[];
  readonly settings: Settings;
  readonly cache: CacheKey;
  readonly defers: boolean;
  private readonly preventsFullImports: boolean;
  private readonly isIgnored: (file: string) => boolean;
  private readonly warnings: (Diagnostic | undefined)[];
  private isSelected?: (filename: string) => boolean;

  private commonJsHost?: Host;

  constructor(
    private readonly project: Project,
    readonly id: string,
    private readonly options: EntryOptions,
    readonly config: ProjectConfig,
  ) {
    const { rules, warnings } = configureJest(options, config.rootDir);
    const obstacle = options.defer && options.wrapped ? obstacleToDefer(config) : undefined;
    this.warnings = [...warnings, obstacle, options.wrapped && shadowingEntry(config)];
    this.rules = rules;
    this.isIgnored = ignoredByUser(config);
    this.defers = Boolean(options.defer && options.wrapped && !obstacle);
    this.preventsFullImports = rules.some(({ preventFullImport }) => preventFullImport);
    this.settings = new Settings(project, config);
    const folder = `on-demand-${hashOf(config.rootDir)}`;
    this.cache = project.cacheKeyIn(join(config.cacheDirectory ?? config.rootDir, folder));
    project.instanceOf(SplitSources).byId.set(id, new Splits(project, this));
  }

  /** Called where tests run. The main process, which only loads Jest's runner through us, would repeat a worker. */
  warn(): void {
    this.project.instanceOf(IdleWatch).hasHadFile = true;
    for (const warning of this.warnings.splice(0)) if (warning) sayOnce(this.project, warning);
  }

  /** Whether Jest gives the file to this transformer, and the options select it. */
  readonly transforms = (file: string): boolean => {
    const { transform, transformIgnorePatterns = [] } = this.config;
    const matches = (pattern: string): boolean => new RegExp(pattern).test(file);
    // A transformer of the user's own may call ours, and then its entry is not known.
    const isListed = transform?.some(([, path]) => path === ENTRY_POINT);
    if (isListed && entryFor(this.config, file)?.[1] !== ENTRY_POINT) return false;
    return !transformIgnorePatterns.some(matches) && this.rulesFor(file).length > 0;
  };

  /** Whether the user's transformer would get the file without withOnDemand. */
  isCompiled(file: string, { transformer, wrapped } = this.options): boolean {
    return !wrapped || (transformer !== false && !this.isIgnored(file) && !isInside(file, OWN_BUILD));
  }

  /** How a file comes to run, whichever entry of `transform` it falls under. Undefined if we do not edit it. */
  handlingOf(file: string): 'compiled' | 'plain' | undefined {
    const [, path, options] = entryFor(this.config, file) ?? [];
    if (path !== ENTRY_POINT) return undefined;
    if (this.isCompiled(file, options as EntryOptions)) return 'compiled';
    return IS_PLAIN_SCRIPT.test(file) ? 'plain' : undefined;
  }

  /** Whether the options keep `defer` away from a file. */
  isExcepted(file: string): boolean {
    return isExceptedModule(this.rules, file) || !this.rulesFor(file).length;
  }

  /** What our part of a file's output depends on, beside its source. CommonJS output holds no decision. */
  cacheKey(filename: string, { supportsStaticESM: isEsm, coverageProvider }: TransformOptions): string {
    if (this.options.wrapped && !coverageProvider) return `${this.id} outside`;
    if (isEsm && !this.mayRunAsEsm(filename)) return `${this.id} unedited`;
    if (!isEsm) return this.preventsFullImports ? this.id + this.cache.token : this.id;
    const { mocksKey } = require('../shared/jest/mocked-barrels') as typeof import('../shared/jest/mocked-barrels');
    return [this.id, this.cache.token, mocksKey(this.project, this.settings.projectMocks())].join();
  }

  edit(source: string, filename: string, output: Output, given: TransformOptions): Output {
    const isEsm = given.supportsStaticESM;
    // Jest passes its test environment, and all that this requires, through the transformers too.
    if (this.options.wrapped && !given.coverageProvider && !this.isCompiled(filename)) return output;
    if (filename.endsWith('.json') || typeof output.code !== 'string') return output;
    if (isEsm && !this.mayRunAsEsm(filename)) return output;
    const rules = this.rulesFor(filename);
    // A dependency's imports are not the user's to change.
    if (this.preventsFullImports && this.isCompiled(filename)) {
      const { checkFullImports } = require('./full-imports') as typeof import('./full-imports');
      const host = isEsm ? this.hostForModules() : (this.commonJsHost ??= jestHost(this.config, false));
      this.cache.add(checkFullImports(this.project, source, filename, rules, host));
      this.project.save();
    }
    if (isEsm) {
      const { editModule } = require('./edit-module') as typeof import('./edit-module');
      const edited = editModule(this.project, filename, output, rules, this.hostForModules(), this.cache);
      this.project.save();
      return edited;
    }
    const { editCommonJs } = require('./compiled/edit-commonjs') as typeof import('./compiled/edit-commonjs');
    const { mayMock } = require('../shared/jest/runtime-calls') as typeof import('../shared/jest/runtime-calls');
    const projectId = this.id;
    const mentionsJest = /\bjest\b/.test(source);
    if (!this.defers) {
      const ruleFor = (specifier: string): Rule | undefined => matchRule(rules, specifier);
      return editCommonJs({
        project: this.project,
        filename,
        source,
        output,
        projectId,
        mayMock: this.isCompiled(filename) ? mayMock(source, filename, this.config.rootDir) : mentionsJest,
        ruleFor,
      });
    }
    // A barrel is a set of getters now. A library that the options name may still have paths and styles of its own.
    const named = this.isCompiled(filename) ? rules.filter(({ matchedBy }) => matchedBy !== 'catch-all') : [];
    const ruleFor = (specifier: string): Rule | undefined => matchRule(named, specifier);
    const deferred = given.coverageProvider ? this.defer(filename, output, (one) => Boolean(ruleFor(one))) : output;
    if (!mentionsJest && !named.length) return deferred;
    return editCommonJs({
      project: this.project,
      filename,
      source,
      output: deferred,
      projectId,
      mayMock: mentionsJest,
      ruleFor,
    });
  }

  private defer(filename: string, output: Output, isSplit: (source: string) => boolean): Output {
    const { deferCompiled, deferPlain } = require('./defer/edit') as typeof import('./defer/edit');
    if (!isScript(filename)) return output;
    return this.isCompiled(filename)
      ? deferCompiled(output, filename, isSplit)
      : deferPlain(output, filename, this.project);
  }

  private hostForModules(): Host {
    const { moduleHost } = require('./edit-module') as typeof import('./edit-module');
    const mocks = this.settings.projectMocks();
    return this.project.cached(mocks, this.id, () => ({
      ...moduleHost(this.project, this.config, mocks),
      transforms: this.transforms,
    }));
  }

  private mayRunAsEsm(filename: string): boolean {
    const { mayRunAsEsm } = require('../shared/jest/mocked-barrels') as typeof import('../shared/jest/mocked-barrels');
    return mayRunAsEsm(this.project, filename, this.config.extensionsToTreatAsEsm);
  }

  /** A file that is left out still reports its mocks. */
  private rulesFor(filename: string): readonly Rule[] {
    const { include, exclude, wrapped } = this.options;
    if (!include && !exclude) return !wrapped && isInstalled(filename) ? [] : this.rules;
    const { fileSelector } =
      require('../../rewriting/text/selection') as typeof import('../../rewriting/text/selection');
    this.isSelected ??= fileSelector(
      withoutRootDirTag({ include, exclude: exclude ?? (wrapped && []) }),
      this.config.rootDir,
    );
    return this.isSelected(filename) ? this.rules : [];
  }
}

export function projectFor(
  options: EntryOptions,
  config: ProjectConfig,
  configString = JSON.stringify(config),
): JestProject {
  const key = asText(options ?? null) + configString;
  const project = currentProject();
  return project.cached(
    JestProject,
    key,
    () => new JestProject(project, hashOf(key, __dirname, project.buildId), options, config),
  );
}
