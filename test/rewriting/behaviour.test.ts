import { CASES, type Case } from './behaviour/cases';
import { expectSameBehaviour, lowering, PIPELINES } from './behaviour/pipelines';
import { SHELF } from './behaviour/shelf';
import { babel, split, splitText } from '../support/compile';

const compile = ({ code, file = 'a.jsx' }: Case, runs: object[]) =>
  runs.reduce<string>((text, options) => babel(text, { filename: file, ...options }).code, code);
const plain = (testCase: Case) => compile(testCase, [lowering(testCase)]);
const cases = Object.entries(CASES);

describe.each(Object.entries(PIPELINES))('Babel, %s', (_, pipeline) => {
  test.each(cases)('%s', (_name, testCase) =>
    expectSameBehaviour(testCase, plain(testCase), compile(testCase, pipeline(testCase))),
  );
});

describe("the bundlers' transform", () => {
  test.each(cases)('%s', async (_name, testCase) => {
    const { code } = await splitText(testCase.code, SHELF, `/${testCase.file ?? 'a.jsx'}`);
    await expectSameBehaviour(
      testCase,
      plain(testCase),
      compile({ ...testCase, code }, [lowering(testCase, undefined, { onlyRemoveTypeImports: true })]),
    );
    expect(code.split('\n')).toHaveLength(testCase.code.split('\n').length);
    expect((await splitText(code, SHELF, `/${testCase.file ?? 'a.jsx'}`)).code).toBe(code);
  });
});

describe('a second run changes nothing', () => {
  test.each(cases)('%s', (_name, { code, file: filename = 'a.jsx' }) => {
    const once = split(code, SHELF, { filename }).code;
    expect(split(once, SHELF, { filename }).code).toBe(once);
  });
});
