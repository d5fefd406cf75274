import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inFullRun, IS_FULL_RUN } from '../support/full-run';
import { kit, library, noting, testFiles } from '../support/jest-cases';
import { JestProject, type Setup } from '../support/jest-run';
import { installed, node, type Files } from '../support/project';

const AUTO = { auto: true };
const WRAPPED: Setup[] = ['babel-jest', 'ts-jest', '@swc/jest'];
const ALL: Setup[] = ['the Babel plugin', ...WRAPPED];
const APP: Files = {
  'package.json': { name: 'app', sideEffects: false },
  ...kit('kit'),
  'page.js': `import { Button } from 'kit'; export const page = () => Button();`,
};
const PAGE = `import { page } from './page';`;
const passing = (passed: number) => ({ failures: [], passed });

describe.each(ALL)('with %s', (setup) => {
  const files = {
    ...APP,
    ...library('broken', {
      index: `export { a } from './a'; export { b } from './b';`,
      a: `export const a = missing;`,
      b: 'export const b = 1;',
    }),
    'page.js': `import { Button } from 'kit';\n\nexport const page = () => Button();\nexport function fail(flag) {\n  if (flag) throw new Error(Button());\n  return 0;\n}\n`,
    'throws.test.js': `import { fail } from './page'; jest.mock('fs');\n\ntest('a', () => {\n  fail(true);\n});\n`,
    'script.test.js': `test('a', () => { const { Button } = require('kit'); throw new Error(Button()); });\n`,
    'loading.test.js': `// A comment.\nimport { a } from 'broken';\n\ntest('a', () => a);\n`,
    'snapshot.test.js': `import { Button } from 'kit';\n\ntest('a', () => {\n  expect(Button()).toMatchInlineSnapshot();\n});\n`,
  };
  const observe = (options: object | undefined, provider: string) => {
    const project = new JestProject(setup, files, {
      options,
      config: { collectCoverageFrom: ['page.js'], prettierPath: null },
    });
    const { failures, coverage } = project.run('--coverage', `--coverageProvider=${provider}`, '--ci=false');
    const [{ s, f, b, statementMap }] = Object.values<Record<string, object>>(coverage);
    return {
      frames: failures.flatMap((failure) => failure.match(/\b(?:page|\w+\.test)\.js:\d+:\d+/g) ?? []).sort(),
      snapshot: readFileSync(join(project.directory, 'snapshot.test.js'), 'utf8'),
      coverage: provider === 'v8' ? { s } : { s, f, b, statementMap },
    };
  };

  test.each(setup === '@swc/jest' ? ['babel', 'v8'] : ['babel'])(
    'stack traces, inline snapshots and coverage by %s are unchanged',
    (provider) => {
      const expected = observe(undefined, provider);
      expect(expected.frames).toEqual(
        expect.arrayContaining([expect.stringMatching(/^page.js:5:/), expect.stringMatching(/^throws.test.js:4:/)]),
      );
      expect(expected.snapshot).toContain('toMatchInlineSnapshot(`"kit Button"`)');
      expect(observe(AUTO, provider)).toEqual(expected);
    },
  );
});

test.each([...inFullRun(27), 30])('ts-jest checks the types of the source as it is written, on Jest %i', (version) => {
  const files = {
    ...APP,
    'node_modules/kit/lib/index.d.ts': `export interface Props { size: number } export const Button: (props: Props) => string;`,
    'globals.ts': `export const { test, expect, loaded } = globalThis as any;`,
    'good.test.ts': `import { Button, Props } from 'kit'; import { test, expect, loaded } from './globals'; const props: Props = { size: 1 };
      test('a', () => expect([Button(props), (globalThis as any).loaded, loaded]).toEqual(['kit Button', undefined, undefined]));`,
    'bad.test.ts': `import { Button } from 'kit';\nButton({ size: 'big' });`,
  };
  const { passed, failures } = new JestProject('ts-jest', files, { version, options: AUTO, checksTypes: true }).run();
  expect([passed, failures]).toEqual([1, [expect.stringMatching(/bad\.test\.ts\S*:\S*2\S*:\S*10[^]*TS2322/)]]);
});

