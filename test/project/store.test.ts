import { spawn } from 'node:child_process';
import { readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importsAfter, using } from '../support/imports';
import { dist, node, project, write, type Files } from '../support/project';

const numbered = (count: number) => Array.from({ length: count }, (_, index) => `m${index}`);

function app(count: number, more: Files = {}) {
  const modules = numbered(count).map((name) => [`ui/${name}.js`, `export const ${name} = 1;`]);
  return project({
    'package.json': { sideEffects: ['register.js'] },
    'node_modules/.keep': '',
    'register.js': 'register();',
    'ui/index.js': numbered(count)
      .map((name) => `export * from './${name}.js';`)
      .join('\n'),
    ...Object.fromEntries(modules),
    ...more,
  });
}

/** Compiles as a host that hashes Babel's options does, and tells whether any module had to be read from its text. */
const HOST = `
  const plugin = require(${JSON.stringify(dist('index'))});
  const key = JSON.stringify([plugin]);
  const compile = (name) => require(${JSON.stringify(require.resolve('@babel/core'))}).transformSync(
    'import { ' + name + " } from './ui'; use(" + name + ');',
    { filename: 'main.js', plugins: [[plugin, { auto: true }]], caller: { name: '@babel/register' } },
  ).code.match(/(?<=["'])\\.[^"']+/g);
  const sources = process.argv.slice(1).flatMap(compile);
  console.log(JSON.stringify({ key, sources, hasLexed: Object.keys(require.cache).some((path) => /modules-read-\\w+[.]js$/.test(path)) }));`;
const compileIn = (directory: string) => JSON.parse(node(['-e', HOST, 'm0', 'm1'], directory));

function logsIn(directory: string) {
  const cache = join(directory, 'node_modules/.cache');
  const names = readdirSync(cache, { recursive: true }) as string[];
  return names.filter((name) => /\.(log|store)$/.test(name)).map((name) => join(cache, name));
}

test('an edit to one of 1,500 siblings shows in the very next file that Babel compiles', () => {
  const directory = app(1500);
  const after = () => importsAfter(directory, using('m0', './ui')).sources;
  expect(after()).toEqual(['./ui/m0.js']);
  write(directory, { 'ui/m1499.js': "import '../register.js'; export const m1499 = 1;" });
  expect(after()).toEqual(['./ui/m0.js', './register.js']);
});

describe('many importers of 1,500 siblings, compiled in a row', () => {
  const script = `
    let looks = 0;
    const { statSync } = fs;
    fs.statSync = (...args) => (looks++, statSync(...args));
    const babel = require(${JSON.stringify(require.resolve('@babel/core'))});
    const plugins = [[require(${JSON.stringify(dist('index'))}), { auto: true }]];
    const keepsEffect = (file) => babel.transformFileSync(file, { plugins, configFile: false }).code.includes('register');
    let next = 0;
    const compileMany = () => Array.from({ length: 40 }, () => keepsEffect('pages/' + next++ + '.js'));
    const setEffect = (isOn) => fs.writeFileSync('ui/m1499.js', (isOn ? "import '../register.js';" : '') + 'export const m1499 = 1;');
    const result = { first: compileMany().includes(true), looks };
    setEffect(true);
    result.again = keepsEffect('pages/0.js');
    compileMany();
    setEffect(false);
    fs.copyFileSync('pages/0.js', 'pages/new.js');
    result.added = keepsEffect('pages/new.js');
    compileMany();
    setImmediate(() => {
      setEffect(true);
      console.log(JSON.stringify({ ...result, later: keepsEffect('pages/199.js') }));
    });`;
  let result;
  beforeAll(() => {
    const pages = Array.from({ length: 200 }, (_, index) => [`pages/${index}.js`, using('m0', '../ui')]);
    result = JSON.parse(node(['-e', script], app(1500, Object.fromEntries(pages))));
  });

  test('do not each look at every sibling', () => {
    expect(result.first).toBe(false);
    expect(result.looks).toBeLessThan(10 * 1500);
  });

  test('see an edit in a file that is compiled again, in a new file, and in the next turn of the event loop', () =>
    expect(result).toMatchObject({ again: true, added: false, later: true }));
});

test('a module is read once for one content, also if its stamp changes', () => {
  const directory = app(5);
  const first = compileIn(directory);
  for (const name of readdirSync(join(directory, 'ui'))) utimesSync(join(directory, 'ui', name), 1, 1);
  expect([first.hasLexed, compileIn(directory)]).toEqual([true, { ...first, hasLexed: false }]);
});

test.each([
  ["cut at a line's end", (text: string) => text.slice(0, text.indexOf('\n') + 1)],
  ['cut within a line', (text: string) => text.slice(0, -9)],
  ['changed within a line', (text: string) => text.replace(/m3\.js/g, 'm9.js')],
  ['emptied', () => ''],
])('a store that is %s gives no stale output or key', (_damage, damage) => {
  const directory = app(5);
  const first = compileIn(directory);
  expect(logsIn(directory)).toHaveLength(2);
  for (const log of logsIn(directory)) writeFileSync(log, damage(readFileSync(log, 'utf8')));
  write(directory, { 'ui/m3.js': "import '../register.js'; export const m3 = 1;" });
  const second = compileIn(directory);
  expect([second.key === first.key, second.sources.includes('./register.js')]).toEqual([false, true]);
  expect(compileIn(directory)).toEqual({ ...second, hasLexed: false });
});

test('runs that start at once agree on one key, and leave a store that the next run can use', async () => {
  const directory = app(200);
  const start = (names: string[]) =>
    new Promise<string>((done) => {
      let output = '';
      const child = spawn(process.execPath, ['-e', HOST, ...names], {
        cwd: directory,
        env: { ...process.env, JEST_WORKER_ID: '' },
      });
      child.stdout.on('data', (data) => (output += data));
      child.on('close', () => done(output));
    });
  const runs = await Promise.all([0, 1, 2, 3].map((run) => start(numbered(200).slice(run * 20, run * 20 + 20))));
  const { key, hasLexed } = compileIn(directory);
  expect([hasLexed, ...runs.map((output) => JSON.parse(output).key)]).toEqual([false, key, key, key, key]);
});

test('a cache folder that cannot be made costs only time', () => {
  const directory = app(5, { 'node_modules/.cache': 'a file' });
  const [first, second] = [compileIn(directory), compileIn(directory)];
  expect([second.sources, first.key === second.key]).toEqual([['./ui/m0.js', './ui/m1.js'], false]);
});
