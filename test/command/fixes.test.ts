import { join } from 'node:path';
import type { Host } from '../../src/deciding/host';
import { explainStay, STAY_REASONS, type StayReason } from '../../src/diagnostics/stay-reasons';
import { configureBundler } from '../../src/options/bundler-options';
import { componentDialect } from '../../src/options/component-dialect';
import { configure } from '../../src/options/configure';
import { Project } from '../../src/project/project';
import { bundlerResolverOptions, NODE_COMMONJS } from '../../src/resolve/resolver-options';
import { transformScriptSync } from '../../src/rewriting/text/transform';
import { BUNDLER } from '../support/host';
import { installed, project, type Files } from '../support/project';

interface Setting {
  code?: string;
  files?: Files;
  options?: object;
  host?: Partial<Host>;
}

/** A use that stays, what its hint says, and the edit that the hint asks for. Without one, the hint must ask for none. */
type Row = Setting & { says: RegExp; followed?: Setting | ((hint: string) => Setting) };

const MODULES = {
  'index.js': "export { a } from './a.js'; export { b } from './b.js';",
  'a.js': 'export const a = 1;',
  'b.js': 'export const b = 1;',
};
const kit = (files: Files = {}, manifest = {}) =>
  installed('kit', { main: 'index.js', sideEffects: false, ...manifest }, { ...MODULES, ...files });
const ui = (files: Files) =>
  Object.fromEntries(Object.entries({ ...MODULES, ...files }).map(([name, text]) => [`ui/${name}`, text]));
const from = (source: string, name = 'a') => `import { ${name} } from '${source}'; use(${name});`;

const NAMED = { libraryName: 'kit', auto: true };
const CONVENTION = { libraryName: 'kit', libraryDirectory: '', transformToDefaultImport: false };
const OVERRIDE = { overrides: { a: { path: 'kit/a.js', export: 'a' } } };
const BY_NAME = { says: /Import the names that you need/, followed: { code: from('kit') } };
const whole = (use: string): Row => ({ code: `import * as kit from 'kit'; ${use}`, ...BY_NAME });
const own = (files: Files, says: RegExp, followed: Files): Row => ({
  code: from('./ui'),
  files: ui(files),
  says,
  followed: { files: ui({ ...files, ...followed }) },
});
/** The same package, reached by the catch-all and named. */
const direct = (files: Files, manifest = {}): Row[] => [
  { files: kit(files, manifest), says: /mport "a" from its own module/, followed: { code: from('kit/a.js') } },
  {
    files: kit(files, manifest),
    options: NAMED,
    says: /"path", and its "export"/,
    followed: { options: { ...NAMED, ...OVERRIDE } },
  },
];
/** The options that a hint spells out. */
const optionsIn = (pattern: RegExp, hint: string): object => JSON.parse(`{ ${pattern.exec(hint)?.[0]} }`);

const CYCLE = {
  'a.js': "import { b } from './index.js'; export const a = b;",
  'b.js': "import * as all from './index.js'; export const b = all.a ?? Object.keys(all);",
};
const TWO_BUILDS = kit(
  { 'lib/index.js': "exports.a = require('./one.js').a;", 'lib/one.js': 'exports.a = 1;' },
  { main: 'lib/index.js', module: 'index.js' },
);

