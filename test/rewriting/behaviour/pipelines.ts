import { syntaxOf } from '../../support/compile';
import { dist } from '../../support/project';
import type { Case } from './cases';
import { runOnShelf, SHELF, sourcesFor } from './shelf';

const PLUGIN = [dist('index'), SHELF];
const COMMONJS = '@babel/plugin-transform-modules-commonjs';

export function presetsFor({ code, file = 'a.jsx' }: Case, typescript: object = { onlyRemoveTypeImports: false }) {
  const react = [
    '@babel/preset-react',
    { runtime: code.includes('@jsx') ? 'classic' : 'automatic', development: false },
  ];
  const types = /\.tsx?$/.test(file)
    ? [['@babel/preset-typescript', typescript]]
    : file.includes('.flow.')
      ? ['@babel/preset-flow']
      : [];
  return [...(file.endsWith('.ts') ? [] : [react]), ...types];
}

export const lowering = (testCase: Case, targets: object = { node: 'current' }, typescript?: object) => ({
  presets: [['@babel/preset-env', { targets, modules: 'commonjs' }], ...presetsFor(testCase, typescript)],
});

const parsing = ({ file = 'a.jsx' }: Case) => ({ plugins: [PLUGIN], parserOpts: { plugins: syntaxOf(file) } });

/** The ways to run the plugin, each a list of Babel runs. They are plain data, so that Babel 8 can take them too. */
export const PIPELINES: Record<string, (testCase: Case) => object[]> = {
  'with presets': (testCase) => [{ plugins: [PLUGIN], ...lowering(testCase) }],
  'down to ES5': (testCase) => [{ plugins: [PLUGIN], ...lowering(testCase, { ie: '11' }) }],
  'after the CommonJS plugin': (testCase) => [{ plugins: [COMMONJS, PLUGIN], presets: presetsFor(testCase) }],
  'where only marked types are dropped': (testCase) => [
    { plugins: [PLUGIN], ...lowering(testCase, undefined, { onlyRemoveTypeImports: true }) },
  ],
  'in a run of its own': (testCase) => [
    parsing(testCase),
    lowering(testCase, undefined, { onlyRemoveTypeImports: true }),
  ],
  'twice over': (testCase) => [parsing(testCase), parsing(testCase), lowering(testCase)],
};

export async function expectSameBehaviour({ loads, loadsOnly }: Case, plain: string, split: string) {
  const { exported, loaded } = await runOnShelf(split);
  if (!loadsOnly) expect(exported).toEqual((await runOnShelf(plain)).exported);
  expect(loaded).toEqual(sourcesFor(loads));
}
