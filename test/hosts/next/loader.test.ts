import { existsSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { dist, installed, project, write, type Files } from '../../support/project';

const { withOnDemand } = require(dist('next'));
const FILES = {
  'package.json': {},
  'ui/index.js': "export * from './a'; export * from './b';",
  'ui/a.js': 'export const a = 1;',
  'ui/b.js': 'export const b = 1;',
  ...installed('next', { version: '16.0.0' }, { 'font/google/target.css': '' }),
};
const USE = "import { b } from './ui'; f(b);";

afterEach(() => jest.restoreAllMocks());

/** Runs the loader as the browser's build of `next dev` does. Real builds are in test/real and test/chains. */
function turbopack(files: Files, config = {}, options = {}, folder = '.', root = '.') {
  const directory = project({ ...FILES, ...files });
  const rootContext = join(directory, folder);
  jest.spyOn(process, 'cwd').mockReturnValue(rootContext);
  const { rules } = withOnDemand(config, { auto: true, sideEffects: 'infer', ...options }).turbopack;
  const [entry] = (Object.values(rules).at(-1) as { loaders: { loader: string; options: object }[] }[])[1].loaders;
  const find = async (from: string, request: string) => {
    const path = resolve(from, request);
    const file = [`${path}.js`, join(path, 'index.js'), path].find(existsSync);
    if (!file?.startsWith(join(directory, root))) throw new Error('Unable to resolve');
    readFileSync(file);
    return relative(rootContext, file);
  };
  const run = (code: string) =>
    new Promise<{ sources: string[]; dependencies: string[] }>((done, fail) => {
      const dependencies: string[] = [];
      const context = {
        rootContext,
        resourcePath: join(rootContext, 'page.js'),
        getOptions: () => entry.options,
        getResolve: () => find,
        addDependency: (path: string) => dependencies.push(relative(directory, path).replaceAll('\\', '/')),
        emitWarning: fail,
        async: () => (error: unknown, output: unknown) =>
          error ? fail(error) : done({ sources: String(output).match(/(?<=['"])\.[^'"]*/g), dependencies }),
      };
      require(entry.loader).call(context, Buffer.from(code));
    });
  return { directory, run };
}

test('it lists what it read and what it missed, and sees an edit', async () => {
  const { directory, run } = turbopack({});
  expect(await run(USE)).toEqual({
    sources: ['./ui/b'],
    dependencies: expect.arrayContaining(['ui/index.js', 'ui/a.js', 'ui.js']),
  });
  write(directory, { 'ui/a.js': 'export const a = 1; globalThis.ready = true;' });
  expect((await run(USE)).sources).toEqual(['./ui/a', './ui/b']);
});

test("a barrel beside the project is skipped only inside Turbopack's root", async () => {
  const [files, use] = [{ 'web/package.json': {} }, USE.replace('./ui', '../ui')];
  expect(await turbopack(files, {}, {}, 'web').run(use)).toEqual({
    sources: ['../ui/b'],
    dependencies: expect.arrayContaining(['ui/index.js']),
  });
  const { sources, dependencies } = await turbopack(files, {}, {}, 'web', 'web').run(use);
  expect([sources, dependencies.filter((path) => !path.startsWith('web/'))]).toEqual([['../ui'], []]);
});

test.each([
  ['no package.json declares side effects', {}, ['./ui/a.css', './ui/b']],
  ['one does', { 'ui/package.json': { sideEffects: ['*.css'] } }, ['./ui']],
])("another module's sheet, where %s", async (_, files, sources) => {
  const { run } = turbopack({ 'ui/a.js': "import './a.css'; export const a = 1;", 'ui/a.css': '', ...files });
  expect((await run(USE)).sources).toEqual(sources);
});

const withRule = (glob: string, condition?: object) => ({
  turbopack: { rules: { [glob]: { loaders: ['own-loader'], condition } } },
});

test.each([
  ['a rule for all scripts', withRule('*.js', { not: 'foreign' }), './ui/b'],
  ['a rule for other files', withRule('*', { any: [{ path: '*.svg' }, { query: /raw/ }] }), './ui/b'],
  ['a rule for its name', withRule('b.js'), './ui'],
  ['a rule for its path', withRule('*', { all: ['browser', { path: /^ui\/b/ }] }), './ui'],
  ['a rule for its content', withRule('*.js', { content: /const b/ }), './ui'],
  ['modularizeImports', { modularizeImports: { '\\./u.': { transform: './ui/{{member}}' } } }, './ui'],
  ['styled-components', { compiler: { styledComponents: { topLevelImportPaths: ['./ui'] } } }, './ui'],
])('a module with %s', async (_, config, source) => {
  expect((await turbopack({}, config).run(USE)).sources).toEqual([source]);
});

test('include and exclude keep their regular expressions', async () => {
  expect((await turbopack({}, {}, { exclude: /PAGE/i }).run(USE)).sources).toEqual(['./ui']);
  expect((await turbopack({}, {}, { include: [/PAGE/i] }).run(USE)).sources).toEqual(['./ui/b']);
});

test("another module's font is not dropped", async () => {
  const font = "import { Inter } from 'next/font/google'; export const a = Inter();";
  expect((await turbopack({ 'ui/a.js': font }).run(USE)).sources).toEqual(['./ui']);
});

test('an import() stays where next/dynamic may preload it', async () => {
  const { run } = turbopack({});
  const lazy = "export const load = async () => { const { b } = await import('./ui'); return b; };";
  expect((await run(lazy)).sources).toEqual(['./ui/b']);
  expect((await run(`import dynamic from 'next/dynamic'; ${lazy} dynamic(load);`)).sources).toEqual(['./ui']);
});
