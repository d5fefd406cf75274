import { ALL_MODULES, measure, SUITE } from '../support/measure';
import { installed } from '../support/project';
import { NODE_24, projectIn } from '../support/vite';

test.each(['jest27', 'jest28', 'jest29'])('%s is measured, with a preset', (tools) => {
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
      'vitest.config.mjs':
        "export default { test: { projects: ['other', { test: { name: 'src', globals: true, include: ['src/*.test.js'] } }] } };",
    });
    const { status, modules, stillLoading } = measure(directory, ['--json'], node);
    expect([status, modules.before]).toEqual([0, ALL_MODULES + 34]);
    expect(modules.after).toBeLessThanOrEqual(modules.before - 60);
    expect(stillLoading.packages[0]).toMatchObject({
      name: 'slow',
      modules: 2,
      chain: ['other/a.test.js', 'node_modules/slow/index.js'],
    });
  });

  test("the project's plugin is off in the run without us, and a wrong declaration is narrowed down", () => {
    const directory = projectIn(tools, {
      ...SUITE,
      'src/parts/p3.js': 'export const part3 = String(globalThis.ready = true);',
      'src/ready.test.js': `import { part1 } from './parts/index.js';
        test('ready', () => expect(part1() && globalThis.ready).toBe(true));
        test('new snapshot', () => expect(1).toMatchSnapshot());`,
      'vite.config.mjs': `import onDemand from 'babel-plugin-on-demand/vite';
        export default { plugins: [onDemand({ auto: true, sideEffects: false })], test: { globals: true } };`,
    });
    expect(measure(directory, ['--json', '--sample', '1'], node)).toMatchObject({
      status: 1,
      testFiles: { measured: 1, total: 2 },
      modules: { before: 32, after: 2 },
      changedTests: [{ name: 'ready', mended: true }],
      failingTests: [{ name: 'new snapshot' }],
      suggestedOptions: { auto: true, sideEffects: false, except: [expect.stringMatching(/parts\/(index|p3)\.js$/)] },
    });
  });
});
