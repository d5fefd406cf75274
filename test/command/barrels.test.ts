import { countReachable } from '../../src/command/barrels/reachable';
import { app, command, json } from '../support/command';
import { installed } from '../support/project';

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

src/ui/index.ts: 9 modules loaded, 3 needed
  Not skipped by 2 imports. .*free of side effects.
    src/b.ts:1:1  Card \\(1 module\\)
    src/a.ts:2:1  Button \\(2 modules\\)
    Fix: Declare "sideEffects", as proposed below.

node_modules/kit/index.js: 4 modules loaded, 1 needed
  Skipped by 1 import.
    src/ui/forms/button.ts:1:1  Cup \\(1 module\\)

To let the plugin skip the project's own barrels, declare in package.json:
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
