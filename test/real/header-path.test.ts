import { join } from 'node:path';
import { configureBundler } from '../../src/options/bundler-options';
import { sampleOf } from '../support/full-run';
import { BUNDLER, testProject } from '../support/host';
import * as parse from '../../src/rewriting/text/parse';
import { transformScriptSync } from '../../src/rewriting/text/transform';
import { antdDemos } from '../support/antd-demos';
import { prepared } from '../support/project';

prepared('test/packages/peers');
const folder = prepared('test/packages/libraries');
const demos = sampleOf(['5.29.3', '6.6.7'].flatMap(antdDemos), 5);
const host = BUNDLER;

test.each([
  ['antd', [{ libraryName: 'antd', style: true }], 0.95],
  ['every barrel', undefined, 0.8],
  ['antd and its icons', [{ libraryName: 'antd', importOrder: 'sorted' }, { libraryName: '@ant-design/icons' }], 0.7],
])("on the demos of antd, the header alone gives a parse's text for %s", (_, libraries, share) => {
  const { rules } = configureBundler((libraries ? { libraries } : { auto: true }) as never, folder);
  const parses = jest.spyOn(parse, 'parseScript');
  const splitAll = (onlyReports: boolean) =>
    demos.map(({ name, code }) => {
      const script = { code, filename: join(folder, name), language: 'tsx' as const, onlyReports };
      return transformScriptSync(testProject(), script, rules, () => host).edit?.code;
    });

  const quick = splitAll(false);
  const parsed = parses.mock.calls.length;
  const full = splitAll(true);
  expect(parses.mock.calls.length - parsed).toBe(demos.length);
  parses.mockRestore();
  expect(full.filter(Boolean).length).toBeGreaterThan(0.8 * demos.length);
  expect(demos.filter((_demo, index) => quick[index] !== full[index]).map(({ name }) => name)).toEqual([]);
  expect(1 - parsed / demos.length).toBeGreaterThan(share);
});
