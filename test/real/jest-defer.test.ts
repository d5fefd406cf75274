import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFER_CASES, DEFER_OPTIONS, deferFiles } from '../support/defer-cases';
import { inFullRun } from '../support/full-run';
import { CASES, CONFIG, kit, PROJECT, testFiles } from '../support/jest-cases';
import { JestProject, type Setup } from '../support/jest-run';
import { installed, spawn, type Files } from '../support/project';

const DEFER = { options: { auto: true, defer: true }, wrapsConfig: true };
const passing = (passed: number) => ({ failures: [], passed });
const warningsIn = (stderr: string) => stderr.match(/\[babel-plugin-on-demand\].*/g) ?? [];
const ALL_PASS = passing(Object.keys(DEFER_CASES).length);

test('without the plugin, the cases give the values that they expect', () => {
  expect(new JestProject('babel-jest', deferFiles(), {}).run()).toMatchObject(ALL_PASS);
});

test.each<[Setup, number]>([
  ...inFullRun<[Setup, number]>(['ts-jest', 27], ['babel-jest', 28]),
  ['ts-jest', 29],
  ['@swc/jest', 30],
])('tests give what they gave with %s on Jest %i, in workers', (setup, version) => {
  const result = new JestProject(setup, deferFiles(), { version, ...DEFER, options: DEFER_OPTIONS }).run(
    '--maxWorkers=2',
  );
  expect(result).toMatchObject(ALL_PASS);
  expect(result.stderr).not.toMatch(/babel-plugin-on-demand|torn down/);
});

test('the mocks that reach a skipped barrel reach a deferred one', () => {
  // Their unused modules have an effect, which `defer` keeps. The others need the options that name a library.
  const cases = Object.entries(CASES).flatMap(([name, one]) =>
    /absent|classic|SPLIT/.test(one.head + one.body) ? [] : [[name, { ...one, skips: false }]],
  );
  const files = { ...PROJECT, ...testFiles(Object.fromEntries(cases)) };
  expect(new JestProject('babel-jest', files, { ...DEFER, config: CONFIG }).run()).toMatchObject(passing(cases.length));
});

describe.each<[Setup, string]>([
  ['babel-jest', 'babel'],
  ['ts-jest', 'babel'],
  ['@swc/jest', 'v8'],
])('with %s', (setup, provider) => {
  const files = {
    'package.json': {},
    ...installed(
      'kit',
      {},
      {
        'index.js': `const { name } = require('./name'); exports.Button = () => name; exports.fail = () => { throw new Error(name); };`,
        'name.js': `exports.name = 'Button';`,
      },
    ),
    'other.js': `export const other = () => 1;\n`,
    'page.js': `import { Button, fail } from 'kit'; import { other } from './other';\n\nexport const page = () => Button();\nexport const never = () => other;\nexport const broken = () => [Button, fail()];\n`,
    'throws.test.js': `import { broken } from './page';\n\ntest('a', () => {\n  broken();\n});\n`,
    'snapshot.test.js': `import { page } from './page';\n\ntest('a', () => {\n  expect(page()).toMatchInlineSnapshot();\n});\n`,
  };
  const observe = (choices: object) => {
    const project = new JestProject(setup, files, { ...choices, config: { prettierPath: null } });
    const { failures, coverage } = project.run('--coverage', `--coverageProvider=${provider}`, '--ci=false');
    const figures = Object.entries<Record<string, object>>(coverage).map(([file, { s, f, b, statementMap }]) => [
      file.slice(project.directory.length),
      provider === 'v8' ? { s } : { s, f, b, statementMap },
    ]);
    return {
      frames: failures.flatMap((failure) => failure.match(/\b(?:page|index|\w+\.test)\.js:\d+:\d+/g) ?? []),
      snapshot: readFileSync(join(project.directory, 'snapshot.test.js'), 'utf8'),
      coverage: Object.fromEntries(figures),
    };
  };

  test(`stack traces, inline snapshots and coverage by ${provider} are unchanged`, () => {
    const expected = observe({});
    expect(expected.frames.join()).toMatch(/index.js:1:.*page.js:5:.*throws.test.js:4:/);
    expect(Object.keys(expected.coverage)).toHaveLength(2);
    expect(observe(DEFER)).toEqual(expected);
  });
});

const APP: Files = {
  'package.json': { name: 'app' },
  'unused.js': `export const unused = 1;`,
  'page.js': `import { unused } from './unused'; export const never = () => unused; export const page = () => 'page';`,
  'a.test.js': `import { page } from './page';
    test('a', () => expect([page(), require.resolve('./unused') in require.cache]).toEqual(['page', false]));`,
};

test('no sandbox is kept alive, on a cold cache', () => {
  const project = new JestProject('babel-jest', { ...APP, 'b.test.js': APP['a.test.js'] }, DEFER);
  expect(project.run('--detectLeaks')).toMatchObject(passing(2));
});

