import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFER_CASES, DEFER_OPTIONS, deferFiles } from '../support/defer-cases';
import { inFullRun } from '../support/full-run';
import { CASES, CONFIG, kit, PROJECT, testFiles } from '../support/jest-cases';
import { JestProject, type Setup } from '../support/jest-run';
import { installed, type Files } from '../support/project';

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
