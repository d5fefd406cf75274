import { join } from 'node:path';
import { importsAfter, using } from '../support/imports';
import { HOSTS } from '../support/library';
import { installed, link, project, write, type Files } from '../support/project';

const UI = {
  'ui/index.js': "export * from './forms'; export { Card } from './card';",
  'ui/forms/index.js': "export { default as Button } from './button';",
  'ui/forms/button.js': 'export default {};',
  'ui/card.js': 'export const Card = {};',
};
const KIT = {
  'index.js': "export * from './lamp.js'; export * from './desk.js';",
  'lamp.js': 'export const Lamp = {};',
  'desk.js': 'export const Desk = {};',
};
const kit = (name = 'kit', folder?: string) => installed(name, { sideEffects: false }, KIT, folder);
const app = (files: Files = {}, manifest: object = { sideEffects: false }) =>
  project({ 'package.json': { name: 'app', ...manifest }, ...UI, ...files });
const BUTTON = using('Button', './ui');
const SPLIT = { sources: ['./ui/forms/button'], reasons: [] };
const stays = (reason: string, specifier = './ui') => ({ sources: [specifier], reasons: [reason] });
const UNBUNDLED = { caller: { name: '@babel/cli' } };

describe('options', () => {
  test('own barrels need a declaration, in package.json or in the option', () => {
    expect(importsAfter(app(), BUTTON)).toEqual(SPLIT);
    expect(importsAfter(app({}, {}), BUTTON)).toEqual(stays('undeclared'));
    expect(importsAfter(app({}, {}), BUTTON, { auto: true, sideEffects: false })).toEqual(SPLIT);
    expect(importsAfter(app({}, {}), BUTTON, { auto: true, sideEffects: ['ui/card.js'] }).sources).toEqual([
      './ui/forms/button',
      './ui/card',
    ]);
  });

  test('the option overrules no package.json, and does not speak for packages', () => {
    const directory = app(installed('kit', {}, KIT), { sideEffects: true });
    const code = `${BUTTON} ${using('Lamp', 'kit')}`;
    expect(importsAfter(directory, code, { auto: true, sideEffects: false }).sources).toEqual(['./ui', 'kit']);
  });

  test.each([
    [['kit'], ['./ui/forms/button', 'kit']],
    [['ui'], ['./ui', 'kit/lamp']],
    [['ui/forms/**'], ['./ui/forms', 'kit/lamp']],
    [['main.js'], ['./ui', 'kit']],
  ])('except: %j', (except, sources) => {
    expect(importsAfter(app(kit()), `${BUTTON} ${using('Lamp', 'kit')}`, { auto: true, except }).sources).toEqual(
      sources,
    );
  });

  test('a name wins over a pattern, and a pattern over the catch-all', () => {
    const directory = app({ ...kit('@acme/a'), ...installed('@acme/b', {}, KIT), ...kit() });
    const libraries = [
      { auto: true },
      { libraryName: '@acme/*', auto: true },
      {
        libraryName: '@acme/a',
        customName: '@acme/a/{{ lowerCase member }}.js',
        transformToDefaultImport: false,
        importOrder: 'source',
      },
    ];
    const code = `${using('Lamp', '@acme/a')} ${using('Desk', '@acme/b')} import { Lamp as L } from 'kit'; use(L);`;
    expect(importsAfter(directory, code, { libraries }).sources).toEqual([
      '@acme/a/lamp.js',
      '@acme/b/desk',
      'kit/lamp',
    ]);
  });
});

