// What the caches around Babel are told. test/real/babel-loader-cache.test.ts proves the same on the loaders.
import { dist, installed, node, project, write } from '../../support/project';

const shelf = (version: string, module: string) =>
  installed(
    'shelf',
    { version, sideEffects: false },
    { 'index.js': `export { default as Lamp } from './lib/${module}';`, [`lib/${module}.js`]: 'export default {};' },
  );

const app = () =>
  project({
    'package.json': { sideEffects: false },
    ...shelf('1.0.0', 'lamp'),
    'name.js': "module.exports = (name) => 'shelf/lib/' + name;",
    'plain.js': 'use();',
    'uses-shelf.js': "import { Lamp } from 'shelf'; use(Lamp);",
    'uses-forms.js': "import { Field } from './forms'; use(Field);",
    'forms/index.js': "export { Field } from './field';",
    'forms/field.js': 'export const Field = {};',
  });

/** Compiles the files in a new process. `hashesOptions`: take a key from the options' JSON, as babel-loader 8 and 9 do. */
function build(directory: string, options: object, files: string[], hashesOptions: boolean) {
  const script = `const plugins = [[require(${JSON.stringify(dist('index'))}), ${JSON.stringify(options)}]];
    const key = ${hashesOptions} && JSON.stringify(plugins);
    const dependencies = ${JSON.stringify(files)}.map((file) => {
      const { externalDependencies } = require(${JSON.stringify(require.resolve('@babel/core'))})
        .transformFileSync(file, { plugins, caller: { name: 'babel-loader', supportsStaticESM: true } });
      return [...externalDependencies].map((name) => path.relative('.', name).split(path.sep).join('/'));
    });
    JSON.stringify({ key, dependencies })`;
  return JSON.parse(node(['-p', script], directory));
}

test.each([{ libraryName: 'shelf' }, { libraryName: 'shelf', auto: true }, { auto: true }])(
  'under babel-loader 8 and 9, %j gives no dependency on a package, and a key that lasts until an upgrade',
  (options) => {
    const directory = app();
    const cold = build(directory, options, ['uses-shelf.js'], true);
    expect(cold.dependencies).toEqual([[]]);
    write(directory, { 'plain.js': 'use(1);' });
    expect(build(directory, options, [], true).key).toBe(cold.key);
    write(directory, shelf('2.0.0', 'light'));
    expect(build(directory, options, [], true).key).not.toBe(cold.key);
  },
);

test("under babel-loader 8 and 9, the project's own barrel stays a dependency, so that watch mode sees an edit", () => {
  expect(build(app(), { auto: true }, ['uses-forms.js'], true).dependencies[0]).toContain('forms/index.js');
});

test('a file depends only on what its own output was read from', () => {
  const files = ['uses-shelf.js', 'plain.js', 'uses-forms.js'];
  const [ofShelf, ofPlain, ofForms] = build(app(), { auto: true }, files, false).dependencies;
  expect(ofShelf).toContain('node_modules/shelf/index.js');
  expect(ofPlain).toEqual([]);
  expect(ofForms).toContain('forms/index.js');
  expect(ofForms.filter((name: string) => name.includes('shelf'))).toEqual([]);
});

test('the module behind customName is a dependency, or else part of the key', () => {
  const [directory, options] = [app(), { libraryName: 'shelf', customName: './name.js' }];
  expect(build(directory, options, ['uses-shelf.js'], false).dependencies[0]).toContain('name.js');
  const { key } = build(directory, options, ['uses-shelf.js'], true);
  write(directory, { 'name.js': "module.exports = (name) => 'shelf/lib/' + name + '.js';" });
  expect(build(directory, options, [], true).key).not.toBe(key);
});

test("a Babel that copies the list of dependencies at set-up leaves the project's own barrels alone", () => {
  const script = `const plugin = require(${JSON.stringify(dist('index'))});
    const copying = (api, ...rest) => plugin({ ...api, addExternalDependency: (list) => void [...list] }, ...rest);
    JSON.stringify([plugin, copying].map((one) => require(${JSON.stringify(require.resolve('@babel/core'))})
      .transformFileSync('uses-forms.js', { plugins: [[one, { auto: true }]], caller: { name: 'babel-loader', supportsStaticESM: true } })
      .code.match(/\\.\\/forms[\\w/]*/)[0]))`;
  expect(JSON.parse(node(['-p', script], app()))).toEqual(['./forms/field', './forms']);
});
