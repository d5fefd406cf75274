import { quote, type Diagnostic } from '../../diagnostics/diagnostic';
import type { Project } from '../../project/project';
import { notSplit } from '../shared/jest/warn';
import { ENTRY_POINT, matchesScripts, TEST_RUNNER } from './config/entries';
import type { ProjectConfig } from './project-config';

/** Each worker would say the same, so only the first does. */
export function sayOnce(project: Project, warning: Diagnostic): void {
  if ((process.env.JEST_WORKER_ID ?? '1') === '1') project.warnOnce(warning);
}

export const deferOff = (where: string, hint: string): Diagnostic => ({
  code: 'defer-off',
  message: `The option "defer" has no effect ${where}.`,
  hint,
});

const WRAP_LAST = 'Call withOnDemand last, around anything that adds to the configuration, such as next/jest.';

/** What in Jest's final configuration keeps `defer` from applying. */
export function obstacleToDefer({ automock, resetModules, testRunner }: ProjectConfig): Diagnostic | undefined {
  if (testRunner !== TEST_RUNNER) return deferOff('since "testRunner" was set after withOnDemand', WRAP_LAST);
  if (!automock && !resetModules) return undefined;
  return deferOff(`under Jest's "${automock ? 'automock' : 'resetModules'}"`, 'Barrels are skipped as usual.');
}

/** After withOnDemand, every entry for scripts is ours, unless something has added one since. */
export function shadowingEntry({ transform = [] }: ProjectConfig): Diagnostic | undefined {
  const [pattern] = transform.find(([source, path]) => path !== ENTRY_POINT && matchesScripts(source)) ?? [];
  if (pattern === undefined) return undefined;
  return notSplit(
    `The entry ${quote(pattern)} of "transform" was added after withOnDemand, so its files are left as they are.`,
    WRAP_LAST,
  );
}

/** Jest also makes transformers for `globalSetup` and for reporters, where no file may be ours. */
function isForATestFile(): boolean {
  const { stackTraceLimit, prepareStackTrace } = Error;
  Object.assign(Error, { stackTraceLimit: 30, prepareStackTrace: undefined });
  const { stack = '' } = new Error();
  Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  return stack.includes('runTestInternal');
}

/** Jest makes every transformer that is listed, and shows its configuration only to those that get a file. */
export class IdleWatch {
  hasHadFile = false;
  private isWatching = false;

  constructor(private readonly project: Project) {}

  noteCreated(): void {
    if (this.isWatching || this.hasHadFile || !isForATestFile()) return;
    this.isWatching = true;
    process.once('exit', () => {
      if (this.hasHadFile) return;
      sayOnce(
        this.project,
        notSplit(
          'The transformer is configured, but Jest gave it no file. Another entry of "transform" may match first, as that of next/jest does.',
          "Wrap the whole configuration instead: module.exports = withOnDemand(config, options), from 'babel-plugin-on-demand/jest'.",
        ),
      );
    });
  }
}