describe('what is followed', () => {
  test.each([
    ['paths', { 'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } } }, '@/ui'],
    ['baseUrl in jsconfig.json', { 'jsconfig.json': { compilerOptions: { baseUrl: '.' } } }, 'ui'],
    [
      'extends',
      {
        'tsconfig.json': { extends: './config/base' },
        'config/base.json': { compilerOptions: { paths: { '~ui': ['../ui'] } } },
      },
      '~ui',
    ],
    [
      'references',
      {
        'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
        'tsconfig.app.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
      },
      '@/ui',
    ],
    ['imports', { 'package.json': { name: 'app', sideEffects: false, imports: { '#ui': './ui/index.js' } } }, '#ui'],
  ])('%s', (_name, files, specifier) => {
    expect(importsAfter(app(files), using('Button', specifier))).toEqual(SPLIT);
  });

  test('an edit to an extended tsconfig is seen', () => {
    const base = (folder: string) => ({ 'base.json': { compilerOptions: { paths: { '~ui': [folder] } } } });
    const other = { 'other/index.js': "export { Button } from './new';", 'other/new.js': 'export const Button = 1;' };
    const directory = app({ 'tsconfig.json': { extends: './base.json' }, ...base('./ui'), ...other });
    expect(importsAfter(directory, using('Button', '~ui'))).toEqual(SPLIT);
    expect(importsAfter(write(directory, base('./other')), using('Button', '~ui')).sources).toEqual(['./other/new']);
  });

  test('a TypeScript barrel of any name, with types, .js for .ts and code of its own', () => {
    const directory = app({
      'api.ts': `export * from './parts/size.js'; export type { Theme } from './theme'; import { open } from './parts/open.js';
        export { open as show }; export * as all from './parts/open.js'; export const version: string = '1';`,
      'parts/size.ts': 'export enum Size { Big } export interface Props { size: Size }',
      'parts/open.ts': 'export function open(): void {}',
    });
    const inTypeScript = { ...HOSTS.bundler, file: 'main.ts' };
    const sourcesFor = (names: string) =>
      importsAfter(directory, using(names, './api'), { auto: true }, inTypeScript).sources;
    expect(sourcesFor('Size, show')).toEqual(['./parts/size.js', './parts/open.js']);
    expect(sourcesFor('all')).toEqual(['./parts/open.js']);
    expect(sourcesFor('Size, version')).toEqual(['./api']);
  });

  test('a workspace package, by its public path or else by a relative one that only holds in place', () => {
    const workspace = (manifest: object) => {
      const directory = app(installed('@acme/kit', { sideEffects: false, ...manifest }, KIT, 'packages/kit'));
      link(join(directory, 'packages/kit'), join(directory, 'node_modules/@acme/kit'));
      return directory;
    };
    const [code, closed] = [using('Lamp', '@acme/kit'), workspace({ exports: './index.js' })];
    expect(importsAfter(workspace({}), code).sources).toEqual(['@acme/kit/lamp']);
    expect(importsAfter(closed, code).sources).toEqual(['./packages/kit/lamp.js']);
    expect(importsAfter(closed, code, { auto: true }, UNBUNDLED)).toEqual(stays('hidden-by-exports', '@acme/kit'));
  });

  describe('a re-export from another package', () => {
    const suite = installed('suite', { sideEffects: false }, { 'index.js': "export * from 'kit';" });
    const code = using('Lamp', 'suite');

    test('is followed to the same copy only', () => {
      expect(importsAfter(app({ ...suite, ...kit() }), code).sources).toEqual(['kit/lamp']);
      const nested = kit('kit', 'node_modules/suite/node_modules/kit');
      expect(importsAfter(app({ ...suite, ...kit(), ...nested }), code)).toEqual(stays('from-dependency', 'suite'));
    });

    test('needs a declared dependency in output that may be published', () => {
      const sourcesWith = (manifest: object) =>
        importsAfter(app({ ...suite, ...kit() }, manifest), code, { auto: true }, UNBUNDLED).sources;
      expect([sourcesWith({}), sourcesWith({ dependencies: { kit: '1' } })]).toEqual([['suite'], ['kit/lamp']]);
    });

    test.each([{ libraries: [{ auto: true }, { libraryName: 'kit', style: true }] }, { auto: true, except: ['kit'] }])(
      'is left to %j',
      (options) => expect(importsAfter(app({ ...suite, ...kit() }), code, options).sources).toEqual(['suite']),
    );
  });
});

describe('safety in own barrels', () => {
  const withIndex = (more: string, files: Files = {}) =>
    app({ 'ui/index.js': `${UI['ui/index.js']} ${more}`, ...files });

  test('sheets, polyfills and packages that declare nothing still load', () => {
    const directory = withIndex("import './ui.css'; export * from 'legacy';", {
      'ui/ui.css': '',
      'ui/card.js': "import 'polyfill'; export const Card = {};",
      ...installed('polyfill', {}, { 'index.js': 'patch();' }),
      ...installed('legacy', {}, { 'index.js': 'export const old = patch();' }),
    });
    expect(importsAfter(directory, BUTTON).sources).toEqual(['./ui/forms/button', 'polyfill', './ui/ui.css', 'legacy']);
  });

  test('a barrel that changes the value stays', () => {
    const directory = withIndex("import Button from './forms/button'; Button.displayName = 'Button';");
    expect(importsAfter(directory, BUTTON)).toEqual(stays('side-effects'));
  });

  test.each([
    ["export { default as Asset } from './data.json' with { type: 'json' };", 'ui/data.json'],
    ["export { ReactComponent as Asset } from './logo.svg';", 'ui/logo.svg'],
  ])('%s is left to its barrel', (statement, file) => {
    const directory = withIndex(statement, { [file]: '{}' });
    expect(importsAfter(directory, using('Asset', './ui'))).toEqual(stays('defined-in-entry'));
    expect(importsAfter(directory, BUTTON)).toEqual(SPLIT);
  });

  test('a barrel with a syntax error is left to the host', () => {
    expect(importsAfter(withIndex('export {'), BUTTON)).toEqual(stays('unreadable'));
  });

  test('a cycle through the barrel is no obstacle once its imports are split', () => {
    const directory = app({ 'ui/card.js': "import { Button } from '.'; export class Card extends Button {}" });
    expect(importsAfter(directory, using('Card', './ui')).sources).toEqual(['./ui/card']);
  });

  test('a cycle that remains, and reads a binding early, keeps the barrel', () => {
    const directory = app({ 'ui/card.js': "import * as ui from '.'; export const Card = Object.keys(ui);" });
    expect(importsAfter(directory, using('Card', './ui'))).toEqual(stays('import-cycle'));
  });

  test('a module that reads a constant of its barrel later is no fragile cycle', () => {
    const directory = withIndex("export const LOCALE = 'en'; export * from './format';", {
      'ui/format.js': "import { LOCALE } from '.'; export const format = () => LOCALE;",
    });
    expect(importsAfter(directory, BUTTON)).toEqual(SPLIT);
  });

  test('an alias that we cannot follow may hide a cycle', () => {
    const directory = app({ 'ui/card.js': "import { Base } from '@/base'; export class Card extends Base {}" });
    expect(importsAfter(directory, using('Card', './ui'))).toEqual(stays('unresolved-import'));
  });

  test.each([HOSTS.metro.caller, { name: 'next-babel-turbo-loader', isServer: false }])(
    'they stay under %j, whose cache would miss an edit',
    (caller) => {
      const { sources, reasons } = importsAfter(
        app(kit()),
        `${BUTTON} ${using('Lamp', 'kit')}`,
        { auto: true },
        { caller },
      );
      expect([sources, reasons]).toEqual([['./ui', 'kit/lamp'], ['untracked']]);
    },
  );

  test('an edit to an inner barrel is seen at once by a running process', () => {
    const directory = app();
    expect(importsAfter(directory, BUTTON)).toEqual(SPLIT);
    write(directory, {
      'ui/forms/index.js': "export * from './fancy';",
      'ui/forms/fancy.js': 'export const Button = 1;',
    });
    expect(importsAfter(directory, BUTTON).sources).toEqual(['./ui/forms/fancy']);
  });
});