test('a module that gains an effect loads on time in the next run, and why tells the line', () => {
  const project = new JestProject('babel-jest', APP, DEFER);
  expect(project.run('--findRelatedTests', 'unused.js')).toMatchObject(passing(1));
  project.write({
    'unused.js': `export const unused = 1; globalThis.ran = true;`,
    'a.test.js': `import './page'; test('a', () => expect(__onDemandDefer__.why(require.resolve('./unused')))
      .toEqual({ reason: expect.stringContaining('globalThis.ran = true'), importer: require.resolve('./page') }));`,
  });
  expect(project.run()).toMatchObject(passing(1));
});

test('what one process keeps between test files follows their mocks, their conditions and a new run', () => {
  const effect = (name: string) => `(globalThis.ran ??= []).push('${name}');`;
  const sees = (expected: unknown, head = '') => `${head}
    import './app'; import * as ui from './ui';
    test('a', () => expect([globalThis.ran, Object.keys(ui)]).toEqual(${JSON.stringify(expected)}));`;
  const waits = (source: string) => `import * as all from '${source}'; export const never = () => all;`;
  const mock = `jest.mock('./ui/values', () => ({ mocked: 1 }));`;
  const files = {
    'package.json': {},
    ...installed(
      'kit',
      { exports: { other: './other.js', default: './index.js' } },
      { 'index.js': '', 'other.js': effect('other') },
    ),
    'app.js': ['./left', './right', 'kit']
      .map((source, index) => `import * as m${index} from '${source}'; export const f${index} = () => m${index};`)
      .join('\n'),
    'left/index.js': waits('./setup'),
    'left/setup.js': '',
    'right/index.js': waits('./setup'),
    'right/setup/index.js': effect('right'),
    'ui/index.js': `export * from './inner';`,
    'ui/inner.js': `export * from './values';`,
    'ui/values.js': `export const a = 1;`,
    '1.test.js': sees([['right'], ['a']]),
    '2.test.js': sees([['right'], ['mocked']], mock),
    '3.test.js': sees([['right'], ['a']]),
    '4.test.js': sees(
      [['right', 'other'], ['a']],
      `/** @jest-environment-options {"customExportConditions": ["other"]} */`,
    ),
  };
  const edits = {
    'left/setup.js': effect('edited'),
    'right/setup.js': effect('shadowing'),
    'node_modules/kit/index.js': effect('upgraded'),
    'ui/values.js': `export const a = 1, b = 2;`,
    '5.test.js': sees([
      ['edited', 'shadowing', 'upgraded'],
      ['a', 'b'],
    ]),
  };
  const { directory, env } = new JestProject('babel-jest', files, DEFER);
  // As watch mode does, which empties the resolver's cache before each run.
  const script = `const run = async (...files) => {
      require('jest-resolve').default.clearDefaultResolverCache();
      const { results } = await require('jest').runCLI({ _: files, runInBand: true, watchman: false }, ['.']);
      console.log(results.numPassedTests, results.numFailedTestSuites);
    };
    run().then(() => {
      for (const [file, text] of Object.entries(${JSON.stringify(edits)})) require('fs').writeFileSync(file, text);
      return run('5.test.js');
    });`;
  const { stdout, stderr } = spawn(process.execPath, ['-e', script], directory, { env });
  expect({ stdout, stderr }).toMatchObject({ stdout: '4 0\n1 0\n' });
});

test("the code between a test's modules names no source map, which Jest would parse for each test file", () => {
  const files = {
    ...APP,
    'page.js': `export const stack = new Error().stack;`,
    'a.test.js': `import { stack } from './page'; test('a', () => expect(stack).toMatch(/page.js:1[^]*dist.[\\w-]+\\.js:/));
      test('b', () => expect(stack).not.toMatch(/(deferral|install|watch-calls)\\.ts:/)); jest.fn();`,
  };
  expect(new JestProject('babel-jest', files, DEFER).run()).toMatchObject(passing(2));
});

test('a timeout still fires', () => {
  const files = { ...APP, 'a.test.js': `test('a', () => new Promise(() => {}), 50);` };
  expect(new JestProject('babel-jest', files, DEFER).run().failures).toEqual([
    expect.stringContaining('timeout of 50'),
  ]);
});

describe('where it cannot apply, it says so once and barrels are skipped', () => {
  const test1 = `import { page } from './page'; test('a', () => expect([page(), globalThis.loaded]).toEqual(['kit Button', undefined]));`;
  const files = {
    ...kit('kit'),
    'page.js': `import { Button } from 'kit'; export const page = () => Button();`,
    'a.test.js': test1,
    'b.test.js': test1,
  };
  const options = { libraryName: 'kit', auto: true, defer: true };

  test.each<[string, Setup, object]>([
    ['as ES modules', 'babel-jest', { wrapsConfig: true, isEsm: true }],
    ['"resetModules"', 'babel-jest', { wrapsConfig: true, config: { resetModules: true } }],
    ['pass it to withOnDemand', 'babel-jest', {}],
    ['pass it to withOnDemand', 'the Babel plugin', {}],
  ])('%s, with %s', (message, setup, choices) => {
    const manifest = 'isEsm' in choices ? { type: 'module' } : {};
    const result = new JestProject(setup, { ...files, 'package.json': manifest }, { options, ...choices }).run();
    expect(result).toMatchObject(passing(2));
    expect(warningsIn(result.stderr)).toEqual([expect.stringContaining(message)]);
  });
});
