import { join } from 'node:path';
import onDemand from '../../src';
import { babel } from '../support/compile';
import { importsAfter, using } from '../support/imports';
import { HOSTS } from '../support/library';
import { dist, installed, link, node, project, type Files } from '../support/project';

const AUTO = { auto: true };
const INFER = { auto: true, sideEffects: 'infer' };
const NAMED = { libraryName: 'kit', auto: true };
const IN_JEST = { caller: HOSTS.jest.caller };
const KIT = {
  'index.js': "export * from './other.js'; export * from './lamp.js';",
  'lamp.js': 'export const Lamp = {};',
  'other.js': 'export const Other = {};',
};
const withKit = (manifest: object, files: Files = {}, others: Files = {}) =>
  project({ 'package.json': { name: 'app' }, ...installed('kit', manifest, { ...KIT, ...files }), ...others });
const LAMP = using('Lamp', 'kit');

describe("a barrel's own code overrules sideEffects: false", () => {
  const after = (code: string, options: object = AUTO) =>
    importsAfter(
      withKit({ sideEffects: false }, { 'index.js': `${KIT['index.js']} import { Other } from './other.js'; ${code}` }),
      LAMP,
      options,
    );

  test.each([
    'globalThis.IS_READY = true;',
    'if (typeof window !== "undefined") window.kit = {};',
    'Object.assign(globalThis, { Other });',
    'Array.prototype.last = function () {};',
    'Other.size = 2;',
    'const all = [Other]; all.forEach((one) => { one.install = () => {}; });',
    'for (const one of [Other]) one.install = () => {};',
    'Other.register("lamp");',
    'afterEach(() => Other);',
    'Other("lamp");',
    'Other(true, "lamp");',
    'Other.enable(process.env.MODE === "test", "lamp");',
  ])('%s', (code) => {
    for (const options of [AUTO, NAMED])
      expect(after(code, options)).toEqual({ sources: ['kit'], reasons: ['side-effects'] });
  });

  test.each([
    'export const all = [Other];',
    'console.warn("You are using the whole package", Other);',
    'Other(process.version >= "v18", "version", `Please upgrade`);',
  ])('but not %s', (code) => {
    expect(after(code).sources).toEqual(['kit/lamp']);
  });
});

describe('the field', () => {
  test.each([
    ['./(shop)/*.js', '(shop)/a.js', true],
    ['./pages/[id].js', 'pages/[id].js', true],
    ['./a+b.js', 'a+b.js', true],
    ['./{a,b}.js', 'b.js', true],
    ['./deep/**', 'deep/er/a.js', true],
    ['./[a.js', 'b.js', true],
    ['!./a.js', 'b.js', false],
    ['./', 'a.js', false],
    ['', 'a.js', true],
    ['./*.js', 'deep/a.js', false],
  ])('%j matches %s: %s', (glob, file, isListed) => {
    const files = {
      'lib/index.js': `export * from '../${file}'; export * from './lamp.js';`,
      'lib/lamp.js': KIT['lamp.js'],
      [file]: '',
    };
    const { sources } = importsAfter(withKit({ main: 'lib/index.js', sideEffects: [glob] }, files), LAMP, NAMED);
    expect(sources).toHaveLength(isListed ? 2 : 1);
  });

  test("is not hidden by a build folder's package.json", () => {
    const files = {
      'lib/package.json': { type: 'commonjs' },
      'lib/index.js': KIT['index.js'],
      'lib/lamp.js': KIT['lamp.js'],
      'lib/other.js': '',
    };
    expect(importsAfter(withKit({ main: 'lib/index.js', sideEffects: false }, files), LAMP).sources).toEqual([
      'kit/lib/lamp',
    ]);
  });
});

describe('"infer"', () => {
  const packages = {
    ...installed('pure', {}, { 'index.js': 'exports.make = () => ({});' }),
    ...installed(
      'patching',
      {},
      { 'index.js': "require('./patch'); exports.make = () => ({});", 'patch.js': 'Reflect.tag = 1;' },
    ),
    ...installed('framework', {}, { 'index.js': "const { make } = require('patching'); exports.boot = () => make();" }),
    ...installed('declared', { sideEffects: false }, { 'index.js': 'globalThis.a = 1; exports.make = () => ({});' }),
  };
  const cases: [string, string[]][] = [
    ["import { make } from 'pure'; export const Other = make();", []],
    ['const own = new Map(); own.set(1, 2); export const Other = own;', []],
    ["import 'pure'; import { make } from 'declared'; export const Other = make;", []],
    ['globalThis.ready = true;', ['other']],
    ["import { make } from 'pure'; make();", ['other']],
    ['beforeEach(() => {});', ['other']],
    ['export const Other = 1 1;', ['other']],
    ["import { Deep } from './deep.js'; export const Other = () => Deep;", ['deep']],
    ["import 'patching';", ['patching']],
    ["import { boot } from 'framework'; export const Other = () => boot();", ['framework']],
  ];
  const namesIn = (sources: string[]) => sources.map((source) => source.replace(/^.*\/|\.js$/g, ''));

  test.each(cases)('%s keeps %j', (other, kept) => {
    const files = { ...KIT, 'other.js': other, 'deep.js': 'export const Deep = 1; window.deep = 1;' };
    const own = Object.fromEntries(Object.entries(files).map(([name, text]) => [`ui/${name}`, text]));
    const directory = withKit({}, files, { ...packages, ...own });
    for (const specifier of ['kit', './ui'])
      expect(namesIn(importsAfter(directory, using('Lamp', specifier), INFER).sources)).toEqual([...kept, 'lamp']);
  });

  test('overrules no declaration', () => {
    const after = (sideEffects: boolean) =>
      importsAfter(withKit({ sideEffects }, { 'other.js': 'window.a = 1;' }), LAMP, INFER).sources;
    expect([after(false), after(true)]).toEqual([['kit/lamp'], ['kit']]);
  });

  test('shows the line that counts as an effect', () => {
    const directory = withKit({}, { 'other.js': '\nwindow.a = 1;' });
    const caller = { ...HOSTS.bundler.caller, onDemandReportOnly: true } as never;
    const { metadata } = babel(LAMP, { filename: join(directory, 'main.js'), plugins: [[onDemand, INFER]], caller });
    expect(JSON.stringify(metadata)).toContain('kit/other.js:2 runs window.a = 1');
  });
});

