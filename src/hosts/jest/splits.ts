import type { Host } from '../../deciding/host';
import { matchRule } from '../../deciding/match-rule';
import type { Request, Split } from '../../deciding/split';
import type { Answers } from '../../files/answers';
import { hashOf } from '../../files/hash';
import type { Rule } from '../../options/rule';
import type { CacheKey } from '../../project/cache-key';
import type { Project } from '../../project/project';
import type { Settings } from '../shared/jest/settings';
import type { SplitSource } from '../shared/jest/split-sources';
import { withRealFs } from '../shared/real-fs';
import { Saver } from '../shared/saver';
import { BROWSER_CONDITIONS, configuredConditions, jestHost, NODE_CONDITIONS } from './host';
import type { ProjectConfig } from './project-config';

/** What decisions need to know of a project. */
export interface ProjectFacts {
  readonly id: string;
  readonly rules: readonly Rule[];
  readonly config: ProjectConfig;
  readonly settings: Settings;
  readonly cache: CacheKey;
  readonly transforms: (file: string) => boolean;
}

/** Decides for the `require` calls of one project as they run, and keeps the answers until a file that was read changes. */
export class Splits implements SplitSource {
  readonly settings: Settings;
  private readonly conditions: readonly string[];
  private readonly hosts = new Map<readonly string[], Host>();
  private readonly answers: Answers<string, Split | null>;

  constructor(
    private readonly project: Project,
    private readonly facts: ProjectFacts,
  ) {
    this.settings = facts.settings;
    this.conditions = configuredConditions(facts.config);
    this.answers = project.files.answers();
  }

  splitFor(filename: string, request: Request, hasDom: boolean, resolve: () => string | undefined): Split | undefined {
    const likely = this.answer(filename, request, this.conditions);
    if (!likely?.barrel || likely.barrel === resolve()) return likely;
    // The test file's docblock has chosen another environment.
    for (const conditions of hasDom ? [BROWSER_CONDITIONS, NODE_CONDITIONS] : [NODE_CONDITIONS, BROWSER_CONDITIONS]) {
      const other = this.answer(filename, request, conditions);
      if (other && other.barrel === resolve()) return other;
    }
    return likely;
  }

  private answer(filename: string, request: Request, conditions: readonly string[]): Split | undefined {
    const text = JSON.stringify(request);
    const question = `${conditions.join()}\0${filename}\0${text}`;
    // The request was made in the test's sandbox. Any array derived from it would keep that whole sandbox in memory.
    const decide = (rule: Rule): Split | null => this.decide(rule, filename, JSON.parse(text) as Request, conditions);
    return withRealFs(() => this.answers.get(question, () => this.storedOr(question, request, decide))) ?? undefined;
  }

  private storedOr(question: string, { specifier }: Request, decide: (rule: Rule) => Split | null): Split | null {
    const { id, rules, config, cache } = this.facts;
    const rule = matchRule(rules, specifier);
    if (!rule) return null;
    // A `customName` callback may give another path in the next run.
    if (!rule.convention.dependsOnlyOnNames || config.cache === false) return decide(rule);
    this.project.instanceOf(Saver).saveSoon();
    return cache.remember(hashOf(id, question), () => decide(rule));
  }

  private decide(rule: Rule, filename: string, request: Request, conditions: readonly string[]): Split | null {
    const { Decider } = require('../../deciding/decide') as typeof import('../../deciding/decide');
    const { decideRequest } =
      require('../../deciding/require-request') as typeof import('../../deciding/require-request');
    const { config, rules, transforms } = this.facts;
    const host = this.hosts.get(conditions) ?? { ...jestHost(config, false, conditions), transforms };
    this.hosts.set(conditions, host);
    const decider = new Decider(
      rule,
      { project: this.project, filename, file: { opts: { filename } }, rules, mayRespell: true },
      host,
    );
    const { split, targets } = decideRequest(this.project.records, decider, request);
    for (const warning of targets.flatMap(({ warnings }) => warnings)) this.project.warnOnce(warning);
    return split ?? null;
  }
}
