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
import { projects } from '../shared/jest/projects';
import { settingsOf, type Settings } from '../shared/jest/settings';
import { Splits, type ProjectFacts } from './splits';
import { warnOnce } from '../shared/jest/warn';

const known = new Map<string, JestProject>();

const ENTRY_POINT = join(__dirname, '../../jest.js');

/** The transformer's options for one Jest project. Jest makes a new transformer for each test file, and this lasts. */
export class JestProject implements ProjectFacts {
  readonly rules: readonly Rule[];
  readonly settings: Settings;
  readonly cache: CacheKey;
  private readonly preventsFullImports: boolean;
  private isSelected?: (filename: string) => boolean;
  private moduleHost?: Host;
  private commonJsHost?: Host;

  constructor(
    readonly id: string,
    private readonly options: JestOptions,
    readonly config: ProjectConfig,
  ) {
    const { rules, warnings } = configureJest(options, config.rootDir);
    warnings.forEach(warnOnce);
    this.rules = rules;
    this.preventsFullImports = rules.some(({ preventFullImport }) => preventFullImport);
    this.settings = settingsOf(config);
    const folder = `on-demand-${hashOf(config.rootDir)}`;
    this.cache = currentProject().cacheKeyIn(join(config.cacheDirectory ?? config.rootDir, folder));
    projects.set(id, new Splits(this));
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
  cacheKey(isEsm: boolean): string {
    if (!isEsm) return this.preventsFullImports ? this.id + this.cache.token : this.id;
    const { mocksKey } = require('../shared/jest/mocks-key') as typeof import('../shared/jest/mocks-key');
    return [this.id, this.cache.token, mocksKey(this.settings.projectMocks())].join();
  }

  edit(source: string, filename: string, output: Output, isEsm: boolean): Output {
    if (filename.endsWith('.json') || typeof output.code !== 'string') return output;
    const rules = this.rulesFor(filename);
    if (this.preventsFullImports) {
      const { checkFullImports } = require('./full-imports') as typeof import('./full-imports');
      const host = isEsm ? this.hostForModules() : (this.commonJsHost ??= jestHost(this.config, false));
      this.cache.add(checkFullImports(source, filename, rules, host));
      currentProject().save();
    }
    if (isEsm) {
      const { editModule } = require('./edit-module') as typeof import('./edit-module');
      const edited = editModule(filename, output, rules, this.hostForModules(), this.cache);
      currentProject().save();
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
    return (this.moduleHost ??= {
      ...moduleHost(this.config, this.settings.projectMocks()),
      transforms: this.transforms,
    });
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
  let project = known.get(key);
  if (!project) {
    known.set(key, (project = new JestProject(hashOf(key, __dirname, currentProject().buildId), options, config)));
  }
  return project;
}
