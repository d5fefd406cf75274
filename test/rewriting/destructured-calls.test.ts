import { join } from 'node:path';
import onDemand from '../../src';
import { configureBundler } from '../../src/options/bundler-options';
import { NODE_COMMONJS } from '../../src/resolve/resolver-options';
import { BUNDLER, testProject } from '../support/host';
import { transformScriptSync } from '../../src/rewriting/text/transform';
import { babel } from '../support/compile';
import { installed, node, project, write } from '../support/project';

const COMMONJS = ['export-namespace-from', 'modules-commonjs'].map((name) => `@babel/plugin-transform-${name}`);
const MODULES = {
  'index.js': `
    export { default as Lamp } from './lamp.js';
    export { vase as Vase, empty } from './vase.js';
    export * as tools from './tools.js';
    export * from './desk.js';`,
  'lamp.js': "export default 'Lamp';",
  'vase.js': 'export const vase = { size: 2 }, empty = undefined;',
  'tools.js': "export const saw = 'saw';",
  'desk.js': "export const Desk = 'Desk';",
};
const EFFECTS = {
  'index.js': "import './first.js'; export * from './quiet.js'; export * from './pot.js'; import './last.js';",
  'first.js': '',
  'quiet.js': MODULES['desk.js'],
  'pot.js': 'export const pot = 1;',
  'last.js': '',
};

/** Each module notes that it ran, except the entry and quiet.js. */
const build = (files: Record<string, string>, plugins: string[]) =>
  Object.fromEntries(
    Object.entries(files).map(([name, code]) => [
      name,
      babel(name === 'index.js' || name === 'quiet.js' ? code : `log.push('${name}'); ${code}`, { plugins }).code,
    ]),
  );
const sideEffects = ['./first.js', './last.js'];
const directory = project({
  ...installed('shelf', { sideEffects: false }, build(MODULES, COMMONJS)),
  ...installed('effects', { sideEffects }, build(EFFECTS, COMMONJS)),
  ...installed('shelf-esm', { type: 'module', main: 'index.js', sideEffects: false }, build(MODULES, [])),
  ...installed('effects-esm', { type: 'module', main: 'index.js', sideEffects }, build(EFFECTS, [])),
  ...installed(
    'plain',
    { sideEffects: false },
    {
      'index.js': "module.exports = { add: require('./add'), sub: require('./sub') };",
      'add.js': "log.push('add.js'); module.exports = (a, b) => a + b;",
      'sub.js': "log.push('sub.js'); module.exports = (a, b) => a - b;",
    },
  ),
  'run.cjs': `
    global.log = [];
    require(process.argv[2]).main().then((value) => console.log(JSON.stringify({ value, log })));`,
});
const filename = join(directory, 'app.cjs');
const inNode = { filename, caller: { name: '@babel/register' } };

const NODE = { ...BUNDLER, resolution: { options: NODE_COMMONJS }, format: 'cjs', destination: 'bundled' } as const;

const HOSTS: Record<string, (code: string, options: object) => string> = {
  Babel: (code, options) => babel(code, { ...inNode, plugins: [[onDemand, options]] }).code,
  'Babel with other transforms': (code, options) =>
    babel(code, {
      ...inNode,
      plugins: [
        ['babel-plugin-istanbul', { cwd: directory, exclude: [] }],
        [onDemand, options],
      ],
      presets: [['@babel/preset-env', { targets: { ie: '11' }, modules: false }]],
    }).code,
  text: (code, options) => {
    const { rules } = configureBundler(options, directory);
    const split =
      transformScriptSync(testProject(), { code, filename, language: 'js' }, rules, () => NODE).edit?.code ?? code;
    expect(split.split('\n')).toHaveLength(code.split('\n').length);
    return split;
  },
};

const program = (body: string) => `exports.main = async () => {\n${body}\n};`;
const run = (code: string) => JSON.parse(node(['run.cjs', filename], write(directory, { 'app.cjs': code })));
const originals = new Map<string, ReturnType<typeof run>>();
const unsplit = (code: string) => originals.get(code) ?? originals.set(code, run(code)).get(code);

