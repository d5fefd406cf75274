import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ModuleKind, ScriptTarget, transpile } from 'typescript';
import { IS_IN_SANDBOX, loadResolver, requireInNode } from '../../src/hosts/shared/jest/internals';
import { inFullRun } from '../support/full-run';
import { kit, testFiles } from '../support/jest-cases';
import { JestProject, type Setup } from '../support/jest-run';
import { dist, prepared, project, ROOT } from '../support/project';

// dist/ has this file only as part of a chunk.
const INTERNALS = join(
  project({
    'internals.js': transpile(readFileSync(join(ROOT, 'src/hosts/shared/jest/internals.ts'), 'utf8'), {
      module: ModuleKind.CommonJS,
      target: ScriptTarget.ES2020,
    }),
  }),
  'internals.js',
);

const PROBE = `import { jest } from '@jest/globals';
  jest.mock('./mocked', () => 'mock');
  const internals = ${requireInNode("require('module')", INTERNALS)};
  test('the sandbox is told from Node, and Node loads a module with no parent', () => {
    expect([${IS_IN_SANDBOX}, process.env.IS_IN_SANDBOX]).toEqual([true, 'false']);
    expect(internals.tryResolve instanceof Function).toBe(false);
    expect(require('module')._cache[${JSON.stringify(INTERNALS)}].parent).toBeFalsy();
  });
  test('require.cache shows the real modules, until a reset', () => {
    const [real, mocked] = ['./real', './mocked'].map((name) => (require(name), require.resolve(name)));
    const known = () => [real, mocked].map((file) => Boolean(internals.registeredModule(require, file)?.loaded));
    expect([known(), internals.registeredFiles(require).includes(real)]).toEqual([[true, false], true]);
    jest.resetModules();
    expect(known()).toEqual([false, false]);
  });
  test('require.resolve finds a manual mock', () => {
    const found = ['manual', 'other'].map((name) => internals.resolvesToManualMock(require('module').createRequire, name));
    expect(found).toEqual([true, false]);
  });
  test('babel-jest hoists through a function whose name we know', () => {
    const hoisting = () => { jest.unmock('./real'); };
    expect(internals.isJestGetter(/(\\w+)\\(\\)\\.unmock/.exec(String(hoisting))[1])).toBe(true);
  });`;

describe.each([...inFullRun(27, 28), 29, 30])('Jest %i', (version) => {
  test('has the private APIs that we use in a sandbox', () => {
    const files = {
      'package.json': {},
      'probe.test.js': PROBE,
      'start.js': `module.exports = () => { process.env.IS_IN_SANDBOX = ${IS_IN_SANDBOX}; };`,
      'real.js': '',
      'mocked.js': '',
      '__mocks__/manual.js': '',
    };
    const project = new JestProject('babel-jest', files, { version, config: { globalSetup: './start.js' } });
    expect(project.run()).toMatchObject({ failures: [], passed: 4 });
  });

  test('has findNodeModule', () => {
    const basedir = prepared(`test/packages/jest${version}`);
    const resolver = loadResolver(join(basedir, 'node_modules/jest-resolve/package.json'));
    expect(resolver.findNodeModule('./package', { basedir, extensions: ['.json'] })).toBe(
      join(basedir, 'package.json'),
    );
  });
});

test('a jest-resolve that cannot be loaded is no error', () => {
  expect([undefined, dist('missing/package')].map(loadResolver)).toEqual([undefined, undefined]);
});

test.each<Setup>(['the Babel plugin', 'babel-jest'])(
  'without require.cache or .extensions, mocks hold with %s',
  (setup) => {
    const head = `import { page } from './page';`;
    const files = {
      'package.json': {},
      ...kit('kit'),
      'page.js': `import { Button } from 'kit'; export const page = () => Button();`,
      'older.js': `const inner = require('babel-jest');
      exports.createTransformer = () => {
        const transformer = ${setup === 'babel-jest' ? "require('babel-plugin-on-demand/jest').createTransformer({ auto: true })" : 'inner.createTransformer()'};
        const without = 'require = new Proxy(require, { get: (all, key) => /^(cache|extensions)$/.test(key) ? undefined : all[key] });';
        return { ...transformer, process: (...args) => ({ code: without + transformer.process(...args).code }) };
      };`,
      ...testFiles({
        plain: { head, gives: 'kit Button' },
        mocking: { head: `${head} jest.mock('kit', () => ({ Button: () => 'mock' }));`, gives: 'mock' },
      }),
    };
    const config = { transform: { '\\.js$': './older.js' } };
    expect(new JestProject(setup, files, { options: { auto: true }, config }).run()).toMatchObject({
      failures: [],
      passed: 2,
    });
  },
);
