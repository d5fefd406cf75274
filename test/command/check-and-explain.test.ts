import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { paletteFor, progressOn } from '../../src/command/terminal';
import { dist, installed, project, ROOT, spawn, type Files } from '../support/project';

const LIBRARY = installed(
  'shelf',
  { main: 'lib/index.js' },
  {
    'lib/index.js':
      "export { default as Lamp, dim } from './lamp/index.js'; export { default as Vase } from './vase/index.js'; export const version = 1;",
    'lib/lamp/index.js': 'export default {}; export function dim() {}',
    'lib/lamp/style.js': '',
    'lib/vase/index.js': 'export default {};',
  },
);
const OPTIONS = { libraryName: 'shelf', style: true };
const BABELRC = { '.babelrc': { plugins: [[dist('index'), OPTIONS]] } };
const CLEAN = { 'src/app.js': "import { Lamp, Vase, dim } from 'shelf';\nuse(Lamp, Vase, dim);" };
const LEAK = { 'src/leak.js': "import * as shelf from 'shelf';\n\nregister(shelf);" };

const app = (files: Files) => project({ 'package.json': {}, ...LIBRARY, ...files });
const command = (directory: string, ...args: string[]) => spawn(process.execPath, [dist('cli'), ...args], directory);
const json = (directory: string, ...args: string[]) => JSON.parse(command(directory, ...args, '--json').stdout);
const entryUsesIn = (directory: string, ...args: string[]) =>
  json(directory, 'check', ...args).libraries[0].entryUses.map(
    ({ file, line, column, code }) => `${file}:${line}:${column} ${code}`,
  );

