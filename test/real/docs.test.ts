import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { VERSIONS } from '../chains/support/versions';
import { codeBlocks, readPage } from '../support/docs';
import { dist, link, node, prepared, project, ROOT, type Files } from '../support/project';

const HOSTS = prepared('test/packages/hosts');
const RECIPES = 'docs/recipes.md';
const blocks = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].flatMap(codeBlocks);
// The recipes take whole tool chains, in which test/chains runs them.
const IN_CHAINS = [RECIPES, 'docs/metro.md'];
const blocksOf = (language: string) =>
  blocks
    .filter((block) => block.language === language && !IN_CHAINS.includes(block.page))
    .map(({ page, text }) => [page, text]);

const APP = "import { Button } from 'antd';\nconsole.log(Button.displayName);";
const OTHERS =
  "export { debounce } from 'lodash'; export { Chip } from '@mui/material'; export { Tag } from 'element-ui';";

function app(files: Files) {
  const directory = project(
    {
      'package.json': {},
      'src/index.js': APP,
      'index.html': '<script type="module" src="/src/index.js"></script>',
      ...files,
    },
    HOSTS,
  );
  link(ROOT, join(directory, 'node_modules/babel-plugin-on-demand'));
  link(join(prepared('test/packages/libraries'), 'node_modules/@mui'), join(directory, 'node_modules/@mui'));
  link(
    join(prepared('examples/element-ui-webpack'), 'node_modules/element-ui'),
    join(directory, 'node_modules/element-ui'),
  );
  return directory;
}

function expectAllSplit(name: string, text: string, ...args: string[]) {
  const { libraries, barrels, warnings, failures } = JSON.parse(
    node(
      [dist('cli'), 'check', 'src', '--strict', '--json', '--env', 'production', ...args],
      app({ [name]: text, 'src/others.js': OTHERS }),
    ),
  );
  expect([warnings, failures]).toEqual([[], []]);
  for (const library of libraries)
    expect(library).toMatchObject({ split: [expect.any(String)], corrected: [], skippedStyles: [] });
  // The catch-all names no library, and shows its work under `barrels`.
  const skipped = barrels.filter(({ file, skipped }) => skipped && /@mui|antd/.test(file));
  expect(libraries.length || skipped.length).toBeGreaterThan(0);
}

test.each([['.babelrc.example', readPage('.babelrc.example')], ...blocksOf('json')])('JSON in %s (%#)', (_, text) => {
  if (text.includes('"plugins"')) expectAllSplit('.babelrc', text);
  else expectAllSplit('options.json', text, '--config', 'options.json');
});

/** How to run each file that a block's first line names. */
const COMMANDS = {
  'build.mjs': ['build.mjs'],
  'vite.config.mjs': [join(HOSTS, 'node_modules/vite/bin/vite.js'), 'build'],
  'rollup.config.mjs': [join(HOSTS, 'node_modules/rollup/dist/bin/rollup'), '-c'],
  'webpack.config.js': [
    '-e',
    "require('webpack')(require('./webpack.config.js'), (error, stats) => { if (error || stats.hasErrors()) throw error ?? stats.toString(); })",
  ],
};

test.each(blocksOf('js').filter(([, text]) => text.includes('libraryName')))('JavaScript in %s (%#)', (_, text) => {
  const [, name] = /^\/\/ (\S+)/.exec(text);
  if (name === 'babel.config.js') return expectAllSplit(name, text);
  const directory = app({ [name]: text });
  node(COMMANDS[name], directory);
  const files = (readdirSync(join(directory, 'dist'), { recursive: true }) as string[]).filter((file) =>
    file.includes('.'),
  );
  const output = files.map((file) => readFileSync(join(directory, 'dist', file), 'utf8')).join('');
  expect(output).toMatch(/\.ant-btn|button\/style\/css/);
  expect(output).not.toMatch(/ant-table|from 'antd'/);
});

test("the README's first example is what the plugin writes", () => {
  const [, source] = /`(import .*?)` becomes/.exec(readPage('README.md'));
  const [, shown] = blocksOf('js').find(([page]) => page === 'README.md');
  const directory = app({
    'example.js': source,
    '.babelrc': { plugins: [['on-demand', { libraryName: 'antd', style: 'css' }]] },
  });
  expect(node(['-p', "require('@babel/core').transformFileSync('example.js').code"], directory)).toBe(shown);
});

test('the demo prints the same result from a tenth of the modules', () => {
  const [before, after] = [...node(['scripts/demo.js'], ROOT).matchAll(/^(?:Before|After) +(\d+) +[\d.]+ ms +(.*)/gm)];
  expect([before[2], after[2]]).toEqual(Array(2).fill('[ [ 1, 2 ], [ 3, 4 ] ]'));
  expect(Number(after[1])).toBeLessThan(Number(before[1]) / 10);
});

describe(RECIPES, () => {
  const page = readPage(RECIPES);

  test('a tool chain builds each recipe', () => {
    const suite = readdirSync(join(ROOT, 'test/chains'))
      .filter((name) => name.endsWith('.test.ts'))
      .map((name) => readPage(`test/chains/${name}`))
      .join('');
    const headings = page
      .split('\n## ')
      .flatMap((section) => (section.includes('```js') ? section.split('\n', 1) : []));
    expect(headings.length).toBeGreaterThan(5);
    expect(headings.filter((heading) => !suite.includes(`configured('${heading}'`))).toEqual([]);
  });

  test('each row of versions is a tool chain that is installed', () => {
    const rows = [...page.matchAll(/^\| (.*) \| ([\d.]+) \|$/gm)];
    expect(rows.length).toBeGreaterThan(10);
    for (const [, packages, version] of rows)
      expect(Object.values(VERSIONS)).toContainEqual(
        expect.objectContaining({
          node: version,
          dependencies: expect.objectContaining(Object.fromEntries(packages.split(', ').map((one) => one.split(' ')))),
        }),
      );
  });
});
