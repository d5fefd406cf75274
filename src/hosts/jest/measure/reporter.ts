import type { TestResult } from '../../shared/measure/protocol';
import { emit } from '../../shared/measure/run';

interface Test {
  path: string;
  context: { config: { displayName?: { name: string } } };
}

interface FileResult {
  testExecError?: { message?: string };
  testResults: { ancestorTitles: string[]; title: string; status: string; failureMessages: string[] }[];
}

/** Takes the place of the project's reporters. */
export = class {
  onTestStart({ path }: Test): void {
    emit({ kind: 'started', file: path });
  }

  onTestResult({ path, context: { config } }: Test, { testExecError, testResults }: FileResult): void {
    const tests = testResults.map(({ ancestorTitles, title, status, failureMessages }): TestResult => ({
      name: [...ancestorTitles, title].join(' > '),
      status: status === 'passed' || status === 'failed' ? status : 'skipped',
      message: failureMessages[0],
    }));
    tests.push({ name: '', status: testExecError ? 'failed' : 'passed', message: testExecError?.message });
    emit({ kind: 'results', file: path, project: config.displayName?.name ?? '', tests });
  }
};
