import { inFullRun } from '../support/full-run';
import { ALL_MODULES, measure, SUITE } from '../support/measure';
import { installed } from '../support/project';
import { NODE_24, projectIn } from '../support/vite';

test.each([...inFullRun('jest27', 'jest28'), 'jest29'])('%s is measured, with a preset', (tools) => {
  const directory = projectIn(tools, {
    ...SUITE,
    'tsconfig.json': {
      compilerOptions: { allowJs: true, isolatedModules: true, target: 'es2019', module: 'commonjs' },
    },
    'jest.config.js':
      "module.exports = { preset: 'ts-jest/presets/js-with-ts', globals: { 'ts-jest': { isolatedModules: true, diagnostics: false } } };",
  });
  expect(measure(directory, ['--json'])).toMatchObject({ status: 0, modules: { before: ALL_MODULES, after: 5 } });
});

test("Jest's ES modules are counted, and the warning that defer does not apply is passed on", () => {
  const directory = projectIn('jest30', {
    ...SUITE,
    'package.json': { type: 'module', scripts: { test: 'NODE_OPTIONS=--experimental-vm-modules jest' } },
  });
  const { modules, warnings } = measure(directory, ['--json']);
  expect([modules.before, warnings]).toEqual([ALL_MODULES, [expect.stringContaining('"defer" has no effect')]]);
  expect(modules.after).toBeLessThan(7);
});

describe.each([
  ...inFullRun(['Vitest 3', 'vitest3', process.execPath]),
  ['Vitest 4', 'hosts', process.execPath],
  ['Vitest 5', 'vitest5', NODE_24],
])('%s', (_, tools, node) => {
  test('every project gets the plugin, and what Node loads is counted', () => {
    const directory = projectIn(tools, {
      ...SUITE,
      ...installed(
        'slow',
        { type: 'module', main: 'index.js' },
        { 'index.js': "import './wait.js';", 'wait.js': 'for (const end = Date.now() + 200; Date.now() < end; );' },
      ),
      'other/vitest.config.mjs': 'export default { test: { globals: true } };',
      'other/a.test.js':
        "import 'slow'; import { part2 } from '../src/parts/index.js'; test('a', () => expect(part2()).toBe(2));",
      'vitest.config.mjs': `export default { test: { ${tools === 'vitest3' ? 'workspace' : 'projects'}: ['other', { test: { name: 'src', globals: true, include: ['src/*.test.js'] } }] } };`,
    });
    const { status, modules, stillLoading } = measure(directory, ['--json'], node);
    expect([status, modules.before]).toEqual([0, ALL_MODULES + 34]);
    expect(modules.after).toBeLessThanOrEqual(modules.before - 60);
    // Before 3.2, Vitest does not time what it imports.
    if (tools === 'vitest3') return;
    expect(stillLoading.packages[0]).toMatchObject({
      name: 'slow',
      modules: 2,
      chain: ['other/a.test.js', 'node_modules/slow/index.js'],
    });
  });
});

test('Vitest ends with 2 where it finds no test, and says so', () => {
  expect(measure(projectIn('hosts', {}))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('No test files found'),
  });
});

test('under Vitest, defer applies to what Node loads, and a package that copies a setting is found', () => {
  const directory = projectIn('vitest5', {
    ...installed('settings', { main: 'index.js' }, { 'index.js': 'exports.settings = { size: 1 };' }),
    ...installed(
      'sized',
      { main: 'index.js' },
      {
        'index.js':
          "const copy = require('./copy.js'), unused = require('./unused.js'); exports.size = () => copy.size; exports.other = () => unused.a;",
        'copy.js': "const shared = require('settings'); const size = shared.settings.size; exports.size = size;",
        'unused.js': 'exports.a = 1;',
      },
    ),
    'a.test.js': `import { expect, test } from 'vitest'; import { settings } from 'settings'; import { size } from 'sized';
      test('size', () => { settings.size = 2; expect(size()).toBe(1); });`,
  });
  expect(measure(directory, ['--json'], NODE_24)).toMatchObject({
    status: 1,
    modules: { before: 5, after: 4 },
    suggestedOptions: { auto: true, defer: true, except: ['sized'] },
  });
});

// The search takes a dozen runs, and is the same for each version.
test("under Vitest, the project's plugin is off in the run without us, and a wrong declaration is narrowed down", () => {
  const directory = projectIn('vitest5', {
    ...SUITE,
    'src/parts/p3.js': 'export const part3 = String(globalThis.ready = true);',
    'src/ready.test.js': `import { part1 } from './parts/index.js';
        test('ready', () => expect(part1() && globalThis.ready).toBe(true));
        test('new snapshot', () => expect(1).toMatchSnapshot());`,
    'vite.config.mjs': `import onDemand from 'babel-plugin-on-demand/vite';
        export default { plugins: [onDemand({ auto: true, sideEffects: false })], test: { globals: true } };`,
  });
  expect(measure(directory, ['--json', '--sample', '1'], NODE_24)).toMatchObject({
    status: 1,
    testFiles: { measured: 1, total: 2 },
    modules: { before: 32, after: 2 },
    changedTests: [{ name: 'ready', mended: true }],
    failingTests: [{ name: 'new snapshot' }],
    suggestedOptions: { auto: true, sideEffects: false, except: [expect.stringMatching(/parts\/(index|p3)\.js$/)] },
  });
});