describe('check', () => {
  test('prints what is split, what leaks, what was corrected and what was skipped, and writes nothing', () => {
    const directory = app({ ...BABELRC, ...CLEAN, ...LEAK });
    const before = readdirSync(directory, { recursive: true });
    expect(command(directory, 'check')).toMatchObject({
      status: 0,
      stderr: '',
      stdout: `Answered for webpack (the Babel plugin under babel-loader), with the options in Babel's configuration for "development".

shelf: 3 exports split in 1 file
  1 use loads the whole library:
    src/leak.js:3:10  "shelf", which is all of "shelf", is used as a value.
      Fix: Import the names that you need instead.
  Paths corrected:
    dim: shelf/lib/dim → shelf/lib/lamp
  Styles skipped, since they do not exist:
    Vase: shelf/lib/vase/style

2 files checked. Loaded whole: shelf.
`,
    });
    expect(readdirSync(directory, { recursive: true })).toEqual(before);
  });

  test('--strict fails only when a whole library is loaded', () => {
    const directory = app({ ...BABELRC, ...CLEAN, ...LEAK });
    expect([
      command(directory, 'check', '--strict').status,
      command(directory, 'check', '--strict', 'src/app.js').status,
    ]).toEqual([1, 0]);
  });

  test('require, import() and export * count, also under preventFullImport', () => {
    const directory = app({
      '.babelrc': { plugins: [[dist('index'), { ...OPTIONS, preventFullImport: true }]] },
      'a.js': "require('shelf');\nimport(`shelf`);\nexport * from 'shelf';",
    });
    expect(entryUsesIn(directory)).toEqual(['a.js:1:1 require', 'a.js:2:1 dynamic-import', 'a.js:3:1 export-all']);
  });

  test('honours .gitignore, also from above and below, unless a path is named', () => {
    const leak = "require('shelf');";
    const directory = app({
      ...BABELRC,
      '.gitignore': 'build/\r\n*.gen.js\r\n',
      'build/a.js': leak,
      'src/.gitignore': '!keep.gen.js',
      'src/a.gen.js': leak,
      'src/keep.gen.js': leak,
      'src/types.d.ts': leak,
    });
    expect([entryUsesIn(directory), entryUsesIn(directory, 'src'), entryUsesIn(directory, 'build')]).toEqual([
      ['src/keep.gen.js:1:1 require'],
      ['src/keep.gen.js:1:1 require'],
      ['build/a.js:1:1 require'],
    ]);
  });

  test('reports a file that does not parse, and goes on', () => {
    const result = json(app({ ...BABELRC, ...CLEAN, 'src/a broken.js': '\nconst = 1;' }), 'check');
    expect(result).toMatchObject({
      files: 1,
      failures: [{ file: 'src/a broken.js', line: 2, column: 7, message: 'Unexpected token' }],
      libraries: [{ split: ['Lamp', 'Vase', 'dim'] }],
    });
  });

  test('reads TypeScript, JSX and Vue files, with a BOM too', () => {
    const directory = app({
      ...BABELRC,
      'a.tsx': "\uFEFFimport S, { Props } from 'shelf'; use(S as Props, <a />);",
      'b.vue':
        '<template>\n  <lamp-post /><Vase />\n</template>\n<script setup lang="ts">\nimport S, { Vase, Lamp } from "shelf";\nuse<number>(S);\n</script>',
    });
    expect(entryUsesIn(directory)).toEqual(['a.tsx:1:39 object-escapes', 'b.vue:6:13 object-escapes']);
    expect(json(directory, 'check').libraries[0].split).toEqual(['Vase']);
  });

  test('follows --env, and keeps what a configuration logs out of the JSON', () => {
    const config = `console.log('loading'); module.exports = { env: { production: ${JSON.stringify(BABELRC['.babelrc'])} } };`;
    const directory = app({ 'babel.config.js': config, ...LEAK });
    expect([command(directory, 'check').status, entryUsesIn(directory, '--env', 'production')]).toEqual([
      2,
      ['src/leak.js:3:10 object-escapes'],
    ]);
  });

  test.each([
    ['options.json', JSON.stringify({ libraries: [OPTIONS], include: 'src' })],
    ['commented.json', '\uFEFF// Shared with the build.\n{ "libraryName": "shelf", }'],
    ['options.cjs', `module.exports = ${JSON.stringify(OPTIONS)};`],
    ['options.mjs', "export default { libraryName: 'shelf', style: () => false };"],
    ['component.json', JSON.stringify({ libraryName: 'shelf', libDir: 'lib', style: false })],
  ])('--config takes %s', (name, content) => {
    expect(json(app({ ...CLEAN, [name]: content }), 'check', '--config', name)).toMatchObject({
      warnings: [],
      libraries: [{ split: ['Lamp', 'Vase', 'dim'] }],
    });
  });
});

describe('explain', () => {
  test('prints the imports and the reasons', () => {
    expect(command(app(BABELRC), 'explain', 'shelf', 'Vase', 'dim', 'version').stdout)
      .toBe(`Answered for webpack (the Babel plugin under babel-loader), with the options in Babel's configuration for "development".

Vase
  import Vase from "shelf/lib/vase";
  The path follows from the options.
  The style "shelf/lib/vase/style" does not exist, and is skipped.
  1. match the rule:              the rule for "shelf"
  2. find the export:             the convention gives shelf/lib/vase
  3. check that skipping is safe: a configured path is followed
  4. choose a specifier:          shelf/lib/vase
  5. add the styles:              none

dim
  import "shelf/lib/lamp/style";
  import { dim } from "shelf/lib/lamp";
  The options give "shelf/lib/dim", which does not provide it.
  The installed library provides it from this module.
  1. match the rule:              the rule for "shelf"
  2. find the export:             shelf/lib/index.js → shelf/lib/lamp/index.js
  3. check that skipping is safe: skips shelf/lib/index.js
  4. choose a specifier:          shelf/lib/lamp
  5. add the styles:              shelf/lib/lamp/style

version
  import { version } from "shelf";
  The options give "shelf/lib/version", which does not provide it.
  The entry of "shelf" defines "version" itself. Nothing needs mending: no other module has it.
  1. match the rule:  the rule for "shelf"
  2. find the export: The entry of "shelf" defines "version" itself.
  5. add the styles:  none
`);
  });

  test('finds a configuration that holds for one folder, and takes a name as text', () => {
    const directory = app({
      'babel.config.json': { overrides: [{ test: './ui', ...BABELRC['.babelrc'] }] },
      'ui/a.js': '',
    });
    expect(json(directory, 'explain', 'shelf', 'a" } from "x').exports).toMatchObject([
      { name: 'a" } from "x', entryUse: { code: 'not-exported' } },
    ]);
  });
});