const SPLIT: [string, string, string[]][] = [
  ['one name', "const { Desk } = require('shelf'); return Desk;", ['desk.js']],
  [
    'renames, defaults and nested patterns',
    "const { Lamp: a, Vase: { size }, empty = 'default', tools: { saw } } = require(\n'shelf'\n); return [a, size, empty, saw];",
    ['lamp.js', 'vase.js', 'tools.js'],
  ],
  ['an assignment', "let Lamp; ({ Lamp } = require('shelf')); return Lamp;", ['lamp.js']],
  ['module.exports', "const { add } = require('plain'); return add(1, 2);", ['add.js']],
  [
    'a call that runs late, or never',
    "const get = () => { const { Lamp } = require('shelf'); return Lamp; }; if (!get) { const { Vase } = require('shelf'); } log.push('start'); return get();",
    ['start', 'lamp.js'],
  ],
  ['side effects', "const { Desk } = require('effects'); return Desk;", ['first.js', 'last.js']],
  [
    'await import()',
    "log.push('start'); const { Lamp = 1 } = await import('shelf-esm'); return Lamp;",
    ['start', 'lamp.js'],
  ],
  [
    'two names of a module',
    "const { Vase, empty = 1 } = await import('shelf-esm'); return [Vase, empty];",
    ['vase.js'],
  ],
  ['then', "return import(\n'shelf-esm').then(({ tools }) => tools.saw);", ['tools.js']],
  [
    'side effects around import()',
    "const { Desk } = await import('effects-esm'); log.push('end'); return Desk;",
    ['first.js', 'last.js', 'end'],
  ],
];

const KEPT = [
  "const { Lamp, ...rest } = require('shelf');",
  "const { [key]: value } = require('shelf');",
  "const { default: value } = require('shelf');",
  "const {} = require('shelf');",
  "const { Lamp, missing } = require('shelf');",
  "const all = ({ Lamp } = require('shelf'));",
  "use((require) => { const { Lamp } = require('shelf'); });",
  "{ const { Lamp } = require('shelf'); function require() {} }",
  "require('shelf').Lamp = 1; const { Lamp } = require('shelf');",
  "jest.mock('shelf'); const { Lamp } = require('shelf');",
  "const { Lamp } = import('shelf-esm');",
  "const { Lamp } = await import(/* webpackChunkName: 'a' */ 'shelf-esm');",
  "const { Lamp } = await import('shelf-esm', options);",
  "const Promise = 1, { Lamp, Vase } = await import('shelf-esm');",
  "import('shelf-esm').then(function ({ Lamp }) { return arguments[0]; });",
];

describe.each(Object.entries(HOSTS))('%s', (_, compile) => {
  test.each(SPLIT)('splits %s', (_name, body, log) => {
    const code = program(body);
    expect(run(compile(code, { auto: true }))).toEqual({ value: unsplit(code).value, log });
  });

  test('splits import() for several modules', () => {
    const code = program("const { Lamp, Desk, Vase } = await import('shelf-esm'); return [Lamp, Desk, Vase];");
    const { value, log } = run(compile(code, { auto: true }));
    expect([value, log.sort()]).toEqual([unsplit(code).value, ['desk.js', 'lamp.js', 'vase.js']]);
  });

  test.each(KEPT)('leaves %s', (body) => {
    expect(compile(program(body), { auto: true })).toBe(compile(program(body), { libraryName: 'other' }));
  });

  test('splits a named library only with auto', () => {
    const code = program("const { Desk } = require('shelf'); return Desk;");
    expect(run(compile(code, { libraryName: 'shelf', auto: true }))).toEqual({ value: 'Desk', log: ['desk.js'] });
    expect(run(compile(code, { libraryName: 'shelf' }))).toEqual(unsplit(code));
  });
});

test('an import() that Babel compiles to require() is split', () => {
  const code = program("const { Desk, Vase } = await import('shelf'); return [Desk, Vase.size];");
  const compiled = babel(code, {
    ...inNode,
    plugins: [[onDemand, { auto: true }]],
    presets: ['@babel/preset-env'],
  }).code;
  expect(compiled).not.toContain('import(');
  expect(run(compiled)).toEqual({ value: ['Desk', 2], log: ['desk.js', 'vase.js'] });
});

test.each(['before', 'after'])('an alias from a plugin listed %s ours is kept', (side) => {
  const rename = { StringLiteral: ({ node }) => void (node.value = node.value.replace(/^shelf$/, 'fork')) };
  const plugins = [{ visitor: { Program: (path) => path.traverse(rename) } }, [onDemand, { auto: true }]];
  const { code } = babel("const { Lamp } = require('shelf');", {
    ...inNode,
    plugins: side === 'before' ? plugins : plugins.reverse(),
    compact: true,
  });
  expect(code).toBe('const{Lamp}=require("fork");');
});
