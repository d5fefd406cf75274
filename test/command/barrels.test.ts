import { countReachable } from '../../src/command/barrels/reachable';
import { app, command, json } from '../support/command';
import { installed, ROOT } from '../support/project';

const FILES = {
  ...installed(
    'kit',
    { main: 'index.js', sideEffects: false },
    {
      'index.js': "export * from './cup.js'; export * from './pot.js';",
      'cup.js': 'export const Cup = 1;',
      'pot.js': "import { lid } from './lid.js'; export const Pot = lid;",
      'lid.js': 'export const lid = 1;',
    },
  ),
  'src/ui/index.ts': "export * from './forms'; export * from './card'; export type { Theme } from './theme';",
  'src/ui/forms/index.ts': "export * from './button'; export * from './input';",
  'src/ui/forms/button.ts':
    "import { Cup } from 'kit'; import { Theme } from '../theme'; export const Button: Theme = Cup;",
  'src/ui/forms/input.ts': "export const Input = () => import('../theme');",
  'src/ui/card.ts': 'export const Card = 1;',
  'src/ui/theme.ts': 'export type Theme = number;',
  'src/a.ts': "\nimport { Button } from './ui';\n\nexport const a = Button;",
  'src/b.ts': "import { Card } from './ui/index'; export const b = Card;",
};
const DECLARED = { 'package.json': { sideEffects: false } };
const CATCH_ALL = { '.babelrc': { plugins: [['on-demand', { auto: true }]] } };

test('without options, check lists the barrels by cost, and proposes the declaration that is missing', () => {
  expect(command(app(FILES), 'check')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(
      new RegExp(`The barrels that cost most:

src/ui/index.ts: 9 modules loaded, 3 needed, 6 with these options
  Not skipped by 2 imports. .*free of side effects.
    src/b.ts:1:1  Card \\(1 module\\)
    src/a.ts:2:1  Button \\(2 modules\\)
    Fix: Add "sideEffects": "infer" to the options.

node_modules/kit/index.js: 4 modules loaded, 1 needed, 1 with these options
  Skipped by 1 import.
    src/ui/forms/button.ts:1:1  Cup \\(1 module\\)

To let 2 of the 2 imports that stay for want of a declaration skip the barrel, add to the options:
  "sideEffects": "infer"
Or list .*
  "sideEffects": false
[^]*
8 files checked. 1 of 2 barrels skipped by every import.
$`),
    ),
  });
});

