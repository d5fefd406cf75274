import { dirname, join } from 'node:path';
import { isExceptedModule, matchRule } from '../../../deciding/match-rule';
import { hashOf } from '../../../files/hash';
import { OWN_BUILD } from '../../../files/own-build';
import { isInside, isInstalled } from '../../../files/paths';
import { configureBundler } from '../../../options/bundler-options';
import { asText } from '../../../options/json';
import { isRelative } from '../../../options/paths';
import type { Rule } from '../../../options/rule';
import type { BundlerOptions } from '../../../options/types';
import type { CacheKey } from '../../../project/cache-key';
import type { Project } from '../../../project/project';
import { NODE_COMMONJS, withNodeFlags } from '../../../resolve/resolver-options';
import { withRealFs } from '../real-fs';
import { Saver } from '../saver';
import { reportToWatchMode } from './internals';
import type { Loader, NodeSplit, Requests } from './requests';

export interface Setting {
  options: BundlerOptions;
  directory: string;
  /** The project's own files are another host's to split. */
  onlyInPackages: boolean;
}

/** The decisions for one set of options. They are kept on disk, and the code that makes them loads only if one is missing. */
export class Decisions {
  /** Our own `require` calls come through the hooks too. */
  isBusy = false;
  private readonly rules: readonly Rule[];
  private readonly id: string;
  private readonly isSelected: (file: string) => boolean;
  private cache?: CacheKey;
  private requests?: Requests;

  constructor(
    private readonly project: Project,
    { options, directory, onlyInPackages }: Setting,
  ) {
    const { rules, warnings } = configureBundler(options, directory, {}, true);
    for (const warning of onlyInPackages ? [] : warnings) project.warnOnce(warning);
    this.rules = rules;

    const { conditions } = withNodeFlags(NODE_COMMONJS);
    this.id = hashOf(asText([options, directory, onlyInPackages, conditions]));

    const { include, exclude } = options;
    const selection =
      (include || exclude) &&
      (require('../../../rewriting/text/selection') as typeof import('../../../rewriting/text/selection'));
    const isListed = selection ? selection.fileSelector({ include, exclude: exclude ?? [] }, directory) : undefined;
    this.isSelected = (file): boolean =>
      (!onlyInPackages || isInstalled(file)) && !isInside(file, OWN_BUILD) && (isListed?.(file) ?? true);
    process.once('exit', () => project.instanceOf(Saver).save());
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
    return !this.isSelected(file) || this.whileBusy(() => isExceptedModule(this.rules, file));
  }

  whileBusy<Value>(action: () => Value): Value {
    const wasBusy = this.isBusy;
    this.isBusy = true;
    this.project.instanceOf(Saver).saveSoon();
    try {
      return withRealFs(action);
    } finally {
      this.isBusy = wasBusy;
    }
  }

  private loadRequests(): Requests {
    const { Requests } = require('./requests') as typeof import('./requests');
    return (this.requests ??= new Requests(this.project, this.rules, this.isSelected));
  }
}
