import { basename, relative } from 'node:path';
import { types } from 'node:util';
import type { Files } from '../../../files/files';
import { Globs } from '../../../options/globs';
import { withSlashes } from '../../../options/paths';
import { isRecord } from '../../../options/schema';
import { neighbourOf } from '../../shared/neighbour';
import type { TurbopackConfig } from '../types';

/** What an entry of `turbopack.rules` applies to. */
export interface UserRule {
  glob: string;
  condition?: unknown;
}

export const userRulesOf = ({ rules = {}, conditions = {} }: TurbopackConfig): UserRule[] =>
  Object.entries(rules).flatMap(([glob, items]): UserRule[] =>
    glob in conditions
      ? [{ glob: '*', condition: conditions[glob] }]
      : [items].flat().map((item) => ({ glob, condition: isRecord(item) ? item.condition : undefined })),
  );

/** What the user's `turbopack.rules` make of a script. */
export class UserRules {
  private readonly globs = new Globs();

  constructor(
    private readonly rules: readonly UserRule[],
    private readonly directory: string,
    private readonly files: Files,
  ) {}

  /** A rule that picks a script, as `*.worker.js` does, is there to change it. One that takes its neighbours too is a compiler. */
  isRedefined(file: string): boolean {
    const neighbour = neighbourOf(file);
    return this.rules.some(
      (rule) => this.mayApply(rule, file, () => this.files.readText(file)) && !this.mayApply(rule, neighbour, () => ''),
    );
  }

  private mayApply({ glob, condition }: UserRule, file: string, textOf: () => string): boolean {
    const path = withSlashes(relative(this.directory, file));
    return this.matches(glob, path) && this.evaluate(condition, path, textOf) !== false;
  }

  private matches(pattern: unknown, path: string): boolean {
    if (types.isRegExp(pattern)) return path.search(pattern) >= 0;
    const glob = String(pattern);
    if (!glob.includes('/')) return this.globs.matches(basename(path), glob);
    // In a monorepo, a path may be meant from the repository's root, and `**` also stands for `..`.
    return this.globs.matches(path.replace(/^(\.\.\/)+/, ''), `**/${glob.replace(/^(\.{1,2}\/)+/, '')}`);
  }

  /** Undefined where it depends on the build, as `browser` does. */
  private evaluate(condition: unknown, path: string, textOf: () => string): boolean | undefined {
    if (!isRecord(condition)) return undefined;
    const evaluate = (item: unknown): boolean | undefined => this.evaluate(item, path, textOf);
    const settledBy = (decisive: boolean, results: (boolean | undefined)[]): boolean | undefined =>
      results.includes(decisive) ? decisive : results.includes(undefined) ? undefined : !decisive;
    const { all, any, not, content, query } = condition;
    if (Array.isArray(all)) return settledBy(false, all.map(evaluate));
    if (Array.isArray(any)) return settledBy(true, any.map(evaluate));
    if (not) {
      const result = evaluate(not);
      return result === undefined ? result : !result;
    }
    return (
      !condition.contentType &&
      (!condition.path || this.matches(condition.path, path)) &&
      (!query || (types.isRegExp(query) && query.test(''))) &&
      (!types.isRegExp(content) || textOf().search(content) >= 0)
    );
  }
}
