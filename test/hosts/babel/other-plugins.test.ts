import { compileScript, parse } from '@vue/compiler-sfc';
import onDemand from '../../../src';
import { runOnShelf, SHELF, sourcesFor } from '../../rewriting/behaviour/shelf';
import { babel, sourcesIn } from '../../support/compile';

const COMMONJS = '@babel/plugin-transform-modules-commonjs';
const OURS = [onDemand, SHELF];

/** Stands in for the runtimes of other plugins: any property is callable, and a call's result tells what it was `given`. */
const RUNTIME = `
  const stub = (given) => new Proxy(() => {}, { get: (_, key) => (key === 'given' ? given : key === '__esModule' || stub()), apply: (_, __, args) => stub(args) });
  const $RefreshReg$ = () => {}, $RefreshSig$ = () => (value) => value;
  const loadShelf = require;
  require = (source) => (source.startsWith('shelf') ? loadShelf(source) : stub());
`;

const lateUser = ({ template }) => ({
  visitor: { Program: { exit: (path) => void path.pushContainer('body', template.ast('out.push(Vase, S.Desk);')) } },
});
const lastUser = ({ template }) => ({
  post: (file) => void file.ast.program.body.push(template.ast('exports.late = [Vase, S.Desk];')),
});
const importAdder = () => ({
  visitor: {
    StringLiteral: (path) =>
      void (
        path.node.value === 'add' &&
        path.replaceWith(require('@babel/helper-module-imports').addNamed(path, 'Desk', 'shelf'))
      ),
  },
});
const cloner = ({ types }) => ({
  visitor: {
    ArrayExpression: (path) =>
      void (path.node.elements.length === 1 && path.pushContainer('elements', types.cloneNode(path.node.elements[0]))),
  },
});

const SCENES: [string, unknown, string, string[], object?][] = [
  [
    'legacy decorators',
    ['@babel/plugin-proposal-decorators', { version: 'legacy' }],
    'const tag = (value) => (target) => { target.tag = value; }; @tag(Lamp) class A {} export const out = A.tag;',
    ['Lamp'],
  ],
  [
    'standard decorators',
    ['@babel/plugin-proposal-decorators', { version: '2023-11' }],
    'const set = (value) => () => () => value; class A { @set(Lamp) a; } export const out = new A().a;',
    ['Lamp'],
  ],
  [
    'istanbul',
    ['babel-plugin-istanbul', { exclude: [] }],
    'export const out = (() => (Lamp ? Vase : S.Desk))();',
    ['Lamp', 'Vase', 'Desk'],
  ],
  [
    'react-refresh',
    ['react-refresh/babel', { skipEnvCheck: true }],
    'const useIt = () => {}; export function App() { useIt(Lamp); return <Vase />; } export const Wrapped = Lamp(() => null); export const out = App().type;',
    ['Lamp', 'Vase'],
  ],
  [
    'emotion',
    '@emotion/babel-plugin',
    "import styled from '@emotion/styled'; export const out = [typeof styled(Lamp)`color: ${Vase.title};`, Lamp];",
    ['Lamp', 'Vase'],
  ],
  [
    'styled-components',
    'babel-plugin-styled-components',
    'export const out = [typeof <Lamp css="color: red" />, typeof <S.Desk css={`color: ${Vase.title}`} />];',
    ['Lamp', 'Vase', 'Desk'],
  ],
  [
    'Vue JSX',
    '@vue/babel-plugin-jsx',
    'export const out = [(<Lamp v-show={Vase} />).given[0].given, (<S.Desk />).given, (<notify />).given];',
    ['Lamp', 'Vase', 'Desk', 'notify'],
    { presets: [] },
  ],
  ['a plugin that clones references', cloner, 'export const out = [Lamp];', ['Lamp']],
];

