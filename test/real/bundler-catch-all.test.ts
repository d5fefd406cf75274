import { join } from 'node:path';
import {
  kit,
  STALE,
  STALE_WHILE_WATCHING,
  testCases,
  ui,
  UNUSED,
  using,
  withSettings,
  type Case,
} from '../support/bundler-cases';
import { installed, ROOT } from '../support/project';

const options = { auto: true };
const own = (specifier: string, files = {}, more: Partial<Case> = {}): Case => ({
  options,
  files: { ...ui(), 'main.js': using(specifier), ...files },
  prints: 'own Button',
  ...more,
});
const FANCY = {
  'ui/forms/index.js': "export { default as Button } from './fancy.js';",
  'ui/forms/fancy.js': "export default () => 'fancy Button';",
};
const BESIDE = { 'ui.js': "export const Button = () => 'added Button';" };
const TSCONFIG = { 'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } } };

/** One table for every bundler. */
const EVERYWHERE: Record<string, Case> = {
  ...STALE_WHILE_WATCHING,
  'a dependency': { options, prints: 'kit Button' },
  'an own barrel': own('./ui'),
  '#imports': own('#ui', { 'package.json': { sideEffects: false, imports: { '#ui': './ui/index.js' } } }),
  'a workspace package': own(
    '@acme/ui',
    {
      ...ui('packages/ui'),
      'packages/ui/package.json': { name: '@acme/ui', sideEffects: false, exports: './index.js' },
    },
    { links: { 'node_modules/@acme/ui': 'packages/ui' } },
  ),
  'a pattern': {
    options: { libraryName: '@acme/*', auto: true },
    files: { ...kit('@acme/kit'), 'main.js': using('@acme/kit') },
    prints: '@acme/kit Button',
  },
  'an excepted package': { options: { ...options, except: ['kit'] }, prints: 'unused | kit Button' },
  'an excepted file': own('./ui', {}, { options: { ...options, except: ['ui/**'] }, prints: 'unused | own Button' }),
  'a named library wins, also where it keeps a name on the entry': {
    options: { libraries: [{ libraryName: 'kit', overrides: { Button: false } }, options] },
    files: {
      ...ui(),
      'ui/unused.js': UNUSED.replace('unused', 'own unused'),
      'main.js': `${using('kit')} import { Button as Own } from './ui'; console.log(Own());`,
    },
    prints: 'unused | kit Button | own Button',
  },
  "a syntax error in a barrel is the bundler's to report": own(
    './ui',
    { 'ui/index.js': "export * from './forms/index.js'; export {" },
    {
      prints: 'failed',
      check([{ errors, warnings }]) {
        expect(errors.length).toBeGreaterThan(0);
        expect([...errors, ...warnings].join()).not.toContain('[babel-plugin-on-demand]');
      },
    },
  ),
  'a new build after a barrel is edited': own('./ui', {}, { edits: [FANCY], prints: ['own Button', 'fancy Button'] }),
  'watch mode, as a barrel is edited and a file is added': own(
    './ui',
    {},
    { watches: true, edits: [FANCY, BESIDE], prints: ['own Button', 'fancy Button', 'added Button'] },
  ),
  'watch mode, as a barrel is broken and mended': own(
    './ui',
    {},
    {
      watches: true,
      edits: [{ 'ui/forms/index.js': 'export {' }, FANCY],
      prints: ['own Button', 'failed', 'fancy Button'],
      check: ([, , { errors }]) => expect(errors).toEqual([]),
    },
  ),
};

/** Rollup and Vite may leave `require` to Node. */
const BUNDLING_REQUIRE: Record<string, Case> = {
  'require() and import() get the build that they would': {
    options,
    files: {
      ...kit('kit', { exports: { '.': { import: './es/index.js', require: './lib/index.js' }, './*': './*' } }),
      'node_modules/kit/lib/button/index.js': "module.exports = () => 'required Button';",
      'main.js':
        "const { Button } = require('kit'); (async () => { const { Button: Late } = await import('kit'); console.log(Button(), Late()); })();",
    },
    prints: 'required Button kit Button',
  },
};

const REBUILT = withSettings(STALE, { rebuilds: true }, 'one plugin object, as ');

/** Rolldown's watcher does not report a file that was not there, with or without the plugin. */
const withoutAddedFiles = (cases: Record<string, Case>) =>
  Object.fromEntries(Object.entries(cases).filter(([title]) => !/^watch mode.*(a new|is added)/.test(title)));

const jsx = (settings: string, files = {}): Case => ({
  options,
  settings,
  files: {
    'ui/index.js': "export * from './dom.js'; export { default as Unused } from './unused.js';",
    'ui/dom.js': "export const dom = (tag, _, text) => tag + ' ' + text, Group = 'group', text = 'text';",
    'ui/unused.js': UNUSED,
    'page.tsx': "import { dom, Group, text } from './ui/index.js'; console.log(<>{text}</>);",
    'main.js': "import './page.tsx';",
    ...files,
  },
  prints: 'group text',
});
const FACTORIES = { compilerOptions: { jsx: 'react', jsxFactory: 'dom', jsxFragmentFactory: 'Group' } };
const BY_TSCONFIG = jsx('', { 'tsconfig.json': { extends: './base.json' }, 'base.json': FACTORIES });

const svelte = (settings: string): Case => ({
  settings,
  files: {
    'main.js':
      "import { render } from 'svelte/server'; import App from './App.svelte'; console.log(render(App).body.replace(/<!--.*?-->/g, ''));",
    'App.svelte': "<script>import { Button } from 'kit';</script><p>{Button()}</p><style>p { color: red }</style>",
  },
  prints: expect.stringMatching(/^<p class="svelte-\w+">kit Button<\/p>$/),
});

// Each of the three finds its import by the specifier, and leaves a mark in the output.
const KNOWN_BY_SPECIFIER = {
  ...installed(
    'styled-components',
    { sideEffects: false },
    {
      'index.js': "export { default } from './styled.js'; export { default as Unused } from './unused.js';",
      'styled.js': 'export default { p: { withConfig: ({ displayName }) => () => displayName } };',
      'unused.js': UNUSED,
    },
  ),
  ...installed(
    '@emotion/react',
    { sideEffects: false },
    {
      'index.js': "export { css } from './css.js'; export { default as Unused } from './unused.js';",
      'css.js': 'export const css = (...parts) => /label:\\w+/.exec(parts.join())?.[0];',
      'unused.js': UNUSED,
    },
  ),
  'word.macro.js': `module.exports = require('babel-plugin-macros').createMacro(({ references, babel }) =>
    references.word.forEach((path) => path.replaceWith(babel.types.stringLiteral('expanded'))));`,
  'main.js': `import styled from 'styled-components'; import { css } from '@emotion/react'; import { word } from './word.macro';
    const Title = styled.p\`color: red\`; const warm = css\`color: \${'red'}; top: \${Title};\`; console.log(Title, warm, word);`,
};
const BABEL = JSON.stringify({
  configFile: false,
  plugins: [
    'macros',
    [join(ROOT, 'node_modules/babel-plugin-styled-components'), { fileName: false }],
    join(ROOT, 'node_modules/@emotion/babel-plugin'),
  ],
});
const afterBabel = (settings: string): Case => ({
  options,
  settings,
  files: KNOWN_BY_SPECIFIER,
  prints: 'Title label:warm expanded',
});

describe('esbuild', () =>
  testCases(
    { host: 'esbuild' },
    {
      ...EVERYWHERE,
      ...BUNDLING_REQUIRE,
      'an alias': own('parts', {}, { settings: "alias: { parts: './ui' }" }),
      'tsconfig paths': own('@/ui', TSCONFIG),
      ...REBUILT,
      "tsconfig's JSX factories": BY_TSCONFIG,
      'the JSX factories of `tsconfig`': jsx("tsconfig: 'other.json'", { 'other.json': FACTORIES }),
      'the JSX factories of `tsconfigRaw`': jsx(`tsconfigRaw: ${JSON.stringify(FACTORIES)}`),
      'own barrels beside external packages': own(
        './ui',
        { 'main.js': `${using('./ui')} import { Button as B } from 'kit'; console.log(B());` },
        { settings: "packages: 'external'", prints: 'own Button | kit Button' },
      ),
      'TypeScript that is compiled file by file, for Node': {
        options,
        settings: "bundle: false, format: 'esm', entryPoints: ['*.ts', 'ui/*.ts'], outfile: undefined, outdir: 'out'",
        files: {
          'package.json': { type: 'module', sideEffects: false },
          'main.ts': using('./ui/index.js'),
          'ui/index.ts': "export * from './button.js'; export { default as Unused } from './unused.js';",
          'ui/button.ts': "export const Button = (): string => 'own Button';",
          'ui/unused.ts': UNUSED,
        },
        prints: 'own Button',
      },
      'a Svelte component': svelte(
        "plugins: [ours, require('esbuild-svelte')({ compilerOptions: { generate: 'server', css: 'injected' } })]",
      ),
      'Babel plugins that know an import by its specifier': afterBabel(
        `plugins: [ours, { name: 'babel', setup: (build) => build.onLoad({ filter: /\\.js$/ }, ({ path }) =>
          ({ contents: require('@babel/core').transformFileSync(path, ${BABEL}).code })) }]`,
      ),
    },
  ));

describe.each([
  { host: 'webpack', name: 'webpack', tsconfig: "tsconfig: __dirname + '/tsconfig.json'" },
  { host: 'rspack', name: '@rspack/core', tsconfig: "tsConfig: __dirname + '/tsconfig.json'" },
])('$host', ({ tsconfig, ...bundler }) => {
  const cache =
    bundler.host === 'webpack'
      ? "cache: { type: 'filesystem', cacheDirectory: __dirname + '/cache' }"
      : "cache: { type: 'persistent', storage: { type: 'filesystem', directory: __dirname + '/cache' } }";
  testCases(bundler, {
    ...EVERYWHERE,
    ...BUNDLING_REQUIRE,
    'an alias': own('@/ui', {}, { settings: "resolve: { alias: { '@': __dirname } }" }),
    'tsconfig paths': own('@/ui', TSCONFIG, { settings: `resolve: { ${tsconfig} }` }),
    'tsconfig paths that the bundler does not read': {
      options,
      settings: bundler.host === 'webpack' ? 'resolve: { tsconfig: false }' : '',
      files: { ...ui(), 'tsconfig.json': { compilerOptions: { paths: { kit: ['./ui'] } } } },
      prints: 'kit Button',
    },
    'resolve.modules': own('ui', {}, { settings: "resolve: { modules: [__dirname, 'node_modules'] }" }),
    'resolve.extensions': own(
      './ui',
      {
        'ui/forms/index.js': "export { default as Button } from './button';",
        'ui/forms/button.web.js': "export default () => 'web Button';",
      },
      { settings: "resolve: { extensions: ['.web.js', '.js'] }", prints: 'web Button' },
    ),
    'resolve.extensions with sheets': {
      options: { libraryName: 'kit', libraryDirectory: 'parts' },
      settings: "resolve: { extensions: ['.js', '.css'] }",
      files: {
        'node_modules/kit/parts/button/index.mjs': "export default () => 'kit Button';",
        'node_modules/kit/parts/button/index.css': 'a {}',
      },
      prints: 'kit Button',
    },
    'a rule that declares side effects': {
      options,
      settings: 'module: { rules: [{ include: /kit/, sideEffects: true }] }',
      prints: 'unused | kit Button',
    },
    ...withSettings(STALE, { settings: cache }, 'the persistent cache, as '),
    'the persistent cache, as a barrel is edited and a file is added': own(
      './ui',
      {},
      { settings: cache, edits: [FANCY, BESIDE], prints: ['own Button', 'fancy Button', 'added Button'] },
    ),
    'a Svelte component': svelte(
      "module: { rules: [{ test: /\\.svelte$/, loader: 'svelte-loader', options: { compilerOptions: { generate: 'server' } } }] }",
    ),
    'Babel plugins that know an import by its specifier': afterBabel(
      `module: { rules: [{ test: /\\.js$/, exclude: /node_modules/, loader: 'babel-loader', options: ${BABEL} }] }`,
    ),
  });
});

const resolving = (hook: string) => `plugins: [ours, { name: 'other', enforce: 'pre', resolveId: ${hook} }]`;

describe.each([
  { host: 'rollup', name: 'rollup' },
  { host: 'rollup', name: 'rolldown' },
  { host: 'vite', name: 'vite' },
])('$name', (bundler) =>
  testCases(
    { ...bundler, packages: 'test/packages/hosts' },
    {
      ...(bundler.name === 'rollup' ? { ...EVERYWHERE, ...REBUILT } : withoutAddedFiles(EVERYWHERE)),
      ...(bundler.name === 'vite' && { "tsconfig's JSX factories": BY_TSCONFIG }),
      'a plugin redirects a package for every importer of a folder but its wrapper': {
        options,
        settings: resolving(
          "(id, importer) => id === 'kit' && !importer.endsWith('wrapper.js') ? __dirname + '/wrapper.js' : null",
        ),
        files: {
          'main.js': "import './wrapper.js'; import './a.js';",
          'a.js': "import './page.js';",
          'page.js': using('kit'),
          'wrapper.js': "import { Button as Real } from 'kit'; export const Button = () => 'wrapped ' + Real();",
        },
        prints: 'wrapped kit Button',
      },
      'a resolver that fails once': {
        options: { libraryName: 'kit', libraryDirectory: 'es' },
        settings: resolving(
          "(id) => { if (id === 'kit' && !ours.hasFailed) throw ((ours.hasFailed = true), new Error('busy')); }",
        ),
        prints: 'unused | kit Button',
      },
    },
  ),
);
