import { join } from 'node:path';
import onDemand from '../../src';
import { babel } from '../support/compile';
import { importsAfter, using } from '../support/imports';
import { HOSTS } from '../support/library';
import { installed, project, type Files } from '../support/project';

const AUTO = { auto: true };
const UNBUNDLED = { caller: { name: '@babel/register', supportsStaticESM: true } };
const barrelOf = (...names: string[]) => names.map((name) => `export * from './${name}.js';`).join('\n');
const app = (sideEffects: unknown, files: Files) => project({ 'package.json': { name: 'app', sideEffects }, ...files });
const namesIn = (sources: string[]) => sources.map((source) => source.replace(/^.*\/|\.js$/g, '')).join(' ');

describe('a listed module', () => {
  const files = {
    'ui/index.js': barrelOf('before', 'plain', 'setup', 'after'),
    'ui/before.js': 'export const before = globalThis.mode;',
    'ui/plain.js': 'export const plain = 1;',
    'ui/setup.js': "globalThis.mode = 'set';",
    'ui/after.js': 'export const after = globalThis.mode;',
  };
  const after = (code: string, more: Files = {}, options: object = AUTO) =>
    namesIn(importsAfter(app(['setup.js'], { ...files, ...more }), code, options).sources);

  test.each([AUTO, { libraryName: './ui', auto: true, importOrder: 'hoist' }])(
    'stays between the used ones, with %j',
    (options) => {
      expect(after(using('after, plain', './ui'), { 'ui/before.js': '' }, options)).toBe('plain setup after');
    },
  );

  test('stays between the modules of a destructured call', () => {
    const directory = app(['setup.js'], { ...files, 'ui/before.js': '' });
    const { code } = babel("const { after, plain } = require('./ui');", {
      filename: join(directory, 'main.js'),
      plugins: [[onDemand, AUTO]],
      ...UNBUNDLED,
    });
    expect([...new Set(code.match(/(?<=ui\/)\w+/g))]).toEqual(['plain', 'setup', 'after']);
  });

  test('follows a module that reads the global that it sets, which a later file may import', () => {
    expect(after(using('after', './ui'))).toBe('before setup after');
  });

  test('follows a module that reads the import that it changes', () => {
    const more = {
      'registry.js': 'export const registry = [];',
      'ui/before.js': "import { registry } from '../registry.js'; export const before = registry.length;",
      'ui/setup.js': "import { registry } from '../registry.js'; registry.push(1);",
    };
    expect(after(using('after', './ui'), more)).toBe('before setup after');
  });

  test('is not moved ahead of the other imports of the module that loads it', () => {
    const before = "import './plain.js'; import './setup.js'; export const before = 1;";
    expect(after(using('before', './ui'), { 'ui/before.js': before })).toBe('before');
  });
});

describe.each(['button.css', 'button.module.scss'])('the sheet %s', (sheet) => {
  const ui = {
    'index.js': barrelOf('button', 'alert', 'plain'),
    'button.js': `import './${sheet}'; export const Button = 1;`,
    'alert.js': "import './alert.css'; export const Alert = 1;",
    'plain.js': 'export const plain = 1;',
    [sheet]: '',
    'alert.css': '',
  };
  const own = (sideEffects: unknown) =>
    app(sideEffects, Object.fromEntries(Object.entries(ui).map(([name, text]) => [`ui/${name}`, text])));

  test.each([[false], [['*.css', '*.scss']]])('keeps its place where nothing is bundled, under %j', (sideEffects) => {
    const after = (names: string) =>
      namesIn(importsAfter(own(sideEffects), using(names, './ui'), AUTO, UNBUNDLED).sources);
    expect([after('Alert'), after('plain')]).toEqual([`${sheet} alert`, `${sheet} alert.css plain`]);
    expect(after('Alert, Button')).toMatch(/^button (\S+css )?alert( \S+css)?$/);
  });

  test('keeps the barrel under a bundler, which would have dropped it with its module', () => {
    expect(importsAfter(own(false), using('Alert', './ui'))).toEqual({ sources: ['./ui'], reasons: ['style-order'] });
    const withKit = app(false, installed('kit', { sideEffects: false }, ui));
    expect(importsAfter(withKit, using('Alert', 'kit')).reasons).toEqual(['style-order']);
  });
});

