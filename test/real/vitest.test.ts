import { readFileSync, rmSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { inFullRun } from '../support/full-run';
import { installed, link, spawn, write, type Files } from '../support/project';
import { CYCLE, kit, MOVED_BUTTON, NODE_24, OWN_BARRELS, projectIn, runScript } from '../support/vite';

const AUTO = '{ auto: true }';
const page = (source: string) => `import { Button } from '${source}'; export const page = () => Button();`;
/** Notes what the page gives, with a star if the unused module was loaded. */
const testOf = (name: string, head = '', value = 'page()') => ({
  [`${name}.test.js`]: `import { appendFileSync } from 'node:fs'; import { test, vi } from 'vitest'; import { page } from './page.js';
    ${head}
    test('${name}', async () => appendFileSync('seen', '${name}: ' + (${value}) + (globalThis.loadedUnused ? ' *' : '') + '\\n'));`,
});
const configOf = (options: string, test = '') => ({
  'vitest.config.mjs': `import { appendFileSync } from 'node:fs'; import onDemand from 'babel-plugin-on-demand/vite';
    const log = { name: 'log', transform: (_, id) => void appendFileSync('transformed', id.replace(process.cwd(), '') + '\\n') };
    export default { plugins: [onDemand(${options}), log], test: { maxWorkers: 1, ${test} } };`,
});

function takeLines(path: string) {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').trimEnd().split('\n') : [];
  rmSync(path, { force: true });
  return lines.sort();
}

describe.each([
  ...inFullRun(
    ['Vitest 3', 'vitest3', process.execPath, ''],
    [
      'Vitest 4',
      'hosts',
      process.execPath,
      "experimental: { fsModuleCache: true, fsModuleCachePath: process.cwd() + '/node_modules/.cache' },",
    ],
  ),
  ['Vitest 5', 'vitest5', NODE_24, "fsModuleCachePath: process.cwd() + '/node_modules/.cache',"],
])('%s', (_, tools, executable, cache) => {
  function vitest(directory: string, args = ['run'], env = {}) {
    const { status, stdout, stderr } = spawn(executable, ['../node_modules/vitest/vitest.mjs', ...args], directory, {
      env,
    });
    if (status !== 0) throw new Error(stdout + stderr);
    const [seen, transformed] = ['seen', 'transformed'].map((name) => takeLines(join(directory, name)));
    return { seen, transformed, output: stdout + stderr };
  }
  const app = (files: Files, options = AUTO, test = '') =>
    projectIn(tools, { ...kit(), ...OWN_BARRELS, ...configOf(options, cache + test), ...files });

  test.each([
    ['./ui/index.js', './ui/forms/button.js', 'own button'],
    ['kit', 'kit/lib/button.js', 'kit button'],
  ])('mocks of %s mean what they meant, and the test without one skips the barrel', (barrel, leaf, real) => {
    const isOwn = barrel !== 'kit';
    const directory = app(
      {
        'page.js': page(barrel),
        [isOwn ? 'ui/__mocks__/index.js' : '__mocks__/kit.js']: "export const Button = () => 'manual';",
        ...testOf('plain'),
        ...testOf('factory', `vi.mock('${barrel}', () => ({ Button: () => 'mock' }));`),
        ...testOf('folder', `vi.mock(import('${barrel}'));`),
        ...testOf(
          'original',
          `vi.mock('${barrel}', async (importOriginal) => { const { Button } = await importOriginal(); return { Button: () => Button() + '!' }; });`,
        ),
        ...testOf(
          'later',
          `async function again() { vi.resetModules(); vi.doMock('${barrel}', () => ({ Button: () => 'mock' })); return (await import('./page.js')).page(); }`,
          "page() + ' then ' + (await again())",
        ),
        ...testOf(
          'computed',
          "vi.resetModules(); vi.doMock(['" + barrel + "'][0], () => ({ Button: () => 'mock' }));",
          "(await import('./page.js')).page()",
        ),
        ...testOf('leaf', `vi.mock('${leaf}', () => ({ default: () => 'mock' }));`),
        ...(isOwn && {
          ...testOf('inner', "vi.mock('./ui/forms', () => ({ Button: () => 'mock' }));"),
          ...testOf('spy', "import * as ui from './ui'; vi.spyOn(ui, 'Button').mockReturnValue('spy');"),
        }),
      },
      isOwn ? AUTO : "{ libraryName: 'kit', auto: true }",
    );
    const expected = [
      'computed: mock *',
      'factory: mock',
      'folder: manual',
      ...(isOwn ? ['inner: mock *'] : []),
      `later: ${real} then mock *`,
      'leaf: mock',
      `original: ${real}! *`,
      `plain: ${real}`,
      ...(isOwn ? ['spy: spy *'] : []),
    ];
    const { seen, transformed } = vitest(directory);
    expect(seen).toEqual(expected);
    expect(transformed.filter((id) => id.includes('virtual:on-demand'))).toHaveLength(1);
    if (cache) expect(vitest(directory)).toMatchObject({ seen: expected, transformed: [] });
  });

  test('an automock, a spy mock and a default import are followed, and other tests still skip the barrel', () => {
    const directory = app({
      'ui/index.js': `${OWN_BARRELS['ui/index.js']} export { default } from './forms/button.js';`,
      'page.js':
        "import Main from './ui'; import { Button } from './ui'; export const page = () => `${Main()}, ${Button()}`;",
      ...testOf('auto', "vi.mock('./ui');"),
      ...testOf(
        'calls',
        "import { Button } from './ui'; vi.mock('./ui', { spy: true });",
        '(page(), Button.mock.calls.length > 0)',
      ),
      ...testOf('plain'),
    });
    expect(vitest(directory).seen).toEqual([
      'auto: undefined, undefined *',
      'calls: true *',
      'plain: own button, own button',
    ]);
  });

  test('spies and partial factories are followed however they are written, and other tests still skip the barrel', () => {
    const spy = (object: string, name = "'Button'") => `vi.spyOn(${object}, ${name}).mockReturnValue('spy');`;
    const nested = (name: string, head: string) =>
      Object.values(testOf(name, head))[0].replace('./page.js', '../page.js');
    const directory = app({
      'ui/index.js': `${OWN_BARRELS['ui/index.js']} export * from './sizes.js';`,
      'ui/forms/index.js': "export { Inner as Button } from './inner.js';",
      'ui/forms/inner.js': "export { default as Inner } from './button.js';",
      'ui/sizes.js': 'export const small = 1; export const large = 2;',
      'all.js': "export * as ui from './ui'; export const load = () => import('./ui/forms/inner.js');",
      'page.js': "import { Button, large } from './ui'; export const page = () => `${Button()} ${large}`;",
      ...testOf('plain'),
      ...testOf('exported', `import { ui } from './all.js'; ${spy('ui')}`),
      ...testOf('renamed', `import { load } from './all.js'; ${spy('await load()', "'Inner'")}`),
      ...testOf('computed', `import { ui } from './all.js'; for (const name of ['Button']) ${spy('ui', 'name')}`),
      ...testOf('crlf', `const [ui] = await Promise.all([import('./ui')]);\r\n${spy('\r\n// why\r\nui')}`),
      ...testOf('partial', "vi.mock('./ui/sizes.js', () => ({ small: 3 }));"),
      '.server/dot.test.js': nested('dot', "vi.mock('../ui', () => ({ Button: () => 'mock', large: 0 }));"),
    });
    expect(vitest(directory).seen).toEqual([
      'computed: spy 2 *',
      'crlf: spy 2 *',
      'dot: mock 0',
      'exported: spy 2 *',
      'partial: own button undefined *',
      'plain: own button 2',
      'renamed: spy 2 *',
    ]);
  });

  test('a mock in a test behind a link is followed', () => {
    // Vitest 3 resolves a mock from the link, and later versions from the real path.
    const mock = testOf('linked', `vi.mock('${cache ? '../app/ui' : '../ui'}', () => ({ Button: () => 'mock' }));`)[
      'linked.test.js'
    ];
    const moved = Object.entries({ ...OWN_BARRELS, 'page.js': page('./ui') }).map(([name, text]) => [
      `app/${name}`,
      text,
    ]);
    const files = { ...Object.fromEntries(moved), 'tests/linked.test.js': mock.replace('./page.js', '../app/page.js') };
    const directory = app(files, AUTO, "root: 'app'");
    link(join(directory, 'tests'), join(directory, 'app/linked'));
    expect(vitest(directory).seen).toEqual(['linked: mock']);
  });

  test('with --no-isolate, where a module outlasts the test that loaded it, the barrel is loaded', () => {
    const directory = app({ 'page.js': page('./ui'), ...testOf('plain'), ...testOf('mock', "vi.mock('./ui');") });
    expect(vitest(directory, ['run', '--no-isolate', 'plain']).seen).toEqual(['plain: own button *']);
  });

  test('a mock of one barrel keeps the order of a cycle through another', () => {
    const directory = app({
      'page.js': "import { Leaf } from './tree'; export const page = () => new Leaf().name();",
      ...CYCLE,
      ...testOf('mock', "vi.mock('./helpers', (importOriginal) => importOriginal());"),
      ...testOf('plain'),
    });
    expect(vitest(directory).seen).toEqual(['mock: leaf', 'plain: leaf']);
  });

  test('the catch-all does not let a mock into a package that Node loads', () => {
    const directory = app({
      'page.js': page('kit'),
      ...testOf('leaf', "vi.mock('kit/lib/button.js', () => ({ default: () => 'mock' }));"),
      ...testOf('plain'),
    });
    expect(vitest(directory).seen).toEqual(['leaf: kit button *', 'plain: kit button']);
  });

  test('a mock of a CommonJS package leaves the other tests its modules', () => {
    const compiled = (text: string) => `Object.defineProperty(exports, '__esModule', { value: true }); ${text}`;
    const directory = app(
      {
        ...installed(
          'old',
          { main: 'lib/index.js' },
          {
            'lib/index.js': compiled(
              "exports.Button = require('./button').default; exports.Unused = require('./unused').default;",
            ),
            'lib/button.js': compiled("exports.default = () => 'old button';"),
            'lib/unused.js': compiled('exports.default = globalThis.loadedUnused = true;'),
          },
        ),
        'page.js': page('old'),
        ...testOf('mock', "vi.mock('old', () => ({ Button: () => 'mock' }));"),
        ...testOf('plain'),
      },
      "{ libraryName: 'old' }",
    );
    expect(vitest(directory).seen).toEqual(['mock: mock', 'plain: old button']);
  });

  test('a mock in one project does not slow another in the same folder', () => {
    const test =
      "projects: ['plain', 'mock'].map((name) => ({ extends: true, test: { name, include: [name + '.test.js'] } }))";
    const files = {
      'page.js': page('./ui'),
      ...testOf('plain'),
      ...testOf('mock', "vi.mock('./ui', () => ({ Button: () => 'mock' }));"),
    };
    expect(vitest(app(files, AUTO, cache ? test : test.replace('projects', 'workspace'))).seen).toEqual([
      'mock: mock',
      'plain: own button',
    ]);
  });

  test('a mock in a set-up file or a helper keeps the barrel, and a computed one is reported', () => {
    const directory = app(
      {
        'page.js':
          "import { Button } from 'kit'; import { Button as Own } from './ui'; export const page = () => Button() + Own();",
        'setup.js': "import { vi } from 'vitest'; vi.mock('kit', () => ({ Button: () => 'set-up ' }));",
        'helper.js':
          "import { vi } from 'vitest'; vi.resetModules(); for (const name of ['./ui']) vi.doMock(name, () => ({ Button: () => 'helper' }));",
        ...testOf('a', "import './helper.js';", "(await import('./page.js')).page()"),
      },
      AUTO,
      "setupFiles: ['./setup.js']",
    );
    expect(vitest(directory)).toMatchObject({
      seen: ['a: set-up helper *'],
      output: expect.stringContaining('helper.js mocks a module whose name is computed'),
    });
  });

  // Vitest 3 keeps no transformed files on disk.
  if (cache)
    test('a warm cache follows edits, upgrades, options and new mocks, and keeps the rest', () => {
      const directory = app(
        {
          'page.js':
            "import { Button } from 'kit'; import { Button as Own } from './ui'; export const page = () => `${Button()}, ${Own()}`;",
          'other.js': 'export const other = 1;',
          ...testOf('a', "import { other } from './other.js'; other;"),
        },
        "{ auto: true, except: process.env.EXCEPT ? ['kit'] : [] }",
      );
      const after = (files: Files, env = {}) => vitest(write(directory, files), ['run'], env);
      expect(after({}).seen).toEqual(['a: kit button, own button']);
      expect(after({ 'other.js': 'export const other = 2;' }).transformed).not.toContain('/page.js');
      expect(after(MOVED_BUTTON).seen).toEqual(['a: kit button, fancy button']);
      const upgrade = {
        'node_modules/kit/lib/index.js':
          "export { default as Button } from './new.js'; export { default as Unused } from './unused.js';",
        'node_modules/kit/lib/new.js': "export default () => 'new button';",
      };
      expect(after(upgrade).seen).toEqual(['a: new button, fancy button']);
      expect(after({}, { EXCEPT: '1' }).seen).toEqual(['a: new button, fancy button *']);
      expect(after(testOf('b', "vi.mock('kit', () => ({ Button: () => 'mock' }));")).seen).toEqual([
        'a: new button, fancy button',
        'b: mock, fancy button',
      ]);
    });

  test('`related` finds the tests behind a skipped barrel', () => {
    const directory = app({ 'page.js': page('./ui'), ...testOf('a') });
    vitest(directory);
    expect(vitest(directory, ['related', '--run', 'ui/forms/index.js']).seen).toEqual(['a: own button']);
  });

  test('watch mode, started on a warm cache, follows a moved export and a new mock', () => {
    const directory = app({ 'page.js': page('./ui'), ...testOf('a') });
    vitest(directory);
    const edits = [MOVED_BUTTON, testOf('a', "vi.mock('./ui', () => ({ Button: () => 'mock' }));")];
    runScript(
      directory,
      `import fs from 'node:fs'; import { startVitest } from 'vitest/node';
      const edits = ${JSON.stringify(edits)};
      const onWatcherStart = () => setTimeout(() => {
        if (!edits.length) return console.log('0'), process.exit();
        for (const [name, text] of Object.entries(edits.shift())) fs.writeFileSync(name, text);
      }, 500);
      setTimeout(() => process.exit(1), 90000);
      await startVitest('test', [], { watch: true, reporters: [{ onWatcherStart }] });`,
      executable,
    );
    expect(takeLines(join(directory, 'seen'))).toEqual(['a: fancy button', 'a: mock', 'a: own button']);
  });

  test('an inlined package keeps its styles, and one that Node loads has none', () => {
    const options = "{ libraryName: 'kit', customStyleName: 'kit/lib/{{ kebabCase member }}.css' }";
    const files = { 'page.js': page('kit'), ...testOf('a') };
    const results = ['server: { deps: { inline: [/node_modules\\/kit/] } }', ''].map((test) =>
      vitest(app(files, options, test)),
    );
    expect(results.map(({ seen, transformed }) => [seen, transformed.filter((id) => id.includes('/kit/'))])).toEqual([
      [['a: kit button'], ['/node_modules/kit/lib/button.css', '/node_modules/kit/lib/button.js']],
      [['a: kit button'], []],
    ]);
  });

  test('inlined CommonJS stays on its entry, since its modules would be loaded twice', () => {
    const directory = app(
      {
        ...installed(
          'old',
          { main: 'lib/index.js' },
          {
            'lib/index.js': "exports.theme = require('./theme').default; exports.reader = require('./reader').default;",
            'lib/theme/index.js': 'exports.__esModule = true; exports.default = {};',
            'lib/theme/style/css.js': "require('./index.css');",
            'lib/theme/style/index.css': '.theme {}',
            'lib/reader/index.js': "exports.__esModule = true; exports.default = () => require('../theme').default;",
          },
        ),
        'page.js': "import { theme, reader } from 'old'; export const page = () => reader() === theme;",
        ...testOf('a'),
      },
      "{ libraryName: 'old', style: 'css' }",
      "server: { deps: { inline: ['old'] } }",
    );
    expect(vitest(directory).seen).toEqual(['a: true']);
  });
});