const ROWS: Record<StayReason, Row[]> = {
  'bare-import': [
    { code: "import 'kit';", options: NAMED, says: /import only the module/, followed: { code: "import 'kit/a.js';" } },
  ],
  'export-all': [
    { code: "export * from 'kit';", says: /Re-export the names/, followed: { code: "export { a } from 'kit';" } },
  ],
  require: [{ code: "use(require('kit'));", says: /Use an import declaration/, followed: { code: from('kit') } }],
  'dynamic-import': [
    { code: "import('kit').then(use);", says: /a module of your own/, followed: { code: "export { a } from 'kit';" } },
  ],
  'special-import': [
    { code: "import { a } from 'kit' with { x: 'y' }; use(a);", says: /plain import/, followed: { code: from('kit') } },
  ],
  mocked: [
    {
      code: `${from('kit')} jest.mock('kit');`,
      says: /Mock the modules/,
      followed: { code: `${from('kit')} jest.mock('kit/a.js');` },
    },
  ],
  'object-escapes': [whole('use(kit);')],
  'object-called': [whole('kit();')],
  'member-assigned': [whole('kit.a = 1;')],
  'dynamic-member': [{ ...whole('kit[key];'), followed: { code: "import { a, b } from 'kit'; ({ a, b })[key];" } }],
  eval: [
    {
      code: "import * as kit from 'kit'; eval(text);",
      says: /as an argument/,
      followed: { code: "import { a } from 'kit'; new Function('a', text)(a);" },
    },
  ],
  'whole-object-method': [
    {
      code: "import * as kit from 'kit'; kit.a();",
      files: kit({ 'a.js': 'export function a() { return this.b; }' }),
      says: /by name, and call them directly/,
      followed: { code: "import { b } from 'kit'; b();" },
    },
  ],
  'default-export': [
    {
      code: "import kit from 'kit'; use(kit.a);",
      files: kit({ 'index.js': `${MODULES['index.js']} export default {};` }),
      options: NAMED,
      says: /Import "a" by name/,
      followed: { code: from('kit') },
    },
  ],
  'whole-library': [
    {
      code: "import kit from 'kit'; use(kit);",
      options: { dialect: 'component', libraryName: 'kit', libDir: '.', style: false, camel2Dash: false },
      files: kit({
        'a.js': 'export default 1;',
        'index.js': "export { default as a } from './a.js'; export default {};",
      }),
      ...BY_NAME,
    },
  ],
  overridden: [{ options: { ...NAMED, overrides: { a: false } }, says: /or remove it/, followed: { options: NAMED } }],
  'no-custom-name': [
    {
      options: { ...CONVENTION, customName: () => 'kit' },
      says: /Return the path/,
      followed: { options: { ...CONVENTION, customName: () => 'kit/a.js' } },
    },
  ],
  'not-a-path': [
    {
      code: "import { '../a' as a } from 'kit'; use(a);",
      options: CONVENTION,
      says: /"path", and its "export"/,
      followed: { options: { ...CONVENTION, overrides: { '../a': OVERRIDE.overrides.a } } },
    },
  ],
  'not-installed': [
    {
      code: from('set'),
      options: { libraryName: 'set', auto: true },
      says: /Install it/,
      followed: { files: installed('set', { main: 'index.js' }, MODULES) },
    },
  ],
  'not-exported': [{ code: from('kit', 'A'), says: /check its spelling/, followed: { code: from('kit') } }],
  opaque: direct({
    'index.js':
      "exports.b = require('./b.js').b; for (const name of ['a']) exports[name] = require(`./${name}.js`)[name];",
  }),
  'defined-in-entry': [
    own({ 'index.js': "export const a = 1; export * from './b.js';" }, /Move "a" to a module of its own/, MODULES),
    { files: kit({ 'index.js': "export const a = 1; export * from './b.js';" }), says: /^Nothing needs mending/ },
  ],
  'from-dependency': [
    {
      files: {
        ...kit({ 'index.js': "export { a } from 'set'; export * from './b.js';" }),
        ...installed('set', { main: 'index.js', sideEffects: false }, MODULES),
      },
      host: { destination: 'published' },
      says: /Import "a" from that package/,
      followed: { code: from('set') },
    },
  ],
  ambiguous: [
    own(
      { 'index.js': "export * from './a.js'; export * from './b.js';", 'b.js': 'export const a = 2;' },
      /Re-export "a" by name/,
      { 'index.js': "export { a } from './a.js'; export * from './b.js';" },
    ),
    ...direct({ 'index.js': "export * from './a.js'; export * from './b.js';", 'b.js': 'export const a = 2;' }),
  ],
  'hidden-by-exports': [
    {
      files: kit({}, { exports: './index.js' }),
      says: /^No option changes that.*"exports"/,
      followed: { files: kit({}, { exports: { '.': './index.js', './a': './a.js' } }) },
    },
  ],
  'side-effects': [
    own({ 'index.js': `${MODULES['index.js']} globalThis.ready = true;` }, /Move that code to a module of its own/, {
      'index.js': `${MODULES['index.js']} import './ready.js';`,
      'ready.js': 'globalThis.ready = true;',
    }),
    ...direct({ 'index.js': `${MODULES['index.js']} globalThis.ready = true;` }),
  ],
  'import-cycle': [
    own(CYCLE, /import each other directly/, {
      'a.js': "import { b } from './b.js'; export const a = b;",
      'b.js': MODULES['b.js'],
    }),
    { files: kit(CYCLE), says: /^No option changes that/, followed: { files: kit() } },
  ],
  'style-order': [
    {
      code: from('./ui', 'b'),
      files: {
        ...ui({
          'b.js': "import './b.css'; export const b = 1;",
          'a.js': "import './a.css'; export const a = 1;",
          'a.css': '',
          'b.css': '',
        }),
      },
      says: /import its sheets in the barrel itself/,
      followed: { files: { 'ui/index.js': `import './a.css'; import './b.css'; ${MODULES['index.js']}` } },
    },
  ],
  undeclared: [
    { code: from('./ui'), files: { 'package.json': {} } },
    { files: kit({}, { sideEffects: undefined }) },
  ].map((setting) => ({
    ...setting,
    says: /"infer"/,
    followed: (hint) => ({ options: { auto: true, ...optionsIn(/"sideEffects": "\w+"/, hint) } }),
  })),
  'declared-side-effects': [
    {
      code: from('./ui'),
      files: { 'package.json': { sideEffects: true } },
      says: /only the files that have them/,
      followed: { files: { 'package.json': { sideEffects: ['./ui/b.js'] } } },
    },
    direct({}, { sideEffects: true })[0],
  ],
  'unresolved-import': [
    {
      code: from('./ui'),
      files: {
        ...ui({ 'a.js': "import { b } from '@/b.js'; export const a = b;" }),
        'package.json': { sideEffects: ['./setup.js'] },
      },
      says: /under "paths"/,
      followed: { files: { 'jsconfig.json': { compilerOptions: { paths: { '@/*': ['./ui/*'] } } } } },
    },
  ],
  untracked: [
    {
      code: from('./ui'),
      host: { transforms: 'untracked' },
      says: /name it/,
      followed: (hint) => ({ options: optionsIn(/"libraryName": .*true/, hint) }),
    },
  ],
  excepted: [
    {
      files: TWO_BUILDS,
      options: { libraryName: 'kit', except: ['./node_modules/kit/lib/index.js'] },
      says: /Remove it from "except"/,
      followed: { options: { libraryName: 'kit' } },
    },
  ],
  'directive-boundary': [
    own({ 'index.js': `'use client'; ${MODULES['index.js']}` }, /Put the directive in that module/, {
      'a.js': `'use client'; ${MODULES['a.js']}`,
    }),
    ...direct({ 'index.js': `'use client'; ${MODULES['index.js']}` }),
  ],
  interop: [
    {
      ...direct({
        'index.js': "exports.a = require('./a.js').default; exports.b = require('./b.js').b;",
        'a.js': "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = exports.a = 1;",
      })[0],
      host: { resolution: { options: { ...NODE_COMMONJS, conditions: ['node', 'import'], nativeEsm: true } } },
    },
  ],
  'unknown-host': [
    {
      files: TWO_BUILDS,
      host: { resolution: { options: bundlerResolverOptions('browser'), alternatives: [NODE_COMMONJS] } },
      says: /"resolve"/,
      followed: (hint) => ({ options: { auto: true, ...optionsIn(/"resolve": .*\}/, hint) } }),
    },
  ],
  unreadable: [
    own({ 'index.js': `${MODULES['index.js']} const = (;` }, /Mend that file/, MODULES),
    ...direct({ 'index.js': `${MODULES['index.js']} const = (;` }),
  ],
  'second-copy': [
    {
      code: `${from('kit')} export * from 'kit';`,
      files: TWO_BUILDS,
      options: { ...CONVENTION, customName: () => 'kit/lib/one.js' },
      says: /Remove the use that keeps/,
      followed: { code: from('kit') },
    },
  ],
  'beside-barrel': [
    { code: `${from('kit')} export * from 'kit';`, says: /Remove the use that keeps/, followed: { code: from('kit') } },
  ],
  replaced: [
    {
      options: NAMED,
      host: { resolution: { ...BUNDLER.resolution, resolve: () => false } },
      says: /^Nothing needs mending/,
    },
  ],
  // It is no fault, so only a step of `explain` has it.
  prebundled: [],
};

