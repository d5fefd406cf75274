import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dist, link, node, prepared, project, ROOT, type Files } from '../support/project';

const HOSTS = prepared('test/packages/hosts');
const read = (name: string) => readFileSync(join(ROOT, name), 'utf8');
const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
const blocksOf = (language: string) =>
  pages.flatMap((page) =>
    [...read(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)]
      .filter((block) => block[1] === language)
      .map((block) => [page, block[2]]),
  );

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
  const { libraries, warnings, failures } = JSON.parse(
    node(
      [dist('cli'), 'check', 'src', '--strict', '--json', '--env', 'production', ...args],
      app({ [name]: text, 'src/others.js': OTHERS }),
    ),
  );
  expect([warnings, failures]).toEqual([[], []]);
  for (const library of libraries)
    expect(library).toMatchObject({ split: [expect.any(String)], corrected: [], skippedStyles: [] });
  expect(libraries.length).toBeGreaterThan(0);
}

test.each([['.babelrc.example', read('.babelrc.example')], ...blocksOf('json')])('JSON in %s (%#)', (_, text) => {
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

test("the README's demo prints the output that the README shows", () => {
  const [, shown] = blocksOf('js').find(([page]) => page === 'README.md');
  expect(node(['scripts/demo.js'], ROOT)).toContain(shown);
});
