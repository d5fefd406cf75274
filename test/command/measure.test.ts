import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findRunner } from '../../src/command/measure/find-runner';
import { fewestThatMend } from '../../src/command/measure/narrow';
import { verdictOn, type Figures } from '../../src/command/measure/result';
import { Project } from '../../src/project/project';
import { app } from '../support/command';
import { ALL_MODULES, measure, SUITE } from '../support/measure';
import { dist, installed, project, ROOT, write, type Files } from '../support/project';

const BABEL = { plugins: ['@babel/plugin-transform-modules-commonjs'] };
const suite = (files: Files) => app({ '.babelrc': BABEL, ...SUITE, ...files }, ROOT);

describe('under Jest', () => {
  test('finds the module that copies a setting, blames no flaky or failing test, and gives lines that work', () => {
    const counter = JSON.stringify(join(project(), 'runs'));
    const directory = suite({
      'src/settings.js': 'export const settings = { size: 1 };',
      'src/parts/p17.js':
        "import { settings } from '../settings.js'; const { size } = settings; export const part17 = () => size;",
      'src/parts/p5.js': "import { five } from '../five.js'; export const part5 = () => five;",
      'src/five.js': 'globalThis.ready = true; export const five = 5;',
      'src/size.test.js': `import { settings } from './settings.js'; import { part17 } from './parts/index.js';
        test('size', () => { settings.size = 2; expect(part17()).toBe(1); });`,
      // It fails in the second and third run, which are those with the plugin, and then in every other one.
      'src/others.test.js': `import fs from 'node:fs';
        test('flaky', () => { fs.appendFileSync(${counter}, 'x'); expect([2, 3, 6, 8]).not.toContain(fs.statSync(${counter}).size); });
        test('failing', () => expect(1).toBe(2));
        test('new snapshot', () => expect(1).toMatchSnapshot());`,
    });
    const result = measure(directory, ['--json', '--', '-i']);
    expect(result).toMatchObject({
      status: 1,
      optionsSource: 'default',
      tests: 5,
      modules: { before: ALL_MODULES + 37, suggested: expect.any(Number) },
      changedTests: [
        {
          file: 'src/size.test.js',
          name: 'size',
          before: 'passed',
          after: 'failed',
          causes: ['./src/parts/p17.js'],
          mended: true,
        },
      ],
      flakyTests: [{ name: 'flaky' }],
      failingTests: [{ name: 'failing' }, { name: 'new snapshot' }],
      suggestedOptions: { auto: true, defer: true, except: ['./src/parts/p17.js'] },
    });
    expect(result.modules.after).toBeLessThan(15);
    // p5.js never loads, and is in the chain all the same.
    expect(result.stillLoading.files.find(({ name }) => name === 'src/five.js')).toMatchObject({
      chain: [expect.stringMatching(/test.js$/), 'src/parts/index.js', 'src/parts/p5.js', 'src/five.js'],
      why: expect.stringContaining('globalThis.ready = true'),
    });
    for (const { time, loading, floor, cpu, memory } of [result.cold, result.warm]) {
      expect(Math.min(loading.before, loading.after, floor.after, cpu.before, memory.after)).toBeGreaterThan(0);
      expect(loading.before + floor.before).toBe(time.before);
    }

    write(directory, { 'jest.config.js': result.linesToPaste.join('\n') });
    expect(measure(directory, ['--json', '--', 'one', 'size'])).toMatchObject({
      status: 0,
      optionsSource: 'project',
      modules: { before: ALL_MODULES + 36 },
      suggestedOptions: result.suggestedOptions,
    });
  });

  test.each([
    [
      'the transformer, in a project of package.json',
      {
        'package.json': {
          jest: {
            projects: [
              { transform: { '\\.js$': ['babel-plugin-on-demand/jest', { libraryName: 'kit', auto: true }] } },
            ],
          },
        },
      },
    ],
    [
      'the Babel plugin',
      { '.babelrc': { plugins: [['on-demand', { libraryName: 'kit', auto: true }], ...BABEL.plugins] } },
    ],
  ])('a library that is named for %s is loaded whole in the run without us', (_, files) => {
    expect(measure(suite(files), ['--json'])).toMatchObject({
      status: 0,
      options: { libraryName: 'kit', auto: true },
      modules: { before: ALL_MODULES, after: ALL_MODULES - 2 },
    });
  });

  test('prints the figures and what still loads, for a sample, as the script runs the tests', () => {
    const copies = ['a', 'b', 'c'].map((name) => [`src/${name}.test.js`, SUITE['src/one.test.js']]);
    const directory = suite({
      ...Object.fromEntries(copies),
      'package.json': {
        scripts: { test: 'npm run unit -- --coverage', unit: 'SIZE=3 jest --watch -w 2 -c config/unit.json' },
      },
      'config/unit.json': { rootDir: '..', setupFiles: ['./src/setup.js'] },
      'src/setup.js': "import './parts/p1.js'; if (process.env.SIZE !== '3') throw new Error('No size');",
      'src/parts/p9.js': 'for (const end = Date.now() + 200; Date.now() < end; );\nglobalThis.ready = true;',
    });
    const { status, stdout, stderr } = measure(directory, ['--sample', '2']);
    expect([status, stderr]).toEqual([0, expect.stringContaining('4/4 Without the plugin, warm')]);
    expect(stdout).toMatch(/^Jest ran 2 tests in 2 of 4 files, as the script "unit" starts it\./);
    expect(stdout).toMatch(/Modules loaded +72 [^]*Cold caches[^]*Peak memory +\d+ MB[^]*The floor is/);
    expect(stdout).toMatch(
      /\n {2}src\/parts\/p9.js: .*, 2 loads\n.*test.js → src\/parts\/index.js → src\/parts\/p9.js\n.*cannot wait/,
    );
    expect(stdout).toMatch(
      /No test changed\.[^]*config\/unit\.json[^]*withOnDemand\(config, \{ auto: true, defer: true \}\);\n$/,
    );
  });

  test('goes on after a test has ended the runner, and mends the options of the project', () => {
    const directory = suite({
      'jest.config.js':
        "module.exports = require('babel-plugin-on-demand/jest').withOnDemand({ maxWorkers: 1 }, { auto: true, except: ['other'] , sideEffects: false });",
      'src/parts/p3.js': 'export const part3 = String(globalThis.ready = true);',
      'src/ends.test.js': `import { part1 } from './parts/index.js'; // Jest runs the longest file first.${'.'.repeat(200)}
        test('ends', () => { if (part1() && !globalThis.ready) process.exit(1); });`,
    });
    expect(measure(directory, ['--json'])).toMatchObject({
      status: 1,
      changedTests: [
        { name: 'ends', after: 'missing', message: expect.stringContaining('process.exit'), mended: true },
      ],
      flakyTests: [],
      linesToPaste: [expect.stringMatching(/^except: \['other', '\.\/src\/parts\/(index|p3)\.js'\],$/)],
    });
  });

  test('Ctrl-C ends the runner and removes all that was written', async () => {
    const [temporary, started] = [project(), join(project(), 'pid')];
    const directory = suite({
      'src/one.test.js': `test('spins', () => { require('fs').writeFileSync(${JSON.stringify(started)}, String(process.pid)); for (;;); });`,
    });
    const child = spawn(process.execPath, [dist('cli'), 'measure'], {
      cwd: directory,
      env: { ...process.env, TMPDIR: temporary },
    });
    const status = new Promise((done) => child.on('exit', done));
    while (child.exitCode === null && !(existsSync(started) && readFileSync(started, 'utf8'))) await sleep(50);
    child.kill('SIGINT');
    expect([await status, readdirSync(temporary)]).toEqual([130, []]);
    expect(() => process.kill(Number(readFileSync(started, 'utf8')), 0)).toThrow('ESRCH');
  });
});