function entryUsesOf({ code = from('kit'), files, options = { auto: true }, host }: Setting) {
  const directory = project({ 'package.json': { sideEffects: false }, ...kit(), ...ui({}), ...files });
  const { dialect, ...given } = options as { dialect?: string };
  const { rules, warnings } = dialect
    ? configure(componentDialect, given, { directory, defaultOrder: 'source' })
    : configureBundler(given, directory);
  expect(warnings).toEqual([]);
  const script = { code, filename: join(directory, 'app.js'), language: 'js', onlyReports: true } as const;
  const { report } = transformScriptSync(new Project(), script, rules, () => ({
    ...BUNDLER,
    destination: 'bundled',
    ...host,
  }));
  return report.libraries.flatMap(({ entryUses }) => entryUses);
}

test('every reason has a row', () => {
  expect(STAY_REASONS.filter((reason) => !ROWS[reason]?.length)).toEqual(['prebundled']);
  expect(explainStay('prebundled', 'kit').hint).toMatch(/^Nothing needs mending/);
});

describe.each(Object.entries(ROWS).filter(([, rows]) => rows.length))('the fix for %s', (reason, rows) => {
  test.each(rows)('$says works when it is followed', ({ says, followed, ...setting }) => {
    const uses = entryUsesOf(setting);
    expect(uses.map(({ code }) => code)).toContain(reason);
    const { hint } = uses.find(({ code }) => code === reason);
    expect(hint).toMatch(says);
    expect(hint).not.toContain('…');
    if (!followed) return expect(hint).toMatch(/^Nothing needs mending/);
    const edit = typeof followed === 'function' ? followed(hint) : followed;
    expect(entryUsesOf({ ...setting, ...edit, files: { ...setting.files, ...edit.files } })).toEqual([]);
  });
});

test('a module that could not be read is named, with the cause', () => {
  const [{ message }] = entryUsesOf(ROWS.unreadable[0]);
  expect(message).toMatch(/could not be read\. ui\/index\.js does not parse \(Unexpected token/);
});
