import type { Diagnostic } from '../../diagnostics/diagnostic';
import type { Rule } from '../../options/rule';
import type { Host } from '../../targets/host';
import { matchRule } from '../../targets/match-rule';
import type { ProjectConfig } from './project-config';
import type { SplitSource } from './runtime/projects';
import { runCount } from './runtime/runs';
import type { Settings } from './runtime/settings';
import type { Request, Split } from './runtime/split';

/** Decides for the `require` calls of one project as they run, and remembers the answers while the files stand. */
export class Splits implements SplitSource {
  private readonly hosts = new Map<string, Host>();
  private readonly answers = new Map<string, Split | null>();
  private run = runCount();

  constructor(
    private readonly id: string,
    private readonly rules: readonly Rule[],
    private readonly config: ProjectConfig,
    readonly settings: Settings,
    private readonly warn: (warning: Diagnostic) => void,
  ) {}

  splitFor(filename: string, request: Request, hasDom: boolean, resolve: () => string | undefined): Split | undefined {
    if (this.run !== runCount()) this.answers.clear();
    this.run = runCount();
    const { BROWSER_CONDITIONS, configuredConditions, NODE_CONDITIONS } = require('./host') as typeof import('./host');
    const likely = this.answer(filename, request, configuredConditions(this.config));
    if (!likely?.barrel || likely.barrel === resolve()) return likely;
    const others = hasDom ? [BROWSER_CONDITIONS, NODE_CONDITIONS] : [NODE_CONDITIONS, BROWSER_CONDITIONS];
    for (const conditions of others) {
      const other = this.answer(filename, request, conditions);
      if (other && other.barrel === resolve()) return other;
    }
    return likely;
  }

  private answer(filename: string, request: Request, conditions: readonly string[]): Split | undefined {
    const key = `${this.id}\0${conditions.join()}\0${filename}\0${JSON.stringify(request)}`;
    let split = this.answers.get(key);
    if (split === undefined) this.answers.set(key, (split = this.decide(filename, request, conditions) ?? null));
    return split ?? undefined;
  }

  private decide(filename: string, request: Request, conditions: readonly string[]): Split | undefined {
    const rule = matchRule(this.rules, request.specifier);
    if (!rule) return undefined;
    const { Decider } = require('../../targets/decide') as typeof import('../../targets/decide');
    const { decideRequest } = require('./split-of') as typeof import('./split-of');
    const { jestHost } = require('./host') as typeof import('./host');
    const host = this.hosts.get(conditions.join()) ?? jestHost(this.config, false, conditions);
    this.hosts.set(conditions.join(), host);
    const { split, targets } = decideRequest(
      new Decider(rule, { filename, file: { opts: { filename } } }, host),
      request,
    );
    for (const { warnings } of targets) warnings.forEach(this.warn);
    return split;
  }
}
