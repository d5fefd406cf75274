import { join } from 'node:path';
import onDemand from '../../../src';
import { babel, sourcesIn } from '../../support/compile';
import { installed, project } from '../../support/project';

const barrel = (name: string, exportNames: string[]) =>
  installed(
    name,
    { sideEffects: false },
    {
      'index.js': exportNames.map((exportName) => `export { ${exportName} } from './${exportName}.js';`).join('\n'),
      ...Object.fromEntries(
        exportNames.map((exportName) => [
          `${exportName}.js`,
          exportName === 'default' ? 'export default 1;' : `export const ${exportName} = 1;`,
        ]),
      ),
    },
  );
const directory = project({
  ...barrel('shelf', ['Lamp', 'Vase', 'h']),
  ...barrel('styled-components', ['default', 'css', 'keyframes']),
  ...barrel('@emotion/react', ['css', 'keyframes', 'jsx']),
  ...barrel('@jest/globals', ['jest', 'test']),
  'twice.macro.js': `module.exports = require(${JSON.stringify(require.resolve('babel-plugin-macros'))}).createMacro(
    ({ references, babel: { types } }) => references.default.forEach(({ parentPath: call }) =>
      call.replaceWith(types.arrayExpression([call.node.arguments[0], types.identifier('Vase')]))));`,
});

const OURS = [onDemand, { auto: true }];
const compile = (code: string, plugins: unknown[], presets: unknown[] = [], file = 'app.js') =>
  babel(code, {
    filename: join(directory, file),
    caller: { name: 'babel-loader', supportsStaticESM: true },
    plugins: plugins as never,
    presets: presets as never,
  }).code;
const withoutImports = (code: string) => code.replace(/^import .*\n/gm, '');
const modulesIn = (code: string) => sourcesIn(code).map((source) => source.replace(/\.js$/, ''));

describe.each(['before', 'after'])('the catch-all, with another plugin listed %s it', (side) => {
  const around = (other: unknown) => (side === 'before' ? [other, OURS] : [OURS, other]);

  test.each([
    [
      'babel-plugin-styled-components',
      "import styled, { css } from 'styled-components'; export const A = styled.a`color:  red;`, b = css`top:  0;`;",
      ['styled-components/default', 'styled-components/css'],
    ],
    [
      '@emotion/babel-plugin',
      "import { css } from '@emotion/react'; export const a = css`color: ${b};`;",
      ['@emotion/react/css'],
    ],
    [
      'babel-plugin-macros',
      "import twice from './twice.macro'; import { Lamp, Vase } from 'shelf'; export const a = twice(Lamp);",
      ['shelf/Lamp', 'shelf/Vase'],
    ],
  ])('%s does its work', (other, code, modules) => {
    const compiled = compile(code, around(other));
    expect(withoutImports(compiled)).toBe(withoutImports(compile(code, [other])));
    expect(withoutImports(compiled)).not.toBe(withoutImports(compile(code, [])));
    expect(modulesIn(compiled)).toEqual(modules);
  });

  test('a mock is still hoisted above the imports', () => {
    const code = `
      import { jest } from '@jest/globals';
      import { Lamp } from 'shelf';
      jest.mock('other', () => { const { Vase } = require('shelf'); return { Vase }; });
      use(Lamp);`;
    const compiled = babel(code, {
      filename: join(directory, 'app.js'),
      caller: { name: 'babel-jest' },
      plugins: [...around('babel-plugin-jest-hoist'), '@babel/plugin-transform-modules-commonjs'] as never,
    }).code;
    // The code that checks for mocks names these modules again, further down.
    expect(compiled.match(/\.mock\(|shelf\/\w+/g).slice(0, 3)).toEqual(['.mock(', 'shelf/Vase', 'shelf/Lamp']);
  });

  test.each([
    [
      'a type among the names',
      "import { Lamp, Props, Vase } from 'shelf'; use(Lamp as Props<typeof Vase>);",
      ['shelf/Lamp'],
    ],
    [
      'marked types',
      "import { type Props, Lamp } from 'shelf'; import type { Size } from 'shelf'; use(Lamp);",
      ['shelf/Lamp'],
    ],
    ['only types', "import { Lamp } from 'shelf'; export let a: typeof Lamp;", []],
    ['a JSX factory', "/** @jsx h */ import { h, Lamp } from 'shelf'; use(<Lamp />);", ['shelf/h', 'shelf/Lamp']],
  ])('TypeScript drops what it would have: %s', (_, code, modules) => {
    const typescript = ['@babel/plugin-transform-typescript', { isTSX: true }];
    expect(modulesIn(compile(code, around(typescript), ['@babel/preset-react'], 'app.tsx'))).toEqual(modules);
  });

  test('an import that TypeScript keeps for its side effects is kept', () => {
    const typescript = ['@babel/plugin-transform-typescript', { onlyRemoveTypeImports: true }];
    const code = "import { type Props } from 'shelf';";
    expect(compile(code, around(typescript), [], 'app.ts')).toBe(compile(code, [typescript], [], 'app.ts'));
  });
});
