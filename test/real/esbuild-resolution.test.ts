import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { kit, testCases, using, type Case } from '../support/bundler-cases';
import type { Files } from '../support/project';

const CONVENTION = { libraryName: 'kit' };
const STYLED = { libraryName: 'kit', libraryDirectory: 'es', customStyleName: 'kit/{{ lowerCase member }}.css' };
const SHEET = { 'node_modules/kit/button.css': 'a {}' };
const SHIM = { 'shim.js': "export const Button = () => 'shim Button';" };
const WHOLE = 'unused | kit Button';
const ESM = "format: 'esm', outfile: 'out/main.mjs'";
const SAMPLE = using('kit').replace('\n', ' ');

const plugin = (body: string) => `{ name: 'other', setup(build) { ${body} } }`;
const resolving = (filter: string, result: string) =>
  plugin(`build.onResolve({ filter: ${filter} }, (args) => ${result});`);
const importsAre =
  (...expected: string[]): Case['check'] =>
  (_, directory) => {
    const out = join(directory, 'out');
    const output = readFileSync(join(out, readdirSync(out)[0]), 'utf8');
    expect(output.match(/(?<=")kit[^" ]*(?=")/g)).toEqual(expected);
  };

describe('what the user has replaced', () =>
  testCases(
    { host: 'esbuild' },
    {
      'nothing is replaced': { prints: 'kit Button' },
      'an alias to a file': {
        settings: "alias: { kit: './shim.js' }",
        options: CONVENTION,
        files: SHIM,
        prints: 'shim Button',
      },
      'an alias to a fork': {
        settings: "alias: { kit: 'fork' }",
        options: CONVENTION,
        files: kit('fork'),
        prints: 'fork Button',
      },
      'tsconfig paths': {
        options: CONVENTION,
        files: { ...SHIM, 'tsconfig.json': { compilerOptions: { paths: { kit: ['./shim.js'] } } } },
        prints: 'shim Button',
      },
      'the browser field': {
        settings: "platform: 'browser'",
        files: {
          'package.json': { browser: { kit: false } },
          'main.js': "import { Button } from 'kit'; console.log(typeof Button);",
        },
        prints: 'undefined',
      },
      'a plugin that resolves it to a module of its own': {
        settings: `plugins: [${plugin(`build.onResolve({ filter: /^kit$/ }, () => ({ path: 'kit', namespace: 'global' }));
          build.onLoad({ filter: /./, namespace: 'global' }, () => ({ contents: 'export const Button = () => "global Button"' }));`)}, ours]`,
        options: CONVENTION,
        prints: 'global Button',
      },
      'a plugin that redirects it for one importer of a folder': {
        settings: `plugins: [ours, ${resolving('/^kit$/', "args.importer.endsWith('b.js') ? { path: __dirname + '/shim.js' } : undefined")}]`,
        files: { ...SHIM, 'main.js': "import './a.js'; import './b.js';", 'a.js': using('kit'), 'b.js': using('kit') },
        prints: 'kit Button | shim Button',
      },
      'a plugin that loads the entry by name': {
        settings: `plugins: [ours, ${plugin(`build.onLoad({ filter: /kit.lib.index\\.js$/ }, () => ({ contents: 'export const Button = () => "loaded Button"' }));`)}]`,
        prints: 'loaded Button',
      },
      'a plugin that redirects a specifier in the barrel': {
        settings: `plugins: [ours, ${resolving('/^..button$/', "({ path: __dirname + '/shim.js' })")}]`,
        files: { 'shim.js': "module.exports = () => 'shim Button';" },
        prints: 'unused | shim Button',
      },
      'a resolver that fails once': {
        settings: `plugins: [ours, ${resolving('/^kit$/', "{ if (!build.hasFailed) throw ((build.hasFailed = true), new Error('busy')); }")}]`,
        prints: WHOLE,
      },
      'a plugin that cannot be wrapped, and redirects a specifier in the barrel': {
        settings: `plugins: [ours, Object.freeze(${resolving('/^..button$/', "({ path: __dirname + '/shim.js' })")})]`,
        files: { 'shim.js': "module.exports = () => 'shim Button';" },
        prints: 'unused | shim Button',
      },
      'a plugin that leaves only the entry external': {
        settings: `plugins: [ours, ${resolving('/^kit$/', '({ external: true })')}]`,
        prints: WHOLE,
        check: importsAre('kit'),
      },
      'a plugin that leaves the package external': {
        settings: `plugins: [ours, ${resolving('/^kit/', '({ external: true })')}]`,
        prints: 'kit Button',
        check: importsAre('kit/lib/button'),
      },
      'a second copy, which only require() brings about, is reported': {
        settings: "platform: 'browser'",
        files: { 'main.js': `${using('kit')} import './old.js';`, 'old.js': "require('kit');" },
        prints: WHOLE,
        check: ([{ warnings }]) => expect(warnings).toEqual([expect.stringMatching(/two copies of "kit".*mainFields/)]),
      },
      'require() in a browser gets the "main" build': {
        settings: "platform: 'browser'",
        files: {
          'main.js': "const { Button } = require('kit'); console.log(Button());",
          'node_modules/kit/lib/button/index.js': "module.exports = () => 'required Button';",
        },
        prints: expect.stringMatching(/required Button$/),
      },
      'with mainFields there is no second copy': {
        settings: "platform: 'browser', mainFields: ['browser', 'module', 'main']",
        files: {
          'main.js': "import { Button } from 'kit'; console.log(Button === require('./old.js').Button);",
          'old.js': "module.exports = require('kit');",
        },
        prints: 'unused | true',
        check: ([{ warnings }]) => expect(warnings).toEqual([]),
      },
    },
  ));

describe('external packages', () =>
  testCases(
    { host: 'esbuild' },
    {
      ...Object.fromEntries(
        ["packages: 'external'", "external: ['kit']", 'bundle: false'].flatMap((external) =>
          ["format: 'cjs'", ESM].map((format): [string, Case] => [
            `Node loads the output of ${external}, ${format}`,
            { settings: `${external}, ${format}`, options: STYLED, files: SHEET, prints: 'kit Button' },
          ]),
        ),
      ),
      'a later bundler gets the paths and the styles that were configured': {
        settings: "packages: 'external', platform: 'browser', format: 'esm', outfile: 'out/main.js'",
        options: STYLED,
        files: SHEET,
        prints: expect.any(String),
        check: importsAre('kit/button.css', 'kit/es/button'),
      },
      'a neutral build gets paths for Node, and styles': {
        settings: `packages: 'external', platform: 'neutral', ${ESM}`,
        options: STYLED,
        files: SHEET,
        prints: expect.any(String),
        check: importsAre('kit/button.css', 'kit/lib/button/index.js'),
      },
      ...Object.fromEntries(
        ["external: ['kit'], format: 'cjs'", "external: ['ki*'], format: 'iife'", "packages: 'external'"].map(
          (settings): [string, Case] => [
            `a page provides the entry under ${settings}`,
            { settings: `platform: 'browser', ${settings}`, prints: WHOLE, check: importsAre('kit') },
          ],
        ),
      ),
      'an alias to another external package': {
        settings: "packages: 'external', alias: { kit: 'fork' }",
        files: kit('fork'),
        prints: 'unused | fork Button',
      },
    },
  ));

const REPLACING = plugin(
  "build.onLoad({ filter: /\\.js$/ }, ({ path }) => ({ contents: require('fs').readFileSync(path, 'utf8').replace('MARK', '1') }));",
);

describe('which files are rewritten', () =>
  testCases(
    { host: 'esbuild' },
    {
      'not one that a longer extension makes text': {
        settings: "loader: { '.txt.js': 'text' }",
        files: { 'sample.txt.js': SAMPLE, 'main.js': "import text from './sample.txt.js'; console.log(text);" },
        prints: SAMPLE,
      },
      'not one that an import attribute makes text': {
        files: {
          'sample.js': SAMPLE,
          'main.js': "import text from './sample.js' with { type: 'text' }; console.log(text);",
        },
        prints: SAMPLE,
      },
      'not one that a later plugin loads as text': {
        settings: `plugins: [ours, ${plugin("build.onLoad({ filter: /\\.js$/ }, ({ path, suffix }) => suffix === '?raw' ? { contents: require('fs').readFileSync(path), loader: 'text' } : undefined);")}]`,
        files: { 'sample.js': SAMPLE, 'main.js': "import text from './sample.js?raw'; console.log(text);" },
        prints: SAMPLE,
      },
      'one that a later plugin compiles, after it has': {
        settings: `plugins: [ours, ${REPLACING}]`,
        files: { 'main.js': `${using('kit')} console.log(MARK);` },
        prints: 'kit Button | 1',
      },
      'one that two instances of the plugin split': {
        settings: `plugins: [ours, onDemand({ libraryName: 'fork', auto: true }), ${resolving('/^none$/', 'undefined')}]`,
        files: { ...kit('fork'), 'main.js': `${using('kit')} import { Button as B } from 'fork'; console.log(B());` },
        prints: 'kit Button | fork Button',
      },
    },
  ));

// Wraps the plugin, to note each file for which esbuild calls it and each question that it asks.
const SPY = `plugins: [{ name: 'spy', setup(build) {
  const note = (text) => require('fs').appendFileSync(__dirname + '/calls', text + '\\n');
  return ours.setup({
    ...build,
    initialOptions: { ...build.initialOptions, plugins: [ours] },
    onLoad: (options, load) => build.onLoad(options, (file) => (note('load ' + require('path').relative(__dirname, file.path)), load(file))),
    resolve: (specifier, options) => (note('resolve ' + specifier), build.resolve(specifier, options)),
  });
} }]`;
const callsAre =
  (...expected: string[]): Case['check'] =>
  (_, directory) =>
    expect(readFileSync(join(directory, 'calls'), 'utf8').trim().split('\n').sort()).toEqual(expected.sort());
const LIKE_PACKAGES = ['n', 'node_module', 'node_modules2', 'my_node_modules'].map((folder) => `${folder}/a.js`);

describe('how often esbuild and the plugin call each other', () =>
  testCases(
    { host: 'esbuild' },
    {
      'never for an installed file, and once for each specifier of a package': {
        settings: SPY,
        options: { auto: true },
        files: {
          'main.js': LIKE_PACKAGES.map((file) => `import { value as ${file.split('/')[0]} } from './${file}';`).join(
            '',
          ),
          ...Object.fromEntries(LIKE_PACKAGES.map((file) => [file, `${using('kit')} export const value = 1;`])),
        },
        prints: LIKE_PACKAGES.map(() => 'kit Button').join(' | '),
        check: callsAre(
          ...['main.js', ...LIKE_PACKAGES].map((file) => `load ${file}`),
          'resolve kit',
          'resolve kit/lib/button',
        ),
      },
      'for an installed file that `include` names': {
        options: { libraryName: 'kit', auto: true, include: ['node_modules/user'] },
        files: { 'main.js': "import 'user';", 'node_modules/user/index.js': using('kit') },
        prints: 'kit Button',
      },
      'a folder with packages of its own is asked about apart': {
        files: {
          'main.js': "import './a/a.js'; import './b/b.js';",
          'a/a.js': using('kit'),
          'b/b.js': using('kit'),
          ...kit('near', {}, 'b/node_modules/kit'),
        },
        prints: 'kit Button | near Button',
      },
    },
  ));

// Results are kept from the second build on.
const rebuilt = (more: Partial<Case>, edit: Files, prints: string): Case => ({
  ...more,
  rebuilds: true,
  edits: [{}, {}, edit],
  prints: ['kit Button', 'kit Button', 'kit Button', prints],
});

describe('a rebuild uses no earlier result', () =>
  testCases(
    { host: 'esbuild' },
    {
      'of a file that was edited': rebuilt({}, { 'main.js': `${using('kit')} console.log(2);` }, 'kit Button | 2'),
      'after the barrel was edited': rebuilt(
        {},
        {
          'node_modules/kit/lib/index.js': "exports.Button = require('./new.js');",
          'node_modules/kit/lib/new.js': "module.exports = () => 'new Button';",
        },
        'new Button',
      ),
      'after a plugin began to replace the library': rebuilt(
        {
          settings: `plugins: [ours, ${resolving('/^kit$/', "require('fs').existsSync(__dirname + '/flags/shim') ? { path: __dirname + '/shim.js' } : undefined")}]`,
          files: { ...SHIM, 'flags/none': '' },
        },
        { 'flags/shim': '' },
        'shim Button',
      ),
    },
  ));
