import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync, type PluginItem } from '@babel/core';
import { VERSIONS } from '../chains/support/versions';
import { codeBlocks, readPage, recipe } from '../support/docs';
import { jestBin } from '../support/jest-run';
import { dist, link, node, prepared, project, ROOT, run, spawn, type Files } from '../support/project';
import { NODE_24, projectIn } from '../support/vite';

const HOSTS = prepared('test/packages/hosts');
const RECIPES = 'docs/recipes.md';
const blocks = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].flatMap(codeBlocks);
// Recipes are run on their own tools, mostly in test/chains. Another page may repeat one word for word.
const recipes = codeBlocks(RECIPES).map(({ text }) => text);
const blocksOf = (language: string) =>
  blocks.filter((block) => block.language === language && !recipes.includes(block.text));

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

const EXAMPLE = { page: '.babelrc.example', text: readPage('.babelrc.example') };

test.each([EXAMPLE, ...blocksOf('json')])('JSON in $page ($#)', ({ text }) => {
  if (text.includes('"plugins"')) expectAllSplit('.babelrc', text);
  else expectAllSplit('options.json', text, '--config', 'options.json');
});

const BUILDS = {
  'build.mjs': ['build.mjs'],
  'vite.config.mjs': [join(HOSTS, 'node_modules/vite/bin/vite.js'), 'build'],
  'rollup.config.mjs': [join(HOSTS, 'node_modules/rollup/dist/bin/rollup'), '-c'],
  'webpack.config.js': [
    '-e',
    "require('webpack')(require('./webpack.config.js'), (error, stats) => { if (error || stats.hasErrors()) throw error ?? stats.toString(); })",
  ],
};

function expectOnlyButton(name: string, text: string) {
  const directory = app({ [name]: text });
  node(BUILDS[name], directory);
  const files = (readdirSync(join(directory, 'dist'), { recursive: true }) as string[]).filter((file) =>
    file.includes('.'),
  );
  const output = files.map((file) => readFileSync(join(directory, 'dist', file), 'utf8')).join('');
  expect(output).toMatch(/\.ant-btn|button\/style\/css/);
  expect(output).not.toMatch(/ant-table|from 'antd'/);
}

// The chart throws as it loads, in a way that does not count as a side effect.
const FAILS = "JSON.parse('the barrel was loaded')";
const esBarrel = (extension: string) => ({
  [`ui/index.${extension}`]: "export * from './button'; export * from './chart';",
  [`ui/button.${extension}`]: "export const Button = 'button';",
  [`ui/chart.${extension}`]: `export const Chart = ${FAILS};`,
});
const COMMONJS_BARREL = {
  'ui/index.js': "exports.Button = require('./button').Button; exports.Chart = require('./chart').Chart;",
  'ui/button.js': "exports.Button = 'button';",
  'ui/chart.js': `exports.Chart = ${FAILS};`,
};

function expectJestSkips(name: string, text: string) {
  const directory = projectIn('jest30', {
    'jest.config.js': 'module.exports = {};',
    ...(name === 'preset.js' && { '.babelrc': { presets: ['./preset.js'] } }),
    [name]: text,
    'package.json': /defer|infer/.test(text) ? {} : { sideEffects: false },
    ...COMMONJS_BARREL,
    'page.js': "const { Button } = require('./ui'); exports.page = () => Button;",
    'page.test.js': "const { page } = require('./page'); test('page', () => expect(page()).toBe('button'));",
  });
  const { stderr } = spawn(process.execPath, [jestBin(30), '--cacheDirectory=.cache'], directory);
  expect(stderr).toContain('1 passed, 1 total');
  expect(stderr).not.toContain('[babel-plugin-on-demand]');
}

function expectVitestSkips(name: string, text: string) {
  const directory = projectIn('hosts', {
    [name]: text,
    ...esBarrel('js'),
    'page.test.js': "import { Button } from './ui'; test('page', () => expect(Button).toBe('button'));",
  });
  const vitest = join(HOSTS, 'node_modules/vitest/vitest.mjs');
  expect(node([vitest, 'run', '--globals'], directory, { env: { NO_COLOR: '1' } })).toMatch(/Tests +1 passed/);
}

/** How to run each file that a block's first line names. */
const RUNS: Record<string, (name: string, text: string) => void> = {
  ...Object.fromEntries(Object.keys(BUILDS).map((name) => [name, expectOnlyButton])),
  'babel.config.js': expectAllSplit,
  'jest.config.js': expectJestSkips,
  'preset.js': expectJestSkips,
  'vitest.config.mjs': expectVitestSkips,
};

test.each(blocksOf('js').filter(({ file }) => file && file !== 'Before'))('$file in $page ($#)', ({ file, text }) => {
  expect(Object.keys(RUNS)).toContain(file);
  RUNS[file](file, text);
});

const examples = blocksOf('js').filter(({ text }) => text.startsWith('// Before'));

test.each(examples)('the before and after in $page ($#) is what the plugin writes', ({ text }) => {
  const [, before, options, after] = /^\/\/ Before.*\n([^]*)\/\/ After, with (.*)\n([^]*)/.exec(text);
  const directory = app(before.includes('require(') ? COMMONJS_BARREL : esBarrel('js'));
  const compile = (source: string, plugins: PluginItem[]) =>
    transformSync(source, { cwd: directory, filename: 'example.js', compact: true, plugins }).code.replace(/"/g, "'");
  expect(compile(before, [[require(dist('index')), new Function(`return ${options}`)()]])).toBe(compile(after, []));
});

test('each install line names the tarball of this version', () => {
  const { name, version } = require(join(ROOT, 'package.json'));
  const named = blocks.flatMap(({ text }) => text.match(/[\w.-]+\.tgz/g) ?? []);
  expect(new Set(named)).toEqual(new Set([`${name}-${version}.tgz`]));
});

test('the demo passes the same tests with a quarter of the modules', () => {
  const output = node(['scripts/demo.js'], ROOT);
  const [, before, after] = /^Modules loaded +(\d+) +(\d+)/m.exec(output);
  expect(Number(after)).toBeLessThan(Number(before) / 4);
  expect(output).toMatch(/ran 4 tests[^]*Total time[^]*No test changed/);
});

describe(RECIPES, () => {
  const page = readPage(RECIPES);

  test.each(['module', 'commonjs'])('tsx skips a barrel, with type %s', (type) => {
    const { file, text } = recipe('tsx');
    const directory = projectIn('node-tools', {
      'package.json': { type },
      [file]: text,
      ...esBarrel('ts'),
      'src/main.ts': "import { Button } from '../ui'; console.log(Button as string);",
    });
    const [, ...args] = recipes
      .find((line) => line.startsWith('node --import tsx'))
      .trim()
      .split(' ');
    expect(run(NODE_24, args, directory)).toBe('button\n');
    expect(spawn(NODE_24, args, directory, { env: { ON_DEMAND: 'off' } }).stderr).toContain('SyntaxError');
  });

  test('a tool chain builds each other recipe', () => {
    const suite = readdirSync(join(ROOT, 'test/chains'))
      .filter((name) => name.endsWith('.test.ts'))
      .map((name) => readPage(`test/chains/${name}`))
      .join('');
    const headings = page
      .split('\n## ')
      .flatMap((section) => (section.includes('```js') ? section.split('\n', 1) : []));
    expect(headings.length).toBeGreaterThan(5);
    expect(headings.filter((heading) => !suite.includes(`configured('${heading}'`))).toEqual(['tsx']);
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