describe.each([
  ['without options', {}],
  ['in Babel', CATCH_ALL],
])('%s', (_, configuration) => {
  test('--json has every import, and why one still loads the barrel', () => {
    const whole = { 'src/c.js': "import * as ui from './ui';\nexport default ui;" };
    const { libraries, barrels } = json(app({ ...FILES, ...DECLARED, ...configuration, ...whole }), 'check');
    expect(libraries).toEqual([]);
    expect(barrels).toMatchObject([
      {
        file: 'src/ui/index.ts',
        installed: false,
        modulesLoaded: 9,
        skipped: false,
        imports: [
          { file: 'src/a.ts', line: 2, specifier: './ui', names: ['Button'], modulesNeeded: 2, skipped: true },
          { file: 'src/b.ts', specifier: './ui/index', names: ['Card'], modulesNeeded: 1, entryUses: [] },
          { file: 'src/c.js', line: 1, names: [], skipped: false, entryUses: [{ line: 2, code: 'object-escapes' }] },
        ],
      },
      { file: 'node_modules/kit/index.js', installed: true, modulesLoaded: 4, modulesNeeded: 1, skipped: true },
    ]);
  });

  test('a package that declares nothing is listed with that reason', () => {
    const directory = app({ ...configuration, 'a.js': "import { Lamp } from 'shelf'; use(Lamp);" });
    expect(json(directory, 'check').barrels).toMatchObject([
      { modulesLoaded: 3, modulesNeeded: 1, imports: [{ entryUses: [{ code: 'undeclared' }] }] },
    ]);
  });

  test('a name that keeps the barrel has its own reason, and the others stay beside it', () => {
    const manifest = { sideEffects: false, exports: { '.': './index.js', './cup': './cup.js' } };
    const directory = app({
      ...FILES,
      ...configuration,
      'node_modules/kit/package.json': { name: 'kit', ...manifest },
      'node_modules/kit/index.js': `${FILES['node_modules/kit/index.js']} export * from './pan.js';`,
      'node_modules/kit/pan.js': 'export const Pan = 1;',
      'a.js': "import { Cup, Pot } from 'kit'; use(Cup, Pot);",
    });
    expect(json(directory, 'check', 'a.js').barrels[0].imports[0].entryUses).toMatchObject([
      { code: 'beside-barrel' },
      { code: 'hidden-by-exports' },
    ]);
    expect(command(directory, 'check', 'a.js').stdout).toContain('Not skipped by 1 import. No public path of "kit"');
  });

  test('explain gives the five steps for an own barrel, or names the one that keeps it', () => {
    const stepsIn = (files: object) =>
      json(app({ ...FILES, ...configuration, ...files }), 'explain', './src/ui', 'Button').exports[0].steps;
    expect(stepsIn(DECLARED)).toEqual([
      { step: 'match the rule', result: 'the catch-all' },
      { step: 'find the export', result: expect.stringMatching(/ui\/index.ts.*forms\/index.ts.*button.ts/) },
      { step: 'check that skipping is safe', result: expect.stringContaining('skips src/ui/index.ts') },
      { step: 'choose a specifier', result: expect.stringContaining('./src/ui/forms/button') },
      { step: 'add the styles', result: 'none' },
    ]);
    expect(stepsIn({}).filter(({ stays }) => stays)).toMatchObject([{ step: 'check that skipping is safe' }]);
  });
});

test('--strict fails for a library that is named or matches a pattern, and not for a barrel that the catch-all found', () => {
  const statusWith = (...libraries: object[]) => {
    const files = { '.babelrc': { plugins: [['on-demand', { auto: true, libraries }]] } };
    return command(app({ ...FILES, ...files, 'c.js': "export * from 'kit'; use();" }), 'check', '--strict').status;
  };
  expect([statusWith({}), statusWith({}, { libraryName: 'kit' }), statusWith({}, { libraryName: 'k*' })]).toEqual([
    0, 1, 1,
  ]);
});

describe('the advice is tried before it is given', () => {
  const EFFECT = { 'src/ui/forms/input.ts': "import { Pot } from 'kit'; register(Pot); export const Input = 1;" };
  const INFER = ['--options', '{ auto: true, sideEffects: "infer" }'];

  test('so the modules needed are those that load once it is followed', () => {
    const directory = app({ ...FILES, ...EFFECT });
    const [[before], [after]] = [json(directory, 'check').barrels, json(directory, 'check', ...INFER).barrels];
    expect(before).toMatchObject({
      modulesNeeded: 6,
      imports: [{ skippedIfInferred: true }, { skippedIfInferred: true }],
    });
    expect(after).toMatchObject({ modulesNeeded: 6, modulesWithPlugin: 6, skipped: true });
    expect(command(directory, 'explain', './src/ui', 'Card', ...INFER).stdout).toMatch(
      /Your barrel provides it[^]*src\/ui\/forms\/input.ts:1 runs register\(Pot\)/,
    );
  });

  test.each([
    ['Metro', ['--host', 'metro'], CATCH_ALL, /cache would not notice.*\n.*\n.*\n +Fix: To split it all the same/],
    ['Next', ['--host', 'next'], CATCH_ALL, /^Answered for Next[^]*cache would not notice/],
    ['a project of Next', [], { ...CATCH_ALL, 'next.config.js': 'module.exports = {};' }, /^Answered for Next/],
    [
      'a barrel with an effect',
      [],
      { 'src/ui/index.ts': `${FILES['src/ui/index.ts']} window.a = 1;` },
      /Fix: Move that code/,
    ],
  ])('so that %s gets no advice that leads nowhere', (_, args, files, text) => {
    const { stdout } = command(app({ ...FILES, ...files }), 'check', ...args);
    expect(stdout).toMatch(text);
    expect(stdout).not.toContain('add to the options');
    expect(stdout).not.toContain('Fix: Add');
  });
});

