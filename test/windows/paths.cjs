// Takes several spellings of one folder, and builds the same project from each.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { test } = require('node:test');
const { dist, requireFrom } = require('../real/drivers/io.cjs');

const folders = process.argv.slice(2);
const files = {
  'package.json': '{ "name": "app", "sideEffects": false }',
  'src/main.js': "import { Lamp } from 'shelf'; import { a } from './ui'; import { b } from './old'; use(Lamp, a, b);",
  'src/old.js': "import { Desk } from 'shelf'; export const b = Desk;",
  'src/ui/index.js': "export * from './a.js'; export * from './unused.js';",
  'src/ui/a.js': 'export const a = 1;',
  'src/ui/unused.js': 'export const unused = 1;',
  'node_modules/shelf/package.json': '{ "name": "shelf", "main": "index.js" }',
  'node_modules/shelf/index.js':
    "export { default as Lamp } from './lib/lamp'; export { default as Desk } from './lib/desk';",
};
for (const name of ['lamp', 'desk']) {
  files[`node_modules/shelf/lib/${name}/index.js`] = `export default '${name}';`;
  files[`node_modules/shelf/lib/${name}/style.js`] = `use('${name} style');`;
}
for (const [name, text] of Object.entries(files)) {
  const file = join(folders[0], 'App (x86)', name);
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

const libraries = [{ libraryName: 'shelf', style: true }, { auto: true }];
const selecting = (root) => ({ libraries, include: join(root, 'src', '**'), exclude: 'src\\old.js' });

/** main.js is split, and old.js is not. */
function assertSplit(modules) {
  const has = (path) => modules.some((module) => module.replace(/\\/g, '/').endsWith(path));
  const paths = ['lamp/style.js', 'ui/a.js', 'ui/index.js', 'desk/style.js', 'shelf/index.js'];
  assert.deepEqual(paths.map(has), [true, true, false, false, true]);
}

const roots = folders.map((folder) => join(folder, 'App (x86)'));
for (const root of [...roots, roots[0].toLowerCase()]) {
  test(`Babel in ${root}`, () => {
    const options = { cwd: root, configFile: false, plugins: [[dist('index'), { libraries }]] };
    const { code } = requireFrom('.')('@babel/core').transformFileSync(join(root, 'src/main.js'), options);
    const sources = code.match(/(?<=["'])[\w./]+(?=["'];)/g);
    assert.deepEqual(sources.sort(), ['./old', './ui/a.js', 'shelf/lib/lamp', 'shelf/lib/lamp/style']);
  });

  test(`Rollup in ${root}`, async () => {
    process.chdir(root);
    const resolveId = (source, importer) => importer && require.resolve(source, { paths: [dirname(importer)] });
    const { cache } = await requireFrom('test/packages/vite4')('rollup').rollup({
      input: join(root, 'src/main.js'),
      plugins: [dist('rollup')(selecting(root)), { name: 'resolve', resolveId }],
    });
    assertSplit(cache.modules.map(({ id }) => id));
  });

  test(`webpack in ${root}`, async () => {
    const compiler = requireFrom('test/packages/hosts')('webpack')({
      mode: 'none',
      context: root,
      entry: './src/main.js',
      optimization: { sideEffects: false },
      plugins: [dist('webpack')(selecting(root))],
    });
    const stats = await new Promise((done, fail) =>
      compiler.run((error, result) => (error ? fail(error) : done(result))),
    );
    assert.deepEqual(stats.compilation.errors, []);
    assertSplit([...stats.compilation.modules].map(({ resource }) => resource ?? ''));
  });
}
