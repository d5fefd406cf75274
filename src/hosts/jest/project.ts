import { join } from 'node:path';
import { types } from 'node:util';
import { firstTimeFilter, formatDiagnostic, PACKAGE_NAME, type Diagnostic } from '../../diagnostics/diagnostic';
import type { Rule } from '../../options/rule';
import { matchRule } from '../../targets/match-rule';
import type { Output } from './compiled/source-map';
import { configureJest, withoutRootDirTag, type JestOptions } from './options';
import type { ProjectConfig } from './project-config';
import { hashOf, hashOfFile } from './runtime/files';
import { projects } from './runtime/projects';
import { settingsOf, type Settings } from './runtime/settings';
import { Splits } from './splits';

const isFirstTime = firstTimeFilter();
const known = new Map<string, Project>();

/** The code that writes into compiled files. Builds from git share a version number, so its text is what counts. */
const WRITERS = ['edit-commonjs', 'mask', 'require-calls', 'runtime-calls'];

export function warnOnce(warning: Diagnostic): void {
  if (isFirstTime(warning)) console.warn(`[${PACKAGE_NAME}] ${formatDiagnostic(warning)}`);
}

/** The transformer's options for one Jest project. Jest makes a new transformer for each test file, and this lasts. */
export class Project {
  private readonly rules: readonly Rule[];
  private readonly settings: Settings;
  private isSelected?: (filename: string) => boolean;

  constructor(
    private readonly id: string,
    private readonly options: JestOptions,
    private readonly config: ProjectConfig,
  ) {
    const { rules, warnings } = configureJest(options, config.rootDir);
    warnings.forEach(warnOnce);
    this.rules = rules;
    this.settings = settingsOf(config);
    projects.set(id, new Splits(id, rules, config, this.settings, warnOnce));
  }

  /** What our part of a file's output depends on, beside its source. */
  cacheKey(_source: string, _filename: string, isEsm: boolean): string {
    return this.id + String(isEsm);
  }

  edit(source: string, filename: string, output: Output, isEsm: boolean): Output {
    if (filename.endsWith('.json') || typeof output.code !== 'string' || isEsm) return output;
    const rules = this.rulesFor(filename);
    const { editCommonJs } = require('./compiled/edit-commonjs') as typeof import('./compiled/edit-commonjs');
    const { mayMock } = require('./compiled/runtime-calls') as typeof import('./compiled/runtime-calls');
    return editCommonJs({
      source,
      output,
      projectId: this.id,
      mayMock: mayMock(source, filename, this.config.rootDir),
      ruleFor: (specifier) => matchRule(rules, specifier),
    });
  }

  /** A file that is left out still reports its mocks. */
  private rulesFor(filename: string): readonly Rule[] {
    const { include, exclude } = this.options;
    if (!include && !exclude) return /[\\/]node_modules[\\/]/.test(filename) ? [] : this.rules;
    const { fileSelector } = require('../../text/selection') as typeof import('../../text/selection');
    this.isSelected ??= fileSelector(withoutRootDirTag(this.options), this.config.rootDir);
    return this.isSelected(filename) ? this.rules : [];
  }
}

export function projectFor(options: JestOptions, config: ProjectConfig, configString: string): Project {
  const optionsText = JSON.stringify(options ?? null, (_key, value: unknown) =>
    typeof value === 'function' || types.isRegExp(value) ? String(value) : value,
  );
  const key = optionsText + configString;
  let project = known.get(key);
  if (!project) {
    const writers = WRITERS.map((name) => hashOfFile(join(__dirname, 'compiled', `${name}.js`)) ?? '');
    known.set(key, (project = new Project(hashOf(key, __dirname, ...writers), options, config)));
  }
  return project;
}