describe.each<Setup>(['the Babel plugin', 'babel-jest'])("Jest's configuration, with %s", (setup) => {
  const options = { libraries: [{ libraryName: 'classic' }, AUTO] };

  test('automock', () => {
    const automatic = (name: string) => ({
      head: `import { page } from './${name}-page'; jest.unmock('./${name}-page');`,
      body: `require('${name}').Button.mockReturnValue('automatic'); return page()`,
      gives: 'automatic',
    });
    const files = {
      ...APP,
      ...kit('classic'),
      'kit-page.js': APP['page.js'],
      'classic-page.js': String(APP['page.js']).replace('kit', 'classic'),
      ...testFiles({ read: automatic('kit'), convention: automatic('classic') }),
    };
    expect(new JestProject(setup, files, { options, config: { automock: true } }).run()).toMatchObject(passing(2));
  });

  test('export conditions, also where a docblock chooses the environment', () => {
    const build = (name: string) => ({
      [`${name}/index.js`]: `exports.Button = require('./button').Button; exports.Unused = require('./unused').Unused;`,
      [`${name}/button.js`]: `exports.Button = () => '${name}';`,
      [`${name}/unused.js`]: noting('unused', 'exports.Unused = 0;'),
    });
    const exports = {
      '.': { custom: './custom/index.js', browser: './web/index.js', default: './server/index.js' },
      './*': './*',
    };
    const skips = setup !== 'the Babel plugin';
    const files = {
      ...APP,
      ...installed('kit', { sideEffects: false, exports }, { ...build('web'), ...build('server'), ...build('custom') }),
      ...testFiles({
        node: { head: PAGE, gives: 'server', skips: true },
        jsdom: { head: `/** @jest-environment jsdom */\n${PAGE}`, gives: 'web', skips },
        custom: {
          head: `/** @jest-environment-options {"customExportConditions": ["custom"]} */\n${PAGE}`,
          gives: 'custom',
        },
      }),
    };
    expect(new JestProject(setup, files, { options }).run('--maxWorkers=2')).toMatchObject(passing(3));
  });

  test('modulePaths and a custom resolver', () => {
    const skips = setup !== 'the Babel plugin';
    const files = {
      ...APP,
      ...kit('other'),
      'resolver.js': `module.exports = (name, options) => options.defaultResolver(name === 'kit' ? 'other' : name, options);`,
      'src/ui/index.js': `export * from 'ui/button'; export * from 'ui/unused';`,
      'src/ui/button.js': `export const Button = () => 'own';`,
      'src/ui/unused.js': noting('unused', 'export const Unused = 0;'),
      ...testFiles({
        resolver: { head: PAGE, gives: 'other Button' },
        paths: { head: `import { Button as page } from 'ui';`, gives: 'own', skips },
      }),
    };
    const config = { resolver: '<rootDir>/resolver.js', modulePaths: ['<rootDir>/src'] };
    expect(new JestProject(setup, files, { options, config }).run()).toMatchObject(passing(2));
  });

  test('resetModules between tests, globalSetup, and no injected globals', () => {
    const files = {
      ...APP,
      'start.js': `${PAGE} export default () => { process.env.STARTED = page(); delete globalThis.loaded; };`,
      'a.test.js': `import { jest, test, expect } from '@jest/globals';
        test('a', () => expect([require('./page').page(), process.env.STARTED, globalThis.loaded]).toEqual(['kit Button', 'kit Button', undefined]));
        test('b', () => { jest.doMock('kit', () => ({ Button: () => 'mock' })); expect(require('./page').page()).toBe('mock'); });`,
    };
    const config = { resetModules: true, injectGlobals: false, globalSetup: './start.js' };
    expect(new JestProject(setup, files, { options, config }).run()).toMatchObject(passing(2));
  });

  test('styles load before their module', () => {
    const files = {
      ...APP,
      ...installed(
        'kit',
        { main: 'lib/index.js' },
        {
          'lib/button.js': noting('button', 'module.exports = () => loaded;'),
          'lib/button/style/css.js': noting('style', `require('./index.css');`),
          'lib/button/style/index.css': 'a {}',
        },
      ),
      'empty.js': '',
      ...testFiles({ styles: { head: PAGE, gives: ['style', 'button'] } }),
    };
    const choices = {
      options: { libraryName: 'kit', style: 'css' },
      config: { moduleNameMapper: { '\\.css$': '<rootDir>/empty.js' } },
    };
    expect(new JestProject(setup, files, choices).run()).toMatchObject(passing(1));
  });
});

describe.each<Setup>(['the Babel plugin', 'babel-jest'])('on a cold cache, with %s', (setup) => {
  const files = {
    ...APP,
    'ui/index.js': `export * from './field'; export * from './other';`,
    'ui/field.js': `import { Button } from 'kit'; export const Field = () => Button();`,
    'ui/other.js': 'export const Other = 0;',
    'untested.js': `import { Other } from './ui'; export default Other;`,
    ...testFiles({
      library: { head: PAGE, gives: 'kit Button', skips: true },
      own: { head: `import { Field as page } from './ui';`, gives: 'kit Button', skips: true },
      inner: { body: `const { Field } = require('./ui'); return Field()`, gives: 'kit Button', skips: true },
      mocking: { head: PAGE, body: `jest.doMock(['kit'][0]); return page()`, gives: 'kit Button' },
    }),
  };

  test('no sandbox outlasts its test file', () => {
    expect(new JestProject(setup, files, { options: AUTO }).run('--detectLeaks')).toMatchObject(passing(4));
  });

  test('the files that only collectCoverageFrom names draw no warning', () => {
    const config = { collectCoverageFrom: ['untested.js'] };
    const { stderr, coverage } = new JestProject(setup, files, { options: AUTO, config }).run('--coverage', 'library');
    expect([Object.keys(coverage).length, stderr.match(/.*on-demand\].*/g)]).toEqual([1, null]);
  });
});

