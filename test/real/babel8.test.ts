import { join } from 'node:path';
import { CASES } from '../rewriting/behaviour/cases';
import { expectSameBehaviour, lowering, PIPELINES } from '../rewriting/behaviour/pipelines';
import { dist, drive, prepared } from '../support/project';

const directory = prepared('test/packages/babel8');
const compileAll = (jobs: object[]) =>
  drive('babel.cjs', jobs, directory, join(directory, 'node_modules/node/bin/node'));
const cases = Object.entries(CASES);
const outputsOf = (pipeline) =>
  compileAll(
    cases.map(([, testCase]) => ({
      code: testCase.code,
      filename: testCase.file ?? 'a.jsx',
      runs: pipeline(testCase),
    })),
  ).outputs;

let plain: string[];
beforeAll(() => void (plain = outputsOf((testCase) => [lowering(testCase)])));

test('reports an error with a code frame', () => {
  const runs = [{ plugins: [[dist('index'), { libraryName: 'shelf', preventFullImport: true }]] }];
  const { version, outputs } = compileAll([{ code: "import S from 'shelf';\nuse(S);", filename: 'a.js', runs }]);
  expect(version).toMatch(/^8\./);
  expect(outputs[0]).toMatch(/is used as a value.*> 2 \| use\(S\);\\n {4}\| {5}\^/);
});

describe.each(Object.entries(PIPELINES))('%s', (_, pipeline) => {
  let outputs: string[];
  beforeAll(() => void (outputs = outputsOf(pipeline)));
  test.each(cases.map(([name, testCase], index) => [name, testCase, index] as const))('%s', (_name, testCase, index) =>
    expectSameBehaviour(testCase, plain[index], outputs[index]),
  );
});
