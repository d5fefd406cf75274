import { app, command, json } from '../support/command';
import { installed, write } from '../support/project';

const each = (names: string[], file: (name: string) => [string, string]) => Object.fromEntries(names.map(file));
const ICONS = ['faCup', 'faPen', 'faHat'];
const ICON_BUNDLE = ICONS.map((name) => `export const ${name} = {};`).join('\n');

const LIBRARIES = {
  ...installed(
    'belt',
    { main: 'belt.js' },
    {
      'belt.js':
        '(function () { var free = exports.nodeType, _ = {}; _.pick = _.flatMap = _.omit = function () {}; module.exports = _; })();',
      ...each(['pick', 'flatMap', 'omit'], (name) => [`${name}.js`, 'module.exports = function () {};']),
    },
  ),
  ...installed(
    '@set/icons',
    { module: 'index.mjs', sideEffects: false },
    {
      'index.mjs': `export const all = {};\n${ICON_BUNDLE}`,
      ...each(ICONS, (name) => [
        `${name}.js`,
        `Object.defineProperty(exports, '__esModule', { value: true }); exports.definition = {}; exports.${name} = exports.definition;`,
      ]),
    },
  ),
  ...installed(
    'dashed',
    { main: 'dist/all.js' },
    { 'dist/all.js': 'export const DatePicker = 1;', 'lib/date-picker.js': 'export default 1;' },
  ),
  ...installed(
    'coincidence',
    {},
    { 'index.js': 'export const version = 1, start = 2, stop = 3;', 'version.js': 'export default 1;' },
  ),
  ...installed('alone', {}, { 'index.js': ICON_BUNDLE }),
  ...installed('hidden', { exports: './index.js' }, { 'index.js': 'export const a = 1;', 'a.js': 'export default 1;' }),
};

const SOURCES = {
  'src/a.js': `import _, { pick } from 'belt'; import { faCup } from '@set/icons'; import { DatePicker } from 'dashed';
    console.log(_.flatMap(), pick, faCup, DatePicker);`,
  'src/b.js': `import { version } from 'coincidence'; import { faPen } from 'alone'; import { a } from 'hidden';
    import { Lamp } from 'shelf'; console.log(version, faPen, a, Lamp);`,
};

const metroConfig = (libraries: object[]) => ({
  'metro.config.js': `module.exports = require('babel-plugin-on-demand/metro').withOnDemand(
    { resolver: { resolverMainFields: ['module', 'main'] } }, ${JSON.stringify({ libraries })});`,
});

test('check proposes a rule for each bundle that has a module per name, until it is added', () => {
  const directory = app({ ...LIBRARIES, ...SOURCES, ...metroConfig([{ auto: true }]) });
  const { bundledEntries, configuration } = json(directory, 'check', 'src');
  expect(configuration).toMatchObject({ file: 'metro.config.js', host: 'metro' });
  const flat = { libraryDirectory: '', camel2DashComponentName: false };
  expect(bundledEntries.map(({ rule, names }) => [rule, names])).toEqual([
    [{ libraryName: 'belt', ...flat }, ['flatMap', 'pick']],
    [{ libraryName: '@set/icons', ...flat, transformToDefaultImport: false }, ['faCup']],
    [{ libraryName: 'dashed', libraryDirectory: 'lib' }, ['DatePicker']],
  ]);
  expect(command(directory, 'check', 'src').stdout).toContain(
    '{ "libraryName": "belt", "libraryDirectory": "", "camel2DashComponentName": false }',
  );

  write(directory, metroConfig([{ auto: true }, ...bundledEntries.map(({ rule }) => rule)]));
  const after = json(directory, 'check', 'src');
  expect(after.bundledEntries).toEqual([]);
  expect(after.libraries.map(({ split, entryUses }) => [split.length, entryUses.length]).sort()).toEqual([
    [1, 0],
    [1, 0],
    [2, 0],
  ]);
});