test('a module that is no barrel, or saves nothing, is not ranked', () => {
  const directory = app({
    ...DECLARED,
    'a.js':
      "import { own } from './mixed'; import * as all from './mixed'; import { x } from './one'; use(own, all, x);",
    'mixed.js': "import { Lamp } from 'shelf'; export { x } from './x'; export const own = Lamp, other = 1;",
    'one.js': "export { x } from './x';",
    'x.js': 'export const x = 1;',
  });
  expect(json(directory, 'check').barrels.map(({ file }) => file)).toEqual(['node_modules/shelf/lib/index.js']);
});

describe('a package with modules for bundlers and one file for Node', () => {
  const TWO_BUILDS = {
    ...FILES,
    'node_modules/kit/package.json': { name: 'kit', main: 'all.js', module: 'index.js', sideEffects: false },
    'node_modules/kit/all.js': 'exports.Cup = exports.Pot = 1;',
    'jest.config.json': {},
  };
  const ranked = (files: object, ...args: string[]) =>
    json(app({ ...TWO_BUILDS, ...files }, ROOT), 'check', 'src/ui/forms/button.ts', ...args).barrels.map(
      ({ file }) => file,
    );

  test.each([
    ['webpack', {}, ['node_modules/kit/index.js']],
    ['jest', {}, []],
    ['jest', CATCH_ALL, []],
    ['vitest', {}, []],
    ['jest', { ...CATCH_ALL, ...FILES, 'jest.config.json': { moduleNameMapper: { '^kit$': 'kit/all.js' } } }, []],
  ])('is counted as %s loads it', (host, files, barrels) => {
    expect(ranked(files, '--host', host)).toEqual(barrels);
  });

  test('the answer for a bundler says that tests may differ', () => {
    expect(command(app({ ...TWO_BUILDS, ...CATCH_ALL }), 'check').stdout).toMatch(
      /^Answered for webpack.*\n.*--host jest/,
    );
  });
});

test.each([
  ['./src/ui/card', /since src\/ui\/card.ts is no barrel\. Nothing needs mending/],
  ['missing', /since it was not found\. Install it/],
  ['./src/ui', /since "except" covers it/],
])('explain says why %s is left alone', (specifier, text) => {
  expect(
    command(app(FILES), 'explain', specifier, 'Card', '--options', '{ auto: true, except: ["./src/ui/index.ts"] }')
      .stdout,
  ).toMatch(text);
});

test('modules are counted as a plain walk counts them, through cycles and long chains', () => {
  let seed = 1;
  const random = (below: number) => (seed = (seed * 48271) % 2147483647) % below;
  const size = 30_000;
  const graph = Array.from({ length: size }, (_, module) => [
    ...(module % 15_000 < 14_999 ? [module + 1] : []),
    ...(random(40) ? [] : [Math.max(0, module - random(60))]),
  ]);
  const starts = Array.from({ length: 40 }, (_, index) => Array.from({ length: index % 4 }, () => random(size)));
  const walk = (modules: number[]) => {
    const seen = new Set(modules);
    for (const module of seen) for (const imported of graph[module]) seen.add(imported);
    return seen.size;
  };
  expect(
    countReachable(
      starts.map((list) => list.map(String)),
      (module) => graph[Number(module)].map(String),
    ),
  ).toEqual(starts.map(walk));
});
