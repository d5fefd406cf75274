import type { Diagnostic } from '../../diagnostics/diagnostic';
import type { Project } from '../../project/project';
import { notSplit } from '../shared/jest/warn';

/** Each worker would say the same, so only the first does. */
export function sayOnce(project: Project, warning: Diagnostic): void {
  if ((process.env.JEST_WORKER_ID ?? '1') === '1') project.warnOnce(warning);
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
