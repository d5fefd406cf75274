import { dirname, join } from 'node:path';
import { types } from 'node:util';
import { isExceptedFile, isExceptedPackage, matchRule } from '../../../deciding/match-rule';

import { hashOf } from '../../../files/hash';
import { installedRootOf, isInside, isInstalled } from '../../../files/paths';
import { configureBundler } from '../../../options/bundler-options';
import { isRelative } from '../../../options/paths';
import type { Rule } from '../../../options/rule';
import type { BundlerOptions } from '../../../options/types';
import type { CacheKey } from '../../../project/cache-key';
import type { Project } from '../../../project/project';
import { NODE_COMMONJS, withNodeFlags } from '../../../resolve/resolver-options';
import { withRealFs } from '../jest/real-fs';
import { reportToWatchMode } from './internals';
import type { Loader, NodeSplit, Requests } from './requests';

export interface Setting {
  options: BundlerOptions;
  directory: string;
  /** The project's own files are another host's to split. */
  onlyInPackages: boolean;
}

const OWN_BUILD = join(__dirname, '../../..');

/** The decisions for one set of options. They are kept on disk, and the code that makes them loads only if one is missing. */
export class Decisions {
  /** Our own `require` calls come through the hooks too. */
  isBusy = false;
  private readonly rules: readonly Rule[];
  private readonly id: string;
  private readonly isSelected: (file: string) => boolean;
  private cache?: CacheKey;
  private requests?: Requests;
  private willSave = false;

  constructor(
    private readonly project: Project,
    { options, directory, onlyInPackages }: Setting,
  ) {
    const { rules, warnings } = configureBundler(options, directory, {}, true);
    for (const warning of onlyInPackages ? [] : warnings) project.warnOnce(warning);
    this.rules = rules;
    const asText = (_key: string, value: unknown): unknown =>
      typeof value === 'function' || types.isRegExp(value) ? String(value) : value;
    const { conditions } = withNodeFlags(NODE_COMMONJS);
    this.id = hashOf(JSON.stringify([options, directory, onlyInPackages, conditions], asText));

    const { include, exclude } = options;
    const selection =
      (include || exclude) &&
      (require('../../../rewriting/text/selection') as typeof import('../../../rewriting/text/selection'));
    const isListed = selection ? selection.fileSelector({ include, exclude: exclude ?? [] }, directory) : undefined;
    this.isSelected = (file): boolean =>
      (!onlyInPackages || isInstalled(file)) && !isInside(file, OWN_BUILD) && (isListed?.(file) ?? true);
    process.once('exit', () => this.save());
  }

  /** `textOf` gives the importer as it runs, and is called only for an import of a barrel. */
  splitFor(
    loader: Loader,
    specifier: string,
    importer: string,
    textOf: () => string | undefined,
  ): NodeSplit | undefined {
    // Most imports are a package's own, and those are never split.
    if (isRelative(specifier) && isInstalled(importer)) return undefined;
    const rule = matchRule(this.rules, specifier);
    if (!rule || !this.isSelected(importer)) return undefined;
    return this.whileBusy(() => {
      const ask = <Value>(question: string, answer: (requests: Requests) => Value): Value => {
        const compute = (): Value => answer(this.loadRequests());
        // A `customName` callback may give another path in the next run.
        if (!rule.convention.dependsOnlyOnNames || !this.project.cacheDirectory) return compute();
        this.cache ??= this.project.cacheKeyIn(join(this.project.cacheDirectory, `node-${this.id}`));
        return this.cache.remember(`${loader} ${specifier} ${question}`, compute);
      };
      const from = rule.except.length ? importer : dirname(importer);
      const text = ask(from, (requests) => requests.applies(loader, rule, importer)) ? textOf() : undefined;
      if (text === undefined) return undefined;
      const split = ask(`${importer} ${hashOf(text)}`, (requests) => requests.decide(loader, rule, importer, text));
      if (split) reportToWatchMode(split.exports.flatMap(({ followed }) => followed.map((step) => step.importer)));
      return split ?? undefined;
    });
  }

  /** Whether the options keep `defer` away from a file. */
  isExcepted(file: string): boolean {
    const name = installedRootOf(file)
      ?.replace(/^.*[\\/]node_modules[\\/]/, '')
      .replace('\\', '/');
    const isListed = (rule: Rule): boolean => isExceptedFile(rule, file) || (!!name && isExceptedPackage(rule, name));
    return !this.isSelected(file) || this.whileBusy(() => this.rules.some(isListed));
  }

  whileBusy<Value>(action: () => Value): Value {
    const wasBusy = this.isBusy;
    this.isBusy = true;
    // One write serves all the imports that load in a row. A test runner may end its worker without an "exit" event.
    if (!this.willSave) void Promise.resolve().then(() => this.save());
    this.willSave = true;
    try {
      return withRealFs(action);
    } finally {
      this.isBusy = wasBusy;
    }
  }

  private save(): void {
    this.willSave = false;
    withRealFs(() => this.project.save());
  }

  private loadRequests(): Requests {
    const { Requests } = require('./requests') as typeof import('./requests');
    return (this.requests ??= new Requests(this.project, this.rules, this.isSelected));
  }
}
