import { join } from 'node:path';
import { dist, installed, project } from '../../support/project';

const { withOnDemand } = require(dist('next'));
const AUTO = { auto: true };
const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}';

const { env } = process;
beforeEach(() => void (process.env = { ...env }));
afterEach(() => {
  process.env = env;
  jest.restoreAllMocks();
});

const withNext = (version: string) =>
  jest.spyOn(process, 'cwd').mockReturnValue(project(installed('next', { version }, {})));

test('a configuration comes back in its own form', async () => {
  const wrapped = { basePath: '/a', webpack: expect.any(Function), turbopack: expect.any(Object) };
  const config = Object.freeze({ basePath: '/a' });
  expect(withOnDemand(config, AUTO)).toEqual(wrapped);
  await expect(withOnDemand(Promise.resolve(config), AUTO)).resolves.toEqual(wrapped);
  expect(withOnDemand((phase: string) => ({ basePath: phase }), AUTO)('/a')).toEqual(wrapped);
  await expect(withOnDemand(async (_: string, given: object) => given, AUTO)('phase', config)).resolves.toEqual(
    wrapped,
  );
});

test("the user's webpack function and rules are kept, and ours run after those", () => {
  const rules = { [SCRIPTS]: ['own-loader'], '*.svg': ['svg-loader'] };
  const webpack = (config: object, { dir }: { dir: string }) => ({ ...config, name: dir });
  const config = withOnDemand({ webpack, turbopack: { root: '/repo', rules } }, AUTO);
  expect(config.webpack({ plugins: ['own'] }, { dir: 'app' })).toEqual({
    name: 'app',
    plugins: ['own', expect.objectContaining({ apply: expect.any(Function) })],
  });
  expect(config.turbopack).toMatchObject({ root: '/repo', rules });
  expect(Object.keys(config.turbopack.rules)).toEqual([SCRIPTS, '*.svg', SCRIPTS.replace('}', ',js}')]);
});

test('the rule has the form and the key of the installed version', () => {
  const experimental = { turbo: { rules: { '*.svg': ['svg-loader'] } } };
  const rules = { ...experimental.turbo.rules, [SCRIPTS]: expect.objectContaining({ foreign: false }) };
  withNext('15.2.0');
  expect(withOnDemand({ experimental }, AUTO)).toEqual({
    experimental: { turbo: { rules } },
    webpack: expect.anything(),
  });
  withNext('15.5.0');
  expect(withOnDemand({ experimental }, AUTO).turbopack).toEqual({ rules });
  withNext('16.0.0-canary.1');
  expect(withOnDemand({}, AUTO).turbopack.rules[SCRIPTS][0].condition.all).toContainEqual({ not: 'foreign' });
});

test('Next 16 still refuses a webpack function that it would ignore', () => {
  process.env.TURBOPACK = 'auto';
  expect(withOnDemand({ webpack: (config: object) => config }, AUTO).turbopack).toBeUndefined();
  expect(withOnDemand({}, AUTO).turbopack).toBeDefined();
});

test('the options that need the build worker keep it', () => {
  const { experimental } = withOnDemand({ experimental: { parallelServerCompiles: true } }, AUTO);
  expect(experimental).toEqual({ parallelServerCompiles: true, webpackBuildWorker: true });
});

test('with ON_DEMAND=off, the catch-all adds nothing', () => {
  process.env.ON_DEMAND = 'off';
  expect(withOnDemand({ basePath: '/a' }, AUTO)).toEqual({ basePath: '/a' });
});

test('bad input names its cause', () => {
  expect(() => withOnDemand(undefined, AUTO)).toThrow('Call withOnDemand(nextConfig, options)');
  expect(() => withOnDemand(AUTO)).toThrow('"libraryName"');
  const withFunction = () => withOnDemand({}, { libraryName: 'kit', style: (name: string) => join(name, 'a.css') });
  expect(withFunction().webpack).toBeDefined();
  process.env.TURBOPACK = '1';
  expect(withFunction).toThrow('Turbopack cannot pass a function');
});
