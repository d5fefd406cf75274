import type { Deferrable } from '../../../modules/deferrable/types';

/** What the test files of one run, in one process, need to ask only once. It holds nothing from a sandbox. */
export class RunCache {
  readonly records = new Map<string, Deferrable>();
  readonly excepted = new Map<string, boolean>();
  private readonly resolved = new Map<string, Map<string, Map<string, string | undefined>>>();

  /** Jest's answers by importer and source. A test file may choose another environment, with other conditions. */
  resolvedUnder(conditions: readonly string[]): Map<string, Map<string, string | undefined>> {
    const answers = this.resolved.get(conditions.join()) ?? new Map<string, Map<string, string | undefined>>();
    this.resolved.set(conditions.join(), answers);
    return answers;
  }
}