describe.each(['before', 'after'])('listed %s ours', (side) => {
  const around = (other: unknown) => (side === 'before' ? [other, OURS] : [OURS, other]) as never[];
  const source = (body: string) => `import { Lamp, Vase, notify } from 'shelf'; import * as S from 'shelf';\n${body}`;
  const run = (body: string, plugins: unknown[], { presets = ['@babel/preset-react'] } = {}) =>
    runOnShelf(
      RUNTIME +
        babel(source(body), {
          plugins: plugins as never,
          presets: [['@babel/preset-env', { targets: { ie: '11' } }], ...presets],
        }).code,
    );

  test.each(SCENES)('%s', async (_, other, body, loads, options = {}) => {
    expect(await run(body, around(other), options)).toEqual({
      exported: (await run(body, [other], options)).exported,
      loaded: sourcesFor(loads),
    });
  });

  test('a plugin that uses an import at the end of the file', async () => {
    expect(await run('export const out = [];', around(lateUser))).toEqual({
      exported: { out: ['Vase', 'Desk'] },
      loaded: sourcesFor(['Vase', 'Desk']),
    });
  });

  test('a plugin that uses an import after the module transform', async () => {
    const { exported, loaded } = await run('', [lastUser, OURS]);
    expect([exported.late, loaded]).toEqual([['Vase', 'Desk'], sourcesFor(['Vase', 'Desk'])]);
  });

  test('a plugin that adds an import of the library', async () => {
    expect(await run('export const out = [Lamp, "add"];', around(importAdder))).toEqual({
      exported: { out: ['Lamp', 'Desk'] },
      loaded: sourcesFor(['Lamp', 'Desk']),
    });
  });

  test('a plugin that rewrites import sources sees the new ones', () => {
    const renamer = () => ({
      visitor: {
        ImportDeclaration: ({ node }) => void (node.source.value = node.source.value.replace('/lib/', '/es/')),
      },
    });
    expect(sourcesIn(babel(source('use(Lamp);'), { plugins: around(renamer) }).code)).toEqual([
      'shelf/es/lamp/style',
      'shelf/es/lamp',
    ]);
  });
});

test.each(['ImportDefaultSpecifier', 'StringLiteral', 'Literal', 'Identifier', 'Statement'])(
  'a plugin with a visitor for %s alone visits the new imports',
  (key) => {
    const seen = new Set<string>();
    const note = (path) => void seen.add(path.find((outer) => outer.isImportDeclaration())?.node.source.value);
    const watcher = { visitor: { [key]: note } };
    const code = "import { Lamp } from 'shelf'; use(Lamp);";
    babel(code, { plugins: [OURS, watcher] });
    expect(seen).toContain('shelf/lib/lamp');
    seen.clear();
    babel(code, { presets: [{ plugins: [OURS, watcher] }, { plugins: [] }], ...{ passPerPreset: true } });
    expect(seen).toContain('shelf/lib/lamp');
  },
);

test('a JSX factory from the options of the preset is imported', async () => {
  const { code } = babel("import { notify } from 'shelf'; export const out = <a />;", {
    plugins: [OURS, COMMONJS],
    presets: [['@babel/preset-react', { pragma: 'notify' }]],
  });
  expect(await runOnShelf(code)).toEqual({
    exported: { out: { called: 'notify', given: ['a', null] } },
    loaded: sourcesFor(['notify']),
  });
});

test('a TypeScript transform in a later pass keeps the new imports', async () => {
  const presets = [{ plugins: [COMMONJS] }, '@babel/preset-typescript', { plugins: [] }];
  const code =
    "import { Lamp } from 'shelf'; import * as S from 'shelf'; export { Desk } from 'shelf'; const { notify } = S; export const out = [Lamp, S.Vase, notify];";
  const { exported, loaded } = await runOnShelf(
    babel(code, { filename: 'a.ts', plugins: [OURS], presets, ...{ passPerPreset: true } }).code,
  );
  expect([exported, loaded]).toEqual([
    { Desk: 'Desk', out: ['Lamp', 'Vase', 'notify'] },
    sourcesFor(['Lamp', 'Vase', 'Desk', 'notify']),
  ]);
});

test.each([true, false])(
  'a compiled <script setup> keeps what its template uses, with inlineTemplate %s',
  (inlineTemplate) => {
    const { descriptor } = parse(
      "<script setup>import { Lamp, WallClock } from 'shelf'</script><template><Lamp /><wall-clock /></template>",
    );
    const { code } = babel(compileScript(descriptor, { id: 'a', inlineTemplate }).content, { plugins: [OURS] });
    expect(
      sourcesIn(code)
        .filter((source) => source !== 'vue')
        .sort(),
    ).toEqual(sourcesFor(['Lamp', 'WallClock']));
    expect(code).not.toMatch(/(return |unref\()(Lamp|WallClock)\b/);
  },
);