test.each([
  ['no runner', () => app({}), [], 'Neither Jest nor Vitest was found'],
  [
    'a runner that is not installed',
    () => app({ 'vitest.config.js': 'export default {};' }),
    [],
    'The package "vitest" was not found',
  ],
  [
    'an old runner',
    () => app(installed('vitest', { bin: 'bin.js' }, {})),
    [],
    'needs Vitest 2.0 or later, and this project has 1.0.0',
  ],
  [
    'a broken configuration',
    () => suite({ 'jest.config.js': "throw new Error('Out of order'); module.exports = {};" }),
    [],
    'Out of order',
  ],
  ['no test', () => suite({}), ['--', 'nothing'], 'No tests found'],
  ['no test that passes', () => suite({ 'src/one.test.js': "import './gone';" }), [], "Cannot find module './gone'"],
  ['wrong options', () => suite({}), ['--options', '{ auto: true, except: 1 }'], 'The option "except" got 1'],
  ['options that do not parse', () => app({}), ['--options', '{ auto'], 'It takes options such as'],
  ['a wrong sample', () => app({}), ['--sample', '0'], 'It takes a number of test files'],
  ['a bundler', () => app({}), ['--host', 'vite'], 'its --host is jest or vitest'],
  ['a flag of another command', () => app({}), ['--strict'], 'is for "check" and "explain"'],
])('ends with 2 for %s', (_, directory, args, cause) => {
  expect(measure(directory(), args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
});

test.each([
  [
    'tsc && cross-env TZ=UTC jest -t "a b" --watch',
    [],
    { env: { TZ: 'UTC' }, args: ['-t', 'a b', '--watchAll=false'] },
  ],
  ['node --experimental-vm-modules node_modules/jest/bin/jest.js', [], { nodeFlags: ['--experimental-vm-modules'] }],
  [
    "NODE_OPTIONS='--a=1 --b' jest 2>&1 | tee log",
    [],
    { env: { NODE_OPTIONS: '--a=1 --b' }, args: ['--watchAll=false'] },
  ],
  ['jest -c a.js --ci', ['--config=b.js'], { args: ['--ci', '--config=b.js', '--watchAll=false'] }],
  [
    'react-scripts test --env=jsdom',
    [],
    { runner: { host: 'jest' }, args: ['test', '--env=jsdom', '--watchAll=false'] },
  ],
  [
    'vitest watch --reporter junit -u --project=a',
    ['src'],
    { runner: { host: 'vitest' }, args: ['run', '--project=a', 'src'] },
  ],
  ['npm test', ['-c', 'jest.unit.js'], { runner: { host: 'jest' } }],
])('the script %s is taken over', (script, given, launch) => {
  const tools = ['jest', 'vitest', 'react-scripts'].map((name) =>
    installed(name, { version: '30.0.0', bin: { [name]: 'bin.js' } }, {}),
  );
  const directory = project(Object.assign({ 'package.json': { scripts: { test: script } } }, ...tools));
  const cwd = jest.spyOn(process, 'cwd').mockReturnValue(directory);
  try {
    expect(findRunner(new Project(), [], undefined, given)).toMatchObject(launch);
  } finally {
    cwd.mockRestore();
  }
});

test.each([[['0']], [['999']], [['617']], [['3', '4']], [['0', '500', '999']]])(
  'the search finds %j among a thousand',
  async (needed) => {
    const mends = jest.fn(async (some: string[]) => needed.every((one) => some.includes(one)));
    expect(
      await fewestThatMend(
        Array.from({ length: 1000 }, (_, n) => String(n)),
        mends,
      ),
    ).toEqual(needed);
    expect(mends.mock.calls.length).toBeLessThanOrEqual(11 * needed.length);
  },
);

test.each([
  [50, 50, 50, 'faster'],
  [50, 50, 100, 'no-gain'],
  [98, 97, 50, 'no-gain'],
  [101, 60, 50, 'unclear'],
  [120, 120, 50, 'slower'],
])('%i%% of the time, %i%% of the CPU time and %i%% of the modules is %s', (time, cpu, modules, verdict) => {
  const pair = (after: number) => ({ before: 100, after });
  expect(verdictOn({ time: pair(time), cpu: pair(cpu) } as Figures, pair(modules))).toBe(verdict);
});
