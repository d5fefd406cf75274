import { kit, testCases, ui, using, type Case } from '../support/bundler-cases';

const packages = 'test/packages/old-bundlers';
const EVERYWHERE: Record<string, Case> = {
  'a named library is split': { prints: 'kit Button' },
  'the catch-all skips an own barrel': {
    options: { auto: true },
    files: { ...ui(), 'main.js': using('./ui') },
    prints: 'own Button',
  },
  'a warning is shown': {
    options: { libraryName: 'kit', auto: true, stile: true },
    prints: 'kit Button',
    check: ([{ warnings }]) => expect(warnings).toEqual([expect.stringContaining('Did you mean "style"?')]),
  },
};
const UNDER_WEBPACK: Record<string, Case> = {
  'an external stays': {
    settings: `externals: { kit: 'var ({ Button: () => "global Button" })' }`,
    prints: 'global Button',
  },
  'a replaced library stays': {
    settings: "plugins: [ours, new api.NormalModuleReplacementPlugin(/^kit$/, __dirname + '/shim.js')]",
    files: { 'shim.js': "export const Button = () => 'shim Button';" },
    prints: 'shim Button',
  },
};
const ASSET: Case = {
  settings: "module: { rules: [{ test: /sample/, type: 'asset/source' }] }",
  files: { 'sample.js': using('kit'), 'main.js': "import text from './sample.js'; console.log(text);" },
  prints: using('kit').replace('\n', ' | '),
};

describe.each(['esbuild-0.14', 'esbuild-0.16'])('%s', (name) =>
  testCases({ host: 'esbuild', name, packages }, EVERYWHERE),
);

describe.each([
  ['webpack', 'webpack-5.1'],
  ['rspack', 'rspack-1.0'],
])('%s as %s', (host, name) =>
  testCases({ host, name, packages }, { ...EVERYWHERE, ...UNDER_WEBPACK, 'an asset is left as it is': ASSET }),
);

describe('webpack 4', () =>
  testCases(
    { host: 'webpack', packages },
    {
      ...EVERYWHERE,
      ...UNDER_WEBPACK,
      'no path is written that exists only through "exports"': {
        files: kit('kit', { exports: { '.': './es/index.js', './parts/*': './es/*/index.js' } }),
        prints: 'kit Button',
      },
    },
  ));

describe.each([
  ['esbuild', 'esbuild-0.13', /needs esbuild 0\.14\.54 or later.*Babel plugin/],
  ['webpack', 'webpack-3', /needs webpack 4 or later.*babel-loader/],
  ['rspack', 'rspack-0.7', /needs Rspack 1 or later, and this is 0\.7\.5.*babel-loader/],
])('%s as %s', (host, name, message) =>
  testCases(
    { host, name, packages },
    {
      'says that it is too old': {
        prints: 'failed',
        check: ([{ errors }]) => expect(errors).toEqual([expect.stringMatching(message)]),
      },
    },
  ),
);