test.each([
  [[], BABELRC, 'A command is missing'],
  [['chek'], BABELRC, 'Did you mean "check"?'],
  [['check', '--strikt'], BABELRC, 'Did you mean "--strict"?'],
  [['check', '--config'], BABELRC, 'argument missing'],
  [['check', '--zebra'], BABELRC, 'The option "--zebra" is unknown. See on-demand --help.'],
  [['check', '--json=1'], BABELRC, 'does not take an argument'],
  [['check', '--host', 'jets'], BABELRC, 'The known ones are webpack, '],
  [['check', '--config=a.json', '--library', 'shelf'], BABELRC, 'Both --config and --library'],
  [
    ['explain', 'cupboard', 'Lamp'],
    BABELRC,
    'is not configured. To see what it would become, pass --library cupboard.',
  ],
  [['check', 'nowhere'], BABELRC, '"nowhere" does not exist'],
  [['check', '--strict'], {}, '{ "plugins": [["on-demand", { "libraryName"'],
  [['check'], { '.babelrc': '{ plugins: [' }, 'The configuration is broken'],
  [['check'], { '.babelrc': { plugins: [[dist('index'), { libraryName: 1 }]] } }, 'The option "libraryName" got 1'],
  [
    ['check'],
    { '.babelrc': { plugins: [[dist('index'), { ...OPTIONS, customName: './gone.js' }]] } },
    'The "customName" module "./gone.js" did not load',
  ],
  [['check', '--config', 'gone.json'], {}, '"gone.json" does not exist'],
  [['check', '--config', 'bad.json'], { 'bad.json': '{' }, '"bad.json" did not load'],
  [['explain', 'shelf'], BABELRC, 'takes a library and at least one name'],
  [['explain', 'shelv', 'Lamp'], BABELRC, 'Did you mean "shelf"?'],
])('%j with %j ends with 2', (args, files, message) => {
  expect(command(app({ ...CLEAN, ...files }), ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('--help and --version need no project', () => {
  expect(command(project(), '--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('on-demand check') });
  expect(command(project(), '--version').stdout.trim()).toBe(require(join(ROOT, 'package.json')).version);
});

describe('on a terminal', () => {
  afterEach(() => jest.restoreAllMocks());

  test.each([
    [true, {}, '\u001B[31mx\u001B[39m'],
    [true, { NO_COLOR: '1' }, 'x'],
    [false, {}, 'x'],
  ])('colour, when isTTY is %s and the environment %j', (isTTY, env, expected) => {
    jest.replaceProperty(process, 'env', env);
    expect(paletteFor({ isTTY } as never).red('x')).toBe(expected);
  });

  test.each([
    [true, ['\rChecking 2 of 3 files', `\r${' '.repeat(21)}\r`]],
    [false, []],
  ])('progress of a long run, when isTTY is %s', (isTTY, expected) => {
    const written: string[] = [];
    const now = jest.spyOn(Date, 'now').mockReturnValue(0);
    const progress = progressOn({ isTTY, write: (text: string) => written.push(text) } as never);
    progress.begin((done) => `Checking ${done} of 3 files`);
    progress.advance();
    now.mockReturnValue(1000);
    progress.advance();
    progress.clear();
    expect(written).toEqual(expected);
  });
});
