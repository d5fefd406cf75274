import { readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { installed, prepared, project, run, write } from '../support/project';
import { pack } from '../support/tarball';

const OLDER = prepared('test/packages/older');
const OLD_NODE = join(OLDER, 'node_modules/node/bin/node');
const { satisfies } = require(require.resolve('semver', { paths: [OLDER] }));

const KIT = installed(
  'kit',
  {
    main: 'lib/index.js',
    module: 'es/index.js',
    sideEffects: ['*.css'],
    exports: { '.': { import: './es/index.js', require: './lib/index.js' }, './*': './*', './lib/*': './lib/*.js' },
  },
  {
    'lib/index.js': "exports.Button = require('./button').default; exports.Tag = require('./tag').default;",
    'lib/button.js': "exports.__esModule = true; exports.default = 'button';",
    'lib/tag.js': "exports.__esModule = true; exports.default = 'tag'; global.loadedTag = true;",
    'es/index.js': "export * from './parts.js';",
    'es/parts.js': "export { default as Button } from './button.js'; export { default as Tag } from './tag.js';",
    'es/button.js': "export default 'button';",
    'es/tag.js': "export default 'tag';",
  },
);
const APP = "import { Button } from 'kit'; console.log(Button, Boolean(global.loadedTag));";

let directory: string;
let added: [string, { engines?: { node?: string } }][];
const oldNode = (...args: string[]) =>
  run(OLD_NODE, args, directory, { env: { PATH: `${dirname(OLD_NODE)}${delimiter}${process.env.PATH}` } });
const configure = (plugin: string, options: object, ...others: string[]) =>
  write(directory, { '.babelrc': { plugins: [[plugin, options], ...others] } });
const compile = (file: string) => oldNode('-p', `require('@babel/core').transformFileSync('${file}').code`);

// A fresh install, since a user gets the newest versions that our ranges allow and not those of our lock file.
beforeAll(() => {
  directory = project({ 'package.json': {} }, OLDER);
  const install = (spec: string) => {
    run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', spec], directory);
    return JSON.parse(readFileSync(join(directory, 'package-lock.json'), 'utf8')).packages;
  };
  const ofBabel = install('@babel/core@7');
  added = Object.entries(install(pack())).filter(([folder]) => !(folder in ofBabel));
  write(directory, {
    ...KIT,
    'src/app.js': APP,
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': { extends: './tsconfig.base.json', include: ['own/**/*'] },
    'tsconfig.base.json': { compilerOptions: { baseUrl: '.', paths: { '@/*': ['own/*'] } } },
    'own/ui/index.ts': "export * from './card';",
    'own/ui/card.ts': 'export const Card: number = 1;',
    'own/page.js': "import { Card } from '@/ui'; console.log(Card);",
  });
});

test('the binary is the oldest Node that package.json allows', () => {
  expect(oldNode('--version')).toMatch(/^v14\.18\./);
  expect(require('../../package.json').engines.node).toBe('>=14.18');
});

test('every package that comes with ours allows that version, or Yarn 1 would refuse to install it', () => {
  expect(added.length).toBeGreaterThan(1);
  expect(added.filter(([, { engines }]) => !satisfies('14.18.0', engines?.node ?? '*'))).toEqual([]);
});

test.each([
  ['on-demand', { libraryName: 'kit' }],
  ['on-demand', { libraryName: 'kit', libraryDirectory: 'lib', camel2DashComponentName: false, style: 'css' }],
  ['on-demand', { libraryName: 'kit', customName: 'kit/lib/{{ kebabCase member }}', importOrder: 'sorted' }],
  ['on-demand', { libraryName: 'kit', auto: true }],
  ['on-demand', { libraryName: 'k*', auto: true }],
  ['on-demand', { auto: true }],
  ['babel-plugin-on-demand/component', { libraryName: 'kit', style: false }],
])('%s with %j splits an import', (plugin, options) => {
  configure(plugin, options, '@babel/transform-modules-commonjs');
  write(directory, { 'out.js': compile('src/app.js') });
  expect(oldNode('out.js')).toBe('button false\n');
});

test('auto follows ES barrels and the paths of tsconfig.json', () => {
  configure('on-demand', { auto: true, libraries: [{ libraryName: 'kit' }, { libraryName: '@/ui' }] });
  expect(compile('src/app.js')).toContain('kit/es/button');
  expect(compile('own/page.js')).toContain('ui/card');
});

test('the command checks and explains', () => {
  configure('on-demand', { libraryName: 'kit', auto: true });
  write(directory, { '.gitignore': 'out.js', 'src/view.vue': `<script>${APP}</script>` });
  const command = (...args: string[]) => oldNode('node_modules/.bin/on-demand', ...args);
  expect(command('check', 'src', '--strict')).toContain('kit: 1 export split in 2 files');
  expect(command('explain', 'kit', 'Button')).toContain('kit/es/button');
  expect(JSON.parse(command('check', '--json')).failures).toEqual([]);
});
