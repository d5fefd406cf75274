import { join } from 'node:path';
import { types } from 'node:util';
import type { Host } from '../../deciding/host';
import { matchRule } from '../../deciding/match-rule';
import { hashOf } from '../../files/hash';
import type { Rule } from '../../options/rule';
import type { CacheKey } from '../../project/cache-key';
import { currentProject } from '../shared/current-project';
import type { Output } from './compiled/source-map';
import { jestHost } from './host';
import { configureJest, withoutRootDirTag, type JestOptions } from './options';
import type { ProjectConfig } from './project-config';
import { Runs } from '../shared/jest/runs';
import type { Project } from '../../project/project';
import { Settings } from '../shared/jest/settings';
import { Splits, type ProjectFacts } from './splits';

const ENTRY_POINT = join(__dirname, '../../jest.js');

/** The transformer's options for one Jest project. Jest makes a new transformer for each test file, and this lasts. */
export class JestProject implements ProjectFacts {
  readonly rules: readonly Rule[];
  readonly settings: Settings;
  readonly cache: CacheKey;
  private readonly preventsFullImports: boolean;
  private isSelected?: (filename: string) => boolean;

  private commonJsHost?: Host;

  constructor(
    private readonly project: Project,
    readonly id: string,
    private readonly options: JestOptions,
    readonly config: ProjectConfig,
  ) {
    const { rules, warnings } = configureJest(options, config.rootDir);
    for (const warning of warnings) project.warnOnce(warning);
    this.rules = rules;
    this.preventsFullImports = rules.some(({ preventFullImport }) => preventFullImport);
    this.settings = new Settings(project, config);
    const folder = `on-demand-${hashOf(config.rootDir)}`;
    this.cache = project.cacheKeyIn(join(config.cacheDirectory ?? config.rootDir, folder));
    project.instanceOf(Runs).splitSources.set(id, new Splits(project, this));
  }

  /** Whether Jest gives the file to this transformer, and the options select it. */
  readonly transforms = (file: string): boolean => {
    const { transform, transformIgnorePatterns = [] } = this.config;
    const matches = (pattern: string): boolean => new RegExp(pattern).test(file);
    // A transformer of the user's own may call ours, and then its entry is not known.
    const isListed = transform?.some(([, path]) => path === ENTRY_POINT);
    if (isListed && transform?.find(([pattern]) => matches(pattern))?.[1] !== ENTRY_POINT) return false;
    return !transformIgnorePatterns.some(matches) && this.rulesFor(file).length > 0;
  };

  /** What our part of a file's output depends on, beside its source. CommonJS output holds no decision. */
  cacheKey(filename: string, isEsm: boolean): string {
    if (isEsm && !this.mayRunAsEsm(filename)) return `${this.id} unedited`;
    if (!isEsm) return this.preventsFullImports ? this.id + this.cache.token : this.id;
    const { mocksKey } = require('../shared/jest/mocked-barrels') as typeof import('../shared/jest/mocked-barrels');
    return [this.id, this.cache.token, mocksKey(this.project, this.settings.projectMocks())].join();
  }

  edit(source: string, filename: string, output: Output, isEsm: boolean): Output {
    if (filename.endsWith('.json') || typeof output.code !== 'string') return output;
    if (isEsm && !this.mayRunAsEsm(filename)) return output;
    const rules = this.rulesFor(filename);
    if (this.preventsFullImports) {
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
    return editCommonJs({
      source,
      output,
      projectId: this.id,
      mayMock: mayMock(source, filename, this.config.rootDir),
      ruleFor: (specifier) => matchRule(rules, specifier),
    });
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
    const { include, exclude } = this.options;
    if (!include && !exclude) return /[\\/]node_modules[\\/]/.test(filename) ? [] : this.rules;
    const { fileSelector } =
      require('../../rewriting/text/selection') as typeof import('../../rewriting/text/selection');
    this.isSelected ??= fileSelector(withoutRootDirTag(this.options), this.config.rootDir);
    return this.isSelected(filename) ? this.rules : [];
  }
}

export function projectFor(options: JestOptions, config: ProjectConfig, configString: string): JestProject {
  const optionsText = JSON.stringify(options ?? null, (_key, value: unknown) =>
    typeof value === 'function' || types.isRegExp(value) ? String(value) : value,
  );
  const key = optionsText + configString;
  const project = currentProject();
  return project.cached(
    JestProject,
    key,
    () => new JestProject(project, hashOf(key, __dirname, project.buildId), options, config),
  );
}
