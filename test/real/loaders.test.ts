import { join } from 'node:path';
import { dist, installed, node, prepared, project, write } from '../support/project';

const HOSTS = prepared('test/packages/hosts');
const shelf = (version: string, module: string) =>
  installed(
    'shelf',
    { version, main: 'lib/index.js', module: 'es/index.js' },
    {
      'es/index.js': `export { default as Lamp } from './${module}.js';`,
      [`es/${module}.js`]: `export default 'es ${module}';`,
      'lib/index.js': `exports.Lamp = require('./${module}.js');`,
      [`lib/${module}.js`]: `module.exports = 'lib ${module}';`,
    },
  );
const PLUGIN = [dist('index'), { libraryName: 'shelf', auto: true }];
const APP = "import { Lamp } from 'shelf'; console.log(Lamp);";

test("babel-loader's cache gives fresh paths after an upgrade", () => {
  const directory = project(
    { 'package.json': {}, 'app.js': APP, '.babelrc': { plugins: [PLUGIN] }, ...shelf('1.0.0', 'lamp') },
    HOSTS,
  );
  const rules = [
    {
      resource: join(directory, 'app.js'),
      loader: 'babel-loader',
      options: { cacheDirectory: join(directory, 'cache') },
    },
  ];
  const buildAndRun = () => {
    node(
      ['-e', `require('webpack')(${JSON.stringify({ mode: 'none', entry: './app.js', module: { rules } })}, () => {})`],
      directory,
    );
    return node(['dist/main.js'], directory).trim();
  };
  expect(buildAndRun()).toBe('es lamp');
  write(directory, shelf('2.0.0', 'light'));
  expect(buildAndRun()).toBe('es light');
});

test('@babel/register loads the CommonJS module and not the entry', () => {
  const directory = project(
    {
      'package.json': {},
      'app.js': APP,
      '.babelrc': { plugins: [PLUGIN, '@babel/plugin-transform-modules-commonjs'] },
      ...shelf('1.0.0', 'lamp'),
    },
    HOSTS,
  );
  const script =
    "require('@babel/register')({ cache: false }); require('./app.js'); console.log(require.resolve('shelf') in require.cache);";
  expect(node(['-e', script], directory)).toBe('lib lamp\nfalse\n');
});

test("@babel/register's cache holds no stale path after an edit to a barrel", () => {
  const directory = project(
    {
      'package.json': { sideEffects: false },
      '.babelrc': { plugins: [[dist('index'), { auto: true }], '@babel/plugin-transform-modules-commonjs'] },
      'app.js': "import { word } from './words'; console.log(word);",
      'words/index.js': "export * from './old';",
      'words/old.js': "export const word = 'old';",
      'words/new.js': "export const word = 'new';",
    },
    HOSTS,
  );
  const env = { BABEL_CACHE_PATH: join(directory, 'cache.json') };
  const run = () => node(['-r', '@babel/register', 'app.js'], directory, { env });
  expect([run(), run()]).toEqual(['old\n', 'old\n']);
  write(directory, { 'words/index.js': "export * from './new';" });
  expect(run()).toBe('new\n');
});

test.each([
  ["customName: 'shelf/es/{{ lowerCase member }}.js'", 'es lamp'],
  ['customName: (name) => name', 'A function in the options was lost on the way to a worker loader.'],
])('the webpack plugin behind thread-loader, with %s', (option, expected) => {
  const directory = project({ 'package.json': {}, 'app.js': APP, ...shelf('1.0.0', 'lamp') }, HOSTS);
  const script = `const plugins = [require(${JSON.stringify(dist('webpack'))})({ libraryName: 'shelf', preventFullImport: true, ${option} })];
    require('webpack')({ mode: 'none', entry: './app.js', plugins, module: { rules: [{ test: /app/, use: ['thread-loader', 'babel-loader'] }] } }, (_, stats) => {
      if (stats.hasErrors()) console.log(stats.toString());
      else require('./dist/main.js');
      process.exit();
    });`;
  expect(node(['-e', script], directory)).toContain(expected);
});