describe('the transformer', () => {
  const files = {
    ...APP,
    ...testFiles({
      plain: { head: PAGE, gives: 'kit Button', skips: true },
      mocking: { head: `${PAGE} jest.mock('kit', () => ({ Button: () => 'mock' }));`, gives: 'mock' },
    }),
  };
  const runWith = (options: object, more: Files = {}, config = {}) =>
    new JestProject('babel-jest', { ...files, ...more }, { options, config }).run();

  test('does no harm beside the Babel plugin', () => {
    const babel = { plugins: [['on-demand', AUTO], '@babel/plugin-transform-modules-commonjs'] };
    expect(runWith(AUTO, { 'babel.config.json': babel })).toMatchObject(passing(2));
  });

  test('sees the mocks in files that it leaves out, and in those of another transformer', () => {
    expect(runWith({ ...AUTO, include: '<rootDir>/page.js' })).toMatchObject(passing(2));
    const transform = { 'page\\.js$': ['babel-plugin-on-demand/jest', AUTO], '\\.js$': 'babel-jest' };
    expect(runWith(AUTO, {}, { transform })).toMatchObject(passing(2));
  });

  test('wraps one that is an ES module with an asynchronous factory and no cache key', () => {
    const own = `import babelJest from 'babel-jest';
      export default { async createTransformer(options) { const { process } = await (babelJest.default ?? babelJest).createTransformer(options); return { process }; } };`;
    expect(runWith({ ...AUTO, transformer: '<rootDir>/own.mjs' }, { 'own.mjs': own })).toMatchObject(passing(2));
  });

  if (IS_FULL_RUN)
    test('two entries keep their own options on Jest 28, which makes one transformer for both', () => {
      const entry = (options: object) => ['babel-plugin-on-demand/jest', options];
      const transform = { 'page\\.js$': entry(AUTO), '\\.js$': entry({ libraryName: 'other' }) };
      const choices = { version: 28, options: AUTO, config: { transform } };
      expect(new JestProject('babel-jest', files, choices).run()).toMatchObject(passing(2));
    });

  test('keeps the graph that --findRelatedTests reads', () => {
    const project = new JestProject('babel-jest', { ...files, 'other.test.js': '' }, { options: AUTO });
    expect(project.run('--findRelatedTests', 'page.js')).toMatchObject(passing(2));
  });

  test.each([
    [{ ...AUTO, transformer: 'no-such' }, /transformer "no-such" cannot be found.*Install it/],
    [{ ...AUTO, transformer: 3 }, /option "transformer" got 3/],
    [{ ...AUTO, transformer: './stub.js' }, /has no "process" function/],
    [{ libraryName: 'kit', libraryDirectory: 3 }, /option "libraryDirectory" got 3/],
    [{ libraryName: 'kit', preventFullImport: true }, /whole\.test\.js:1:1.*"preventFullImport" forbids/],
  ])('explains %j', (options, message) => {
    const { failures } = runWith(options, { 'stub.js': '', 'whole.test.js': `import 'kit'; test('a', () => {});` });
    expect(failures.join()).toMatch(message);
  });
});

describe('the Babel plugin', () => {
  test('sees mocks under a caller that is not named Jest, and in a root outside the project', () => {
    const files = {
      ...APP,
      ...kit('manual'),
      'elsewhere/__mocks__/manual.js': `exports.Button = () => 'outside';`,
      ...Object.fromEntries(
        Object.entries({
          'package.json': {},
          'page.js': APP['page.js'],
          ...testFiles({
            plain: { head: PAGE, gives: 'kit Button', skips: true },
            mocking: { head: `${PAGE} jest.mock('kit', () => ({ Button: () => 'mock' }));`, gives: 'mock' },
            folder: { head: `import { Button as page } from 'manual';`, gives: 'outside' },
          }),
        }).map(([name, text]) => [`app/${name}`, text]),
      ),
    };
    const babel = { rootMode: 'upward', caller: { name: 'metro', bundler: 'metro', platform: 'ios' } };
    const config = { rootDir: 'app', roots: ['.', '../elsewhere'], transform: { '\\.js$': ['babel-jest', babel] } };
    expect(new JestProject('the Babel plugin', files, { options: AUTO, config }).run()).toMatchObject(passing(3));
  });

  test('writes no run-time code for a build, even one that a test starts', () => {
    const { directory } = new JestProject('the Babel plugin', APP, { options: AUTO });
    const script = `console.log(require('@babel/core').transformFileSync('page.js', { caller: { name: 'babel-loader' } }).code,
      Object.keys(require.cache).filter((path) => /dist.hosts-((babel|shared)-)?jest/.test(path)))`;
    const output = node(['-e', script], directory, { env: { JEST_WORKER_ID: '1', NODE_ENV: 'test' } });
    expect(output).toMatch(/require\("kit\/lib\/button[^]* \[\]\n$/);
    expect(output).not.toMatch(/onDemand/);
  });
});