test('a module that loads every sheet by itself is split under a bundler', () => {
  const files = {
    'ui/index.js': barrelOf('a', 'b'),
    'ui/a.js': "import './a.css'; export const a = 1;",
    'ui/a.css': '',
    'ui/b.js': '',
  };
  expect(importsAfter(app(false, files), using('a', './ui')).sources).toEqual(['./ui/a.js']);
});

test.each([
  ['<style>', ['style-order']],
  ['<style scoped>', []],
])("a component's %s counts as a sheet if it applies to the whole page", (tag, reasons) => {
  const files = {
    'ui/index.js': "export { default as Card } from './card.vue'; export * from './b.js';",
    'ui/card.vue': `<script>export default {}</script>${tag}a {}</style>`,
    'ui/b.js': 'export const b = 1;',
  };
  expect(importsAfter(app(false, files), using('b', './ui')).reasons).toEqual(reasons);
});

describe('a cycle through a barrel', () => {
  const shapes = (shape: string, extension = 'js', more: Files = {}, sideEffects: unknown = false) =>
    app(sideEffects, {
      [`shapes/index.${extension}`]: "export * from './shape'; export * from './circle'; export * from './point';",
      [`shapes/shape.${extension}`]: `${shape} export class Shape {}`,
      [`shapes/circle.${extension}`]: "import { Shape } from './shape'; export class Circle extends Shape {}",
      [`shapes/point.${extension}`]: 'export class Point {}',
      ...more,
    });
  const POINT = "import { Point } from './index';";
  const USE = 'export const origin = () => new Point();';
  const SHAPE = using('Shape', './shapes');

  test('goes once the import that closes it is split', () => {
    expect(importsAfter(shapes(POINT + USE), SHAPE).sources).toEqual(['./shapes/shape']);
  });

  test.each([
    ['only JSDoc uses it', `${POINT} /** @param {Point} to */`, 'js'],
    ['only JSDoc uses it, in TypeScript', `${POINT} /** {@link Point} */`, 'ts'],
    ['only a string has its name', `${POINT} export const name = 'Point';`, 'js'],
    ['only a variable of the same name is used', `${POINT} export const f = (Point) => Point;`, 'js'],
    ['it takes an inline type', "import { type Point } from './index'; export type P = Point;", 'ts'],
    ['it re-exports an inline type', "export { type Point as P } from './index';", 'ts'],
    ['only eval reads it', `${POINT} export const run = () => eval('Point');`, 'js'],
    ['the file mocks the barrel', `${POINT} ${USE} export const mock = () => jest.mock('./index');`, 'js'],
    ['the file also requires the barrel', `${POINT} ${USE} export const all = () => require('./index');`, 'js'],
    [
      'another of its names is not exported',
      `import { Point, Gone } from './index'; ${USE} export const g = () => Gone;`,
      'js',
    ],
  ])('keeps the barrel if %s', (_why, shape, extension) => {
    expect(importsAfter(shapes(shape, extension), SHAPE)).toEqual({ sources: ['./shapes'], reasons: ['import-cycle'] });
  });

  test('goes with one listed module in it, but not if another has to follow that one', () => {
    const after = (listed: string[]) => importsAfter(shapes(POINT + USE, 'js', {}, listed), SHAPE).sources;
    expect([after(['shape.js']), after(['shape.js', 'circle.js'])]).toEqual([['./shapes/shape'], ['./shapes']]);
  });

  test('is explained by the fewest imports to edit', () => {
    const point = "import { Circle } from './index'; export class Point { round() { return Circle; } }";
    const directory = shapes(`import * as all from './index'; export const each = () => all;`, 'js', {
      'shapes/point.js': point,
    });
    const { metadata } = babel(SHAPE, {
      filename: join(directory, 'main.js'),
      plugins: [[onDemand, AUTO]],
      cwd: directory,
      caller: { ...HOSTS.bundler.caller, onDemandReportOnly: true } as never,
    });
    expect((metadata as never as { onDemand }).onDemand.libraries[0].entryUses[0].message).toMatch(
      /closed by the import of "\.\/index" in shapes\/shape\.js\. Editing that import frees the barrel\.$/,
    );
  });
});