describe('a name that a barrel takes from elsewhere', () => {
  const other = installed('other', { sideEffects: false }, KIT);

  test('is followed through a large entry that only gathers packages', () => {
    const many = Array.from({ length: 4000 }, (_, index) => `Other as Other${index}`);
    const index = `export { Lamp } from 'other'; export { ${many} } from 'other';`;
    for (const options of [AUTO, NAMED])
      expect(
        importsAfter(withKit({ sideEffects: false }, { 'index.js': index }, other), LAMP, options, IN_JEST).sources,
      ).toEqual(['other/lamp']);
  });

  test('is reached behind exports under Jest, also when the library is named', () => {
    const directory = withKit({ sideEffects: false, exports: './index.js' });
    expect(importsAfter(directory, LAMP, NAMED, IN_JEST).sources).toEqual(['./node_modules/kit/lamp.js']);
  });

  test('follows the polyfill that a named entry imports first', () => {
    const directory = withKit(
      {},
      { 'index.js': `import 'shim'; ${KIT['index.js']}` },
      installed('shim', {}, { 'index.js': 'patch();' }),
    );
    expect(importsAfter(directory, LAMP, NAMED).sources).toEqual(['shim', 'kit/lamp']);
  });

  test.each([
    ["exports.Lamp = require('./lamp.cjs').Lamp;", 'all.cjs', 'kit/lamp.cjs'],
    ['export default { Lamp: 1 }; export const Lamp = 2;', 'all.mjs', 'kit'],
  ])('may be a member of the default import of %s', (all, name, source) => {
    const index = `import all from './${name}';\nconst { Lamp } = all;\nexport { Lamp };\nexport default all;`;
    const files = { 'index.mjs': index, [name]: all, 'lamp.cjs': 'exports.Lamp = {};' };
    expect(importsAfter(withKit({ main: 'index.mjs', sideEffects: false }, files), LAMP).sources).toEqual([source]);
  });

  test('may be a built-in or a namespace', () => {
    const index = "export { sep } from 'node:path'; export * as api from './api.js'; export * from './b.js';";
    const directory = project({
      'package.json': { sideEffects: false },
      'ui/index.js': index,
      'ui/api.js': 'export const a = 1;',
      'ui/b.js': '',
    });
    expect(importsAfter(directory, using('sep, api', './ui'), AUTO, IN_JEST).sources).toEqual([
      'node:path',
      './ui/api.js',
    ]);
  });

  test('may lie in a workspace that the application cannot import by name', () => {
    const directory = project({
      'package.json': { name: 'app' },
      ...installed('base', { sideEffects: false }, KIT, 'packages/base'),
      ...installed('kit', { sideEffects: false }, { 'index.js': "export * from 'base';" }, 'packages/kit'),
    });
    link(join(directory, 'packages/kit'), join(directory, 'node_modules/kit'));
    link(join(directory, 'packages/base'), join(directory, 'packages/kit/node_modules/base'));
    expect(importsAfter(directory, LAMP).sources).toEqual(['./packages/base/lamp.js']);
  });
});

describe('a call on a namespace keeps the barrel if the function may read this', () => {
  test.each([
    ['export function Lamp() {} export function list() { return this.Other; }', true],
    ['export const list = function () { const { Other } = this; return () => Other; };', true],
    ['export function list() { return describe(this); }', true],
    ['const make = () => function () { return this.Other; }; export const list = make();', true],
    ['export const list = () => 1; export class Shape { area() { return this.size; } }', false],
    ['export function list(...all) { return run.apply(this, all); }', false],
    ['function Shape() { this.size = 1; } export const list = () => ({ get() { return this.a; } });', false],
  ])('%s', (lamp, stays) => {
    const directory = withKit({ sideEffects: false }, { 'lamp.js': lamp });
    const after = (use: string) => importsAfter(directory, `import * as api from 'kit'; ${use}`).sources;
    expect([after('api.list();'), after('use(api.list);')]).toEqual([[stays ? 'kit' : 'kit/lamp'], ['kit/lamp']]);
  });
});

test('ON_DEMAND=off turns off the catch-all, leaves a named library, and changes the cache key', () => {
  const directory = withKit({ sideEffects: false }, {}, installed('named', {}, KIT));
  const script = `const plugins = [[require(${JSON.stringify(dist('index'))}), { libraries: [{ auto: true }, { libraryName: 'named', auto: true }] }]];
    const key = JSON.stringify(plugins);
    const { code } = require(${JSON.stringify(require.resolve('@babel/core'))})
      .transformSync(${JSON.stringify(`${LAMP} ${using('Other', 'named')}`)}, { filename: 'main.js', plugins });
    JSON.stringify([code.match(/(?<=from ['"])[^'"]+/g), key])`;
  const [on, off] = ['', 'off'].map((value) =>
    JSON.parse(node(['-p', script], directory, { env: { ON_DEMAND: value } })),
  );
  expect([on[0], off[0], on[1] === off[1]]).toEqual([['kit/lamp', 'named/other'], ['kit', 'named/other'], false]);
});
